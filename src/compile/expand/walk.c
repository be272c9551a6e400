/* Walks the steps, with the settings of the place that plays them. */
#include "compile/expand/expander.h"

static void play_steps(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *steps);

static void play_slur(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step) {
    bool is_outermost = !scope->is_in_slur;
    scope->is_in_slur = true;
    play_steps(expander, scope, cursor, step->body);
    scope->is_in_slur = !is_outermost;
    Voice *voice = expander_voice(expander, scope, false);
    if (is_outermost && voice && !voice->tie) {
        voice_release(expander, voice, NULL);
    }
}

static void play_block(Expander *expander, Scope *outer, TimeCursor *cursor, const Step *step,
                       uint32_t round) {
    Scope *scope = scope_enter(expander, outer);
    CallStack calls = {step->span, expander->reporter->calls};
    if (step->kind == STEP_PATTERN) {
        expander->reporter->calls = &calls;
    } else if (step->kind == STEP_REPEAT) {
        scope->pass = round;
    } else if (step->kind == STEP_TUPLET) {
        scope->scale = fraction_multiply(scope->scale, step->scale);
    } else if (step->kind == STEP_VOICE) {
        scope_enter_voice(expander, scope, step->voice.name);
    }
    play_steps(expander, scope, cursor, step->body);
    expander->reporter->calls = calls.outer;
}

static void check_bar(Expander *expander, const Scope *scope, TimeCursor *cursor,
                      const Step *step) {
    const TempoMap *map = expander->map;
    if (!map->positions_unreliable || (fraction_is_valid(map->trusted_to) &&
                                       fraction_compare(cursor->position, map->trusted_to) <= 0)) {
        BarCheck check = {step, cursor->position, scope->scale,
                          scope->voice ? scope->voice->name : "main"};
        bars_check(&map->timeline, check, &cursor->bars, expander->reporter);
    }
}

/* Of two that end together, the one whose bar checks passed counts as further. */
static bool is_further(const TimeCursor *a, const TimeCursor *b) {
    int order = fraction_compare(a->position, b->position);
    return order > 0 || (order == 0 && a->bars.drift.numerator == 0);
}

static void play_voice_group(Expander *expander, Scope *scope, TimeCursor *cursor,
                             const Step *group) {
    if (scope->is_in_slur) {
        report_help(
            reporter_secondary_error(expander->reporter, group->span, "a slur cannot hold voices"),
            "put the slur inside the voice");
    }
    const TimeCursor start = *cursor;
    size_t first_slot = expander->voice_cursors.count;
    for (size_t i = 0; i < group->slot_count; i++) {
        VECTOR_PUSH(expander->arena, &expander->voice_cursors, start);
    }
    for (const Step *step = group->body; step && !expander->has_stopped; step = step->next) {
        if (step->kind == STEP_VOICE) {
            TimeCursor slot = expander->voice_cursors.items[first_slot + step->voice.slot];
            play_block(expander, scope, &slot, step, 1);
            expander->voice_cursors.items[first_slot + step->voice.slot] = slot;
            *cursor = is_further(&slot, cursor) ? slot : *cursor;
        } else if (step->kind == STEP_BAR_CHECK) {
            check_bar(expander, scope, cursor, step);
        } else {
            expander_apply_setting(expander, scope, step, start.position);
        }
    }
    expander->voice_cursors.count = first_slot;
}

static void release_all(Expander *expander, const char *reason) {
    for (size_t i = 0; i < expander->voice_list.count; i++) {
        voice_release(expander, expander->voice_list.items[i], reason);
    }
}

static void play_once(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step,
                      uint32_t round) {
    switch (step->kind) {
    case STEP_NOTES:
        notes_play(expander, scope, cursor, step);
        break;
    case STEP_SLUR:
        play_slur(expander, scope, cursor, step);
        break;
    case STEP_VOICE_GROUP:
        play_voice_group(expander, scope, cursor, step);
        break;
    case STEP_BAR_CHECK:
        check_bar(expander, scope, cursor, step);
        break;
    case STEP_LOOP:
        release_all(expander, "a tie cannot cross into the loop, whose passes are all alike");
        expander->loop_at = step->span;
        expander->loop_start = cursor->position;
        break;
    case STEP_BROKEN:
        voice_release(expander, expander_voice(expander, scope, false), NULL);
        break;
    default:
        if (!step_has_body(step)) {
            expander_apply_setting(expander, scope, step, cursor->position);
        } else if (step_plays_on_pass(step, scope->pass)) {
            play_block(expander, scope, cursor, step, round);
        }
    }
}

static void play_steps(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *steps) {
    for (const Step *step = steps; step && !expander->has_stopped; step = step->next) {
        for (uint32_t round = 1; round <= step->times && !expander->has_stopped; round++) {
            play_once(expander, scope, cursor, step, round);
        }
        expander->has_stopped = expander->has_stopped || reporter_is_full(expander->reporter);
    }
}

void expand_program(Expander *expander) {
    expander->voices =
        ARENA_ARRAY(expander->arena, Voice *, expander->program->names->entries.count);
    expander->curves.arena = expander->note_names.arena = expander->score_arena;
    expander->sounds.arena = expander->path_ids.arena = expander->arena;
    Scope scope = {.settings = default_voice_settings(),
                   .sound = NO_SOUND,
                   .scale = FRACTION_ONE,
                   .path = NO_VOICE_PATH};
    scope.faders[FADER_VOLUME][0].value = scope.faders[FADER_VOLUME][1].value = default_volume();
    TimeCursor cursor = {.position = FRACTION_ZERO, .bars = {FRACTION_ZERO, FRACTION_ZERO}};
    play_steps(expander, &scope, &cursor, expander->program->steps);
    if (!expander->has_stopped) {
        release_all(expander, "this tie has no note after it");
    }
}
