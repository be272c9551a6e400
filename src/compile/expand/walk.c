/* Walks the steps, with the settings of the place that plays them. */
#include <math.h>

#include "compile/expand/expander.h"

static const double MOST_RESERVED_NOTES = 2e6;
enum {
    PREVIEWED_NOTES = 2 * SCORE_MAX_SOUNDING_TONES
};

static void play_steps(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *steps);

static void play_slur(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step) {
    bool is_outermost = !scope->is_in_slur;
    scope->is_in_slur = true;
    play_steps(expander, scope, cursor, step->body);
    scope->is_in_slur = !is_outermost;
    Voice *voice = expander_voice(expander, scope, false);
    if (is_outermost && voice && !voice->tie.kind && !voice->chord_tie.kind &&
        !(scope->window && figure_suspends_slur(scope->window, cursor->at.position))) {
        voice_release(expander, voice, NULL);
    }
}

static Fraction clock_stretch_scale(const Expander *expander, const Scope *scope, Fraction position,
                                    const Step *step) {
    const Length *length = step->stretch->length;
    Fraction end =
        scope->window
            ? tempo_map_after(expander->map, position, length_seconds(length, expander->rate_hz))
            : tempo_map_end(expander->map, position, length, FRACTION_ONE, step->span);
    return fraction_divide(fraction_subtract(end, position), step->stretch->own_wholes);
}

/* Not inlined, since blocks nest deeply and this would add its locals to every level. */
__attribute__((noinline)) static void play_rows(Expander *expander, Scope *scope,
                                                TimeCursor *cursor, const Step *grid) {
    if (scope->is_in_slur) {
        report_help(
            reporter_secondary_error(expander->reporter, grid->span, "a slur cannot hold a grid"),
            "each hit starts anew: take the parentheses away");
        scope->is_in_slur = false;
    }
    Instant start = cursor->at;
    for (const Step *row = grid->body; row; row = row->next) {
        cursor->at = start;
        play_steps(expander, scope, cursor, row->body);
    }
}

void walk_block(Expander *expander, Scope *outer, TimeCursor *cursor, const Step *step,
                uint32_t round) {
    Scope *scope = scope_enter(expander, outer);
    CallStack calls = {step->span, expander->reporter->calls};
    if (step->kind == STEP_PATTERN) {
        expander->reporter->calls = &calls;
    } else if (step->kind == STEP_REPEAT) {
        scope->pass = round;
    } else if (step->kind == STEP_TUPLET) {
        scope->scale = fraction_multiply(scope->scale, step->scale);
    } else if (step->kind == STEP_CLOCK_STRETCH) {
        scope->scale = clock_stretch_scale(expander, scope, cursor->at.position, step);
    } else if (step->kind == STEP_VOICE) {
        scope_enter_voice(expander, scope, step->voice.name);
    }
    if (step->kind == STEP_GRID) {
        play_rows(expander, scope, cursor, step);
    } else {
        play_steps(expander, scope, cursor, step->body);
    }
    if (scope->owns_pedal) {
        pedal_lift(expander, scope, scope->pedal, cursor->at.position);
    }
    expander->reporter->calls = calls.outer;
}

__attribute__((noinline)) static void check_bar(Expander *expander, const Scope *scope,
                                                TimeCursor *cursor, const Step *step) {
    const TempoMap *map = expander->map;
    Fraction position = cursor->at.position;
    const Chord *chord = scope->window ? scope->window->chord : NULL;
    bool is_cut_off = chord && (!fraction_is_less(chord->from.position, position) ||
                                fraction_is_less(chord->to.position, position));
    bool is_trusted = !map->positions_unreliable || (fraction_is_valid(map->trusted_to) &&
                                                     !fraction_is_less(map->trusted_to, position));
    if (is_trusted && !is_cut_off && !expander->is_dry_run &&
        !expander->program->skips_bar_checks) {
        BarCheck check = {step, position, scope->scale, scope->voice ? scope->voice->name : "main"};
        bars_check(&map->timeline, check, &cursor->bars, expander->reporter);
    }
}

/* Of two that end together, the one whose bar checks passed counts as further. */
static bool is_further(const TimeCursor *a, const TimeCursor *b) {
    int order = fraction_compare(a->at.position, b->at.position);
    return order > 0 || (order == 0 && a->bars.drift.numerator == 0);
}

__attribute__((noinline)) static void play_voice_group(Expander *expander, Scope *scope,
                                                       TimeCursor *cursor, const Step *group) {
    if (scope->is_in_slur) {
        report_help(
            reporter_secondary_error(expander->reporter, group->span, "a slur cannot hold voices"),
            "put the slur inside the voice");
    }
    Fraction start = cursor->at.position;
    size_t first_slot = expander->voice_cursors.count;
    for (size_t i = 0; i < group->slot_count; i++) {
        VECTOR_PUSH(expander->arena, &expander->voice_cursors, *cursor);
    }
    /* A pedal that is changed between two voices stays down for the one before. */
    Pedal *replaced = NULL;
    for (const Step *step = group->body; step && !expander->has_stopped; step = step->next) {
        if (step->kind == STEP_VOICE) {
            TimeCursor slot = expander->voice_cursors.items[first_slot + step->voice.slot];
            walk_block(expander, scope, &slot, step, 1);
            expander->voice_cursors.items[first_slot + step->voice.slot] = slot;
            *cursor = is_further(&slot, cursor) ? slot : *cursor;
        } else if (step->kind == STEP_BAR_CHECK) {
            check_bar(expander, scope, cursor, step);
        } else {
            Pedal *pedal = scope->owns_pedal ? scope->pedal : NULL;
            expander_apply_setting(expander, scope, step, start);
            if (pedal && pedal != scope->pedal) {
                pedal->next = replaced;
                replaced = pedal;
            }
        }
    }
    for (; replaced; replaced = replaced->next) {
        pedal_lift(expander, scope, replaced, cursor->at.position);
    }
    expander->voice_cursors.count = first_slot;
}

static void release_all(Expander *expander, const char *reason) {
    for (size_t i = 0; i < expander->voice_list.count; i++) {
        voice_release(expander, expander->voice_list.items[i], reason);
    }
}

__attribute__((noinline)) static void play_run(Expander *expander, Scope *scope, TimeCursor *cursor,
                                               Run run) {
    const RunItem *item = expander->program->run_items.items + run.first, *end = item + run.count;
    bool may_skip = expander->may_skip;
    for (; item < end && !expander->has_stopped; item++) {
        expander->may_skip = may_skip || (expander->is_preview && end - item > PREVIEWED_NOTES);
        Step step = expander->program->templates.items[item->template_id];
        step.span = (Span){item->start, item->start + step.span.end};
        if (step.kind == STEP_NOTES) {
            notes_play(expander, scope, cursor, &step);
        } else {
            check_bar(expander, scope, cursor, &step);
        }
        expander->has_stopped = expander->has_stopped || reporter_is_full(expander->reporter);
    }
}

static void play_once(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step,
                      uint32_t round) {
    switch (step->kind) {
    case STEP_NOTES:
        notes_play(expander, scope, cursor, step);
        break;
    case STEP_RUN:
        play_run(expander, scope, cursor, step->run);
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
        expander->loop_start = cursor->at.position;
        break;
    case STEP_BROKEN:
        voice_release(expander, expander_voice(expander, scope, false), NULL);
        break;
    default:
        if (!step_has_body(step)) {
            expander_apply_setting(expander, scope, step, cursor->at.position);
        } else if (step_plays_on_pass(step, scope->pass)) {
            walk_block(expander, scope, cursor, step, round);
        }
    }
}

static bool is_over(const Expander *expander, const Scope *scope) {
    return expander->has_stopped || (scope->window && scope->window->is_full);
}

static void play_steps(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *steps) {
    bool may_skip = expander->may_skip;
    for (const Step *step = steps; step && !is_over(expander, scope); step = step->next) {
        size_t notes_before = expander->note_count;
        for (uint32_t round = 1; round <= step->times && !is_over(expander, scope); round++) {
            size_t round_notes = round > 1 ? expander->note_count - notes_before : PREVIEWED_NOTES;
            notes_before = expander->note_count;
            expander->may_skip =
                may_skip ||
                (expander->is_preview && (step->times - round) * round_notes >= PREVIEWED_NOTES);
            /* The analyzer cannot count how often a figure is played. */
            if (scope->window &&
                (step->kind == STEP_BAR_CHECK || step_has_body(step) ||
                 fraction_is_less(cursor->at.position, scope->window->chord->from.position))) {
                expander_count(expander, &expander->figure_step_count, 1,
                               scope->window->chord->span);
            }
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
    expander->memo = note_memo_new(expander->arena);
    if (!expander->is_dry_run && !expander->is_preview) {
        /* Room that is never touched costs nothing, and growing a long list does. */
        size_t expected = (size_t)fmin(expander->program->counts.notes, MOST_RESERVED_NOTES);
        VECTOR_RESERVE(expander->score_arena, &expander->notes, expected);
        VECTOR_RESERVE(expander->score_arena, &expander->tones, expected);
    }
    Scope scope = {.settings = default_voice_settings(),
                   .sound = NO_SOUND,
                   .scale = FRACTION_ONE,
                   .path = NO_VOICE_PATH};
    scope.faders[FADER_VOLUME][0].value = scope.faders[FADER_VOLUME][1].value = default_volume();
    TimeCursor cursor = {{FRACTION_ZERO, false}, {FRACTION_ZERO, FRACTION_ZERO}};
    play_steps(expander, &scope, &cursor, expander->program->steps);
    if (scope.owns_pedal) {
        pedal_lift(expander, &scope, scope.pedal, cursor.at.position);
    }
    if (!expander->has_stopped) {
        release_all(expander, "this tie has no note after it");
    }
    if (!expander->has_stopped && !expander->is_preview) {
        pedal_hold_notes(expander);
        expander_check_cutoffs(expander);
    }
}
