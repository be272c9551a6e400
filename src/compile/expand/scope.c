/* The voice and the settings that are in force while steps are played. */
#include <string.h>
#include <xxhash.h>

#include "compile/expand/expander.h"

bool expander_check_position(Expander *expander, Fraction position, Span span) {
    if (!fraction_is_valid(position)) {
        report_inexact_position(expander->reporter, span);
        expander->has_stopped = true;
    }
    return fraction_is_valid(position);
}

Voice *expander_find_voice(Expander *expander, NameId name) {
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
    return scope->voice ? scope->voice
           : has_note   ? expander_find_voice(expander, name)
                        : expander->voices[name];
}

/* ---- Settings ---- */

static void fade(Expander *expander, Scope *scope, const Step *step, Fraction position) {
    const Timeline *timeline = &expander->map->timeline;
    CurvePoint *ramp = scope->faders[step->fade->fader];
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
    end = step->fade->over.kind == LENGTH_SECONDS
              ? fraction_add(start, fraction_subtract(end, position))
              : bars_swing(timeline, end, scope->settings.swing);
    if (expander_check_position(expander, start, step->span) &&
        expander_check_position(expander, end, step->span)) {
        Frame frame = expander_frame(expander, start);
        ramp[0] = (CurvePoint){frame, curve_value(ramp, 2, frame, false)};
        ramp[1] = (CurvePoint){expander_frame(expander, end), step->fade->target};
    }
}

void expander_apply_setting(Expander *expander, Scope *scope, const Step *step, Fraction position) {
    if (step->kind == STEP_CHANGE) {
        memcpy((char *)&scope->settings + step->change.offset, step->change.bytes,
               step->change.size);
        scope->sound = step->change.offset < sizeof(Sound) ? NO_SOUND : scope->sound;
    } else if (step->kind == STEP_FADE) {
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
