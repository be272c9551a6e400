/* The voice and the settings that are in force while steps are played. */
#include <string.h>
#include <xxhash.h>

#include "compile/expand/expander.h"

void expander_count(Expander *expander, size_t *count, size_t added, Span span) {
    *count += added;
    if (*count > expander->program->max_statements && !expander->has_stopped) {
        report_too_many_steps(expander->reporter, span, count == &expander->note_count);
        expander->has_stopped = true;
    }
}

static Voice *find_voice(Expander *expander, NameId name) {
    Voice **voice = &expander->voices[name];
    if (!*voice) {
        const char *text = name_text(expander->program->names, name);
        *voice = ARENA_NEW(expander->arena, Voice);
        (*voice)->name = arena_copy_string(expander->score_arena, text, strlen(text));
        (*voice)->id = (VoiceId)expander->voice_names.count;
        (*voice)->name_hash = XXH3_64bits(text, strlen(text));
        VECTOR_PUSH(expander->score_arena, &expander->voice_names, (*voice)->name);
        VECTOR_PUSH(expander->arena, &expander->voice_list, *voice);
    }
    return *voice;
}

Voice *expander_voice(Expander *expander, const Scope *scope, bool has_note) {
    NameId name = expander->program->main_voice;
    Voice *voice = scope->voice ? scope->voice : expander->voices[name];
    return voice || !has_note ? voice : find_voice(expander, name);
}

static VoicePathId find_path(Expander *expander, VoicePath path) {
    VoicePathId id = interner_add(&expander->path_ids, &path, sizeof path);
    if (id == expander->paths.count) {
        VECTOR_PUSH(expander->score_arena, &expander->paths, path);
    }
    return id;
}

VoicePathId scope_path(Expander *expander, Scope *scope) {
    if (scope->path == NO_VOICE_PATH) {
        scope->path = find_path(
            expander, (VoicePath){expander_voice(expander, scope, true)->id, NO_VOICE_PATH});
    }
    return scope->path;
}

/* Scopes are large and nest deeply, so they are kept off the stack. */
Scope *scope_enter(Expander *expander, Scope *outer) {
    if (!outer->inner) {
        outer->inner = ARENA_NEW(expander->arena, Scope);
    }
    Scope *scope = outer->inner, *inner = scope->inner;
    *scope = *outer;
    scope->inner = inner;
    scope->owns_pedal = false;
    scope->outer_semitones += scope->settings.transpose_semitones;
    scope->settings.transpose_semitones = 0;
    return scope;
}

void scope_enter_voice(Expander *expander, Scope *scope, NameId name) {
    VoicePathId parent = scope->voice ? scope->path : NO_VOICE_PATH;
    scope->voice = find_voice(expander, name);
    scope->path = find_path(expander, (VoicePath){scope->voice->id, parent});
    scope->is_in_slur = false;
    scope->version = ++expander->latest_version;
}

/* ---- Settings ---- */

/* A ramp before several voices looks like a fade of the mix, but each voice's own volume ends it.
 */
static void check_for_lost_ramp(Expander *expander, Scope *scope, const Step *step,
                                Fraction position) {
    bool is_lost = scope->volume_ramp && scope->voice && scope->volume_ramp_voice != scope->voice &&
                   step->fade->over.kind == LENGTH_NONE &&
                   expander_frame(expander, position) < scope->faders[FADER_VOLUME][1].frame;
    if (is_lost) {
        Report *report = reporter_note(
            expander->reporter, scope->volume_ramp->span,
            "this ramp does not reach voice '%s', which sets its own volume", scope->voice->name);
        report_help(
            report,
            "to fade the whole mix, write 'fade 0 over 2 bars'; or put the ramp in each voice");
        report_note(report, step->span, "its volume is set here");
    }
    scope->volume_ramp = step->fade->over.kind == LENGTH_NONE ? NULL : step;
    scope->volume_ramp_voice = scope->voice;
}

static void fade(Expander *expander, Scope *scope, const Step *step, Fraction position) {
    const Timeline *timeline = &expander->map->timeline;
    CurvePoint *ramp = scope->faders[step->fade->fader];
    if (step->fade->fader == FADER_VOLUME) {
        check_for_lost_ramp(expander, scope, step, position);
    } else if (step->fade->fader == FADER_CUTOFF) {
        bool is_idle = step->fade->target == 0;
        VECTOR_PUSH(expander->arena, &expander->cutoff_uses,
                    (CutoffUse){step->span, false, is_idle});
        scope->cutoff_use = expander->cutoff_uses.count;
    }
    if (step->fade->over.kind == LENGTH_NONE) {
        ramp[0] = ramp[1] = (CurvePoint){0, step->fade->target};
        return;
    }
    Fraction end =
        tempo_map_end(expander->map, position, &step->fade->over, scope->scale, step->span);
    if (!expander_check_position(expander, end, step->span)) {
        return;
    }
    Fraction start = bars_swing(timeline, position, scope->settings.swing);
    end = length_is_clock(&step->fade->over) ? fraction_add(start, fraction_subtract(end, position))
                                             : bars_swing(timeline, end, scope->settings.swing);
    if (expander_check_position(expander, start, step->span) &&
        expander_check_position(expander, end, step->span)) {
        Frame frame = expander_frame(expander, start);
        ramp[0] = (CurvePoint){frame, curve_value(ramp, 2, frame, false)};
        ramp[1] = (CurvePoint){expander_frame(expander, end), step->fade->target};
    }
}

void expander_check_cutoffs(Expander *expander) {
    for (size_t i = 0; i < expander->cutoff_uses.count; i++) {
        const CutoffUse *use = &expander->cutoff_uses.items[i];
        if (use->has_note && !use->has_filter) {
            report_help(reporter_warning(expander->reporter, use->span,
                                         "no note after this has a filter for it to move"),
                        "give the sound one, as in 'filter lowpass(800hz)'");
        }
    }
}

static void change(Scope *scope, Change change) {
    memcpy((char *)&scope->settings + change.offset, change.bytes, change.size);
    bool is_of_sound = change.offset < sizeof(InstrumentSettings);
    if (is_of_sound) {
        scope->settings.instrument_settings.sound.set_by_score |= SOUND_FIELD_AT(change.offset);
    }
    if (is_of_sound || change.offset == offsetof(VoiceSettings, font) ||
        change.offset == offsetof(VoiceSettings, velocity)) {
        scope->sound = NO_SOUND;
    }
}

void expander_apply_setting(Expander *expander, Scope *scope, const Step *step, Fraction position) {
    if (scope->window) {
        expander_count(expander, &expander->figure_step_count, 1, scope->window->chord->span);
    }
    scope->version = ++expander->latest_version;
    if (step->kind == STEP_CHANGE) {
        change(scope, step->change);
    } else if (step->kind == STEP_PEDAL && !expander->is_dry_run) {
        pedal_change(expander, scope, step->pedal, position);
    } else if (step->kind == STEP_FADE && !expander->is_dry_run) {
        fade(expander, scope, step, position);
    } else if (step->kind == STEP_USE) {
        expander_use(expander, scope, step->instrument, position);
    }
}

static void apply_instrument_steps(Expander *expander, Scope *scope, const Instrument *instrument,
                                   Fraction position) {
    if (instrument->base && instrument->base->step_count) {
        apply_instrument_steps(expander, scope, instrument->base, position);
    }
    for (const Step *step = instrument->steps; step; step = step->next) {
        expander_apply_setting(expander, scope, step, position);
    }
}

void expander_use(Expander *expander, Scope *scope, const Instrument *instrument,
                  Fraction position) {
    memcpy(&scope->settings.instrument_settings, &instrument->instrument_settings,
           sizeof(InstrumentSettings));
    scope->sound = NO_SOUND;
    apply_instrument_steps(expander, scope, instrument, position);
}
