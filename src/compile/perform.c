/* Walks the steps, with the settings of the place that plays them. */
#include <string.h>
#include <xxhash.h>

#include "compile/performer.h"
#include "compile/settings.h"

static void play_steps(Performer *performer, Scope *scope, Cursor *cursor, const Step *steps);

bool performer_holds(Performer *performer, Fraction position, Span span) {
    if (!fraction_is_valid(position)) {
        layout_refuse_position(performer->reporter, span);
        performer->has_stopped = true;
    }
    return fraction_is_valid(position);
}

static Voice *find_voice(Performer *performer, NameId name) {
    Voice **voice = &performer->voices[name];
    if (!*voice) {
        const char *text = name_text(performer->program->names, name);
        *voice = ARENA_NEW(performer->arena, Voice);
        (*voice)->name = arena_copy_string(performer->lasting, text, strlen(text));
        (*voice)->id = (VoiceId)performer->voice_names.count;
        (*voice)->name_hash = XXH3_64bits(text, strlen(text));
        VECTOR_PUSH(performer->lasting, &performer->voice_names, (*voice)->name);
        VECTOR_PUSH(performer->arena, &performer->voice_list, *voice);
    }
    return *voice;
}

Voice *performer_voice(Performer *performer, const Scope *scope, bool has_note) {
    NameId name = performer->program->main_voice;
    return scope->voice ? scope->voice
           : has_note   ? find_voice(performer, name)
                        : performer->voices[name];
}

/* ---- Settings ---- */

static void fade(Performer *performer, Scope *scope, const Step *step, Fraction position) {
    const Timeline *timeline = &performer->map->timeline;
    CurvePoint *ramp = scope->faders[step->fade->fader];
    if (step->fade->over.kind == LENGTH_NONE) {
        ramp[0] = ramp[1] = (CurvePoint){0, step->fade->target};
        return;
    }
    Fraction end =
        time_map_end(performer->map, position, &step->fade->over, scope->scale, step->span);
    if (!performer_holds(performer, end, step->span)) {
        return;
    }
    Fraction start = bars_swing(timeline, position, scope->style.swing);
    end = step->fade->over.kind == LENGTH_SECONDS
              ? fraction_add(start, fraction_subtract(end, position))
              : bars_swing(timeline, end, scope->style.swing);
    if (performer_holds(performer, start, step->span) &&
        performer_holds(performer, end, step->span)) {
        Frame frame = performer_frame(performer, start);
        ramp[0] = (CurvePoint){frame, curve_value(ramp, 2, frame, false)};
        ramp[1] = (CurvePoint){performer_frame(performer, end), step->fade->target};
    }
}

static void apply_setting(Performer *performer, Scope *scope, const Step *step, Fraction position) {
    if (step->kind == STEP_CHANGE) {
        memcpy((char *)&scope->style + step->change.offset, step->change.bytes, step->change.size);
        scope->sound = step->change.offset < sizeof(Sound) ? NO_SOUND : scope->sound;
    } else if (step->kind == STEP_FADE) {
        fade(performer, scope, step, position);
    } else if (step->kind == STEP_USE) {
        performer_use(performer, scope, step->instrument, position);
    }
}

static void apply_instrument_steps(Performer *performer, Scope *scope, const Instrument *instrument,
                                   Fraction position) {
    if (instrument->base && instrument->base->step_count) {
        apply_instrument_steps(performer, scope, instrument->base, position);
    }
    for (const Step *step = instrument->steps; step; step = step->next) {
        apply_setting(performer, scope, step, position);
    }
}

void performer_use(Performer *performer, Scope *scope, const Instrument *instrument,
                   Fraction position) {
    memcpy(&scope->style.timbre, &instrument->timbre, sizeof(Timbre));
    scope->sound = NO_SOUND;
    apply_instrument_steps(performer, scope, instrument, position);
}

/* ---- Blocks ---- */

static void play_slur(Performer *performer, Scope *scope, Cursor *cursor, const Step *step) {
    bool is_outermost = !scope->is_in_slur;
    scope->is_in_slur = true;
    play_steps(performer, scope, cursor, step->body);
    scope->is_in_slur = !is_outermost;
    Voice *voice = performer_voice(performer, scope, false);
    if (is_outermost && voice && !voice->tie) {
        strike_release(performer, voice, NULL);
    }
}

static void play_block(Performer *performer, const Scope *outer, Cursor *cursor, const Step *step,
                       uint32_t round) {
    Scope scope = *outer;
    scope.outer_semitones += scope.style.transpose_semitones;
    scope.style.transpose_semitones = 0;
    Trail trail = {step->span, performer->reporter->trail};
    if (step->kind == STEP_PATTERN) {
        performer->reporter->trail = &trail;
    } else if (step->kind == STEP_REPEAT) {
        scope.pass = round;
    } else if (step->kind == STEP_TUPLET) {
        scope.scale = fraction_multiply(scope.scale, step->scale);
    } else if (step->kind == STEP_VOICE) {
        scope.voice = find_voice(performer, step->voice.name);
        scope.is_in_slur = false;
    }
    play_steps(performer, &scope, cursor, step->body);
    performer->reporter->trail = trail.outer;
}

static void check_bar(Performer *performer, const Scope *scope, Cursor *cursor, const Step *step) {
    const TimeMap *map = performer->map;
    if (!map->is_doubtful || (fraction_is_valid(map->trusted_to) &&
                              fraction_compare(cursor->position, map->trusted_to) <= 0)) {
        bars_check(&map->timeline, cursor->position, &cursor->bars,
                   scope->voice ? scope->voice->name : "main", step->span, performer->reporter);
    }
}

/* Of two that end together, one that has kept to the bar lines. */
static bool is_further(const Cursor *a, const Cursor *b) {
    int order = fraction_compare(a->position, b->position);
    return order > 0 || (order == 0 && a->bars.drift.numerator == 0);
}

static void play_run(Performer *performer, Scope *scope, Cursor *cursor, const Step *run) {
    if (scope->is_in_slur) {
        report_help(reporter_doubt(performer->reporter, run->span, "a slur cannot hold voices"),
                    "put the slur inside the voice");
    }
    const Cursor start = *cursor;
    size_t first_lane = performer->lanes.count;
    for (size_t i = 0; i < run->lane_count; i++) {
        VECTOR_PUSH(performer->arena, &performer->lanes, start);
    }
    for (const Step *step = run->body; step && !performer->has_stopped; step = step->next) {
        if (step->kind == STEP_VOICE) {
            Cursor lane = performer->lanes.items[first_lane + step->voice.lane];
            play_block(performer, scope, &lane, step, 1);
            performer->lanes.items[first_lane + step->voice.lane] = lane;
            *cursor = is_further(&lane, cursor) ? lane : *cursor;
        } else if (step->kind == STEP_BAR_CHECK) {
            check_bar(performer, scope, cursor, step);
        } else {
            apply_setting(performer, scope, step, start.position);
        }
    }
    performer->lanes.count = first_lane;
}

static void release_all(Performer *performer, const char *reason) {
    for (size_t i = 0; i < performer->voice_list.count; i++) {
        strike_release(performer, performer->voice_list.items[i], reason);
    }
}

static void play_once(Performer *performer, Scope *scope, Cursor *cursor, const Step *step,
                      uint32_t round) {
    switch (step->kind) {
    case STEP_NOTES:
        strike_play(performer, scope, cursor, step);
        break;
    case STEP_SLUR:
        play_slur(performer, scope, cursor, step);
        break;
    case STEP_RUN:
        play_run(performer, scope, cursor, step);
        break;
    case STEP_BAR_CHECK:
        check_bar(performer, scope, cursor, step);
        break;
    case STEP_LOOP:
        release_all(performer, "a tie cannot cross into the loop, whose passes are all alike");
        performer->loop_at = step->span;
        performer->loop_start = cursor->position;
        break;
    case STEP_BROKEN:
        strike_release(performer, performer_voice(performer, scope, false), NULL);
        break;
    default:
        if (!step_has_body(step)) {
            apply_setting(performer, scope, step, cursor->position);
        } else if (step_plays_on_pass(step, scope->pass)) {
            play_block(performer, scope, cursor, step, round);
        }
    }
}

static void play_steps(Performer *performer, Scope *scope, Cursor *cursor, const Step *steps) {
    for (const Step *step = steps; step && !performer->has_stopped; step = step->next) {
        for (uint32_t round = 1; round <= step->times && !performer->has_stopped; round++) {
            play_once(performer, scope, cursor, step, round);
        }
        performer->has_stopped = performer->has_stopped || reporter_is_full(performer->reporter);
    }
}

void performer_run(Performer *performer) {
    performer->voices =
        ARENA_ARRAY(performer->arena, Voice *, performer->program->names->entries.count);
    performer->curves.arena = performer->note_names.arena = performer->lasting;
    performer->sounds.arena = performer->arena;
    Scope scope = {.style = settings_default_style(), .sound = NO_SOUND, .scale = FRACTION_ONE};
    scope.faders[FADER_VOLUME][0].value = scope.faders[FADER_VOLUME][1].value =
        settings_default_volume();
    Cursor cursor = {.position = FRACTION_ZERO, .bars = {FRACTION_ZERO, FRACTION_ZERO}};
    play_steps(performer, &scope, &cursor, performer->program->steps);
    if (!performer->has_stopped) {
        release_all(performer, "this tie has no note after it");
    }
}
