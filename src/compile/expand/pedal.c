/* The sustain pedal. A note is caught by the pedal that is down in its scope when it is let go. */
#include <math.h>
#include <stdlib.h>

#include "compile/expand/expander.h"
#include "score/lookup.h"

void pedal_lift(const Expander *expander, const Scope *scope, Pedal *pedal, Fraction position) {
    if (scope->window) {
        position = fraction_min(position, scope->window->chord->to.position);
    }
    Fraction heard = bars_swing(&expander->map->timeline, position, scope->settings.swing);
    pedal->lift_frame = expander_frame(expander, fraction_is_valid(heard) ? heard : position);
}

void pedal_change(Expander *expander, Scope *scope, const PedalChange *change, Fraction position) {
    if (scope->owns_pedal) {
        pedal_lift(expander, scope, scope->pedal, position);
    }
    scope->owns_pedal = change->is_down;
    scope->pedal = change->is_down ? ARENA_NEW(expander->arena, Pedal) : NULL;
    if (change->is_down) {
        int64_t bar = bars_find(&expander->map->timeline, position).number;
        *scope->pedal = (Pedal){change->period, scope->settings.swing, bar > 1 ? bar : 1, 0, NULL};
        if (change->period.kind == LENGTH_WHOLES) {
            scope->pedal->period.amount = wholes_in_tuplet(change->period.amount, scope->scale);
        }
    }
}

/* The change that is `later` periods after the last one at or before the position, before swing. */
static Fraction change_near(const Timeline *timeline, const Pedal *pedal, Fraction position,
                            int64_t later) {
    Bar bar = bars_find(timeline, position);
    Fraction period = pedal->period.amount;
    bool is_in_bars = pedal->period.kind == LENGTH_BARS,
         is_within_bar = !is_in_bars && !fraction_is_less(bar.length, period);
    Fraction elapsed =
        is_in_bars ? fraction_add(fraction_divide(bar.offset, bar.length),
                                  (Fraction){bar.number - pedal->first_bar, 1})
        : is_within_bar
            ? bar.offset
            : fraction_subtract(position, timeline_bar_start(timeline, pedal->first_bar));
    Fraction periods = fraction_divide(elapsed, period);
    if (!fraction_is_valid(periods)) {
        return periods;
    }
    Fraction change = fraction_times(period, fraction_floor(periods) + later);
    Fraction ahead =
        fraction_subtract(is_within_bar ? fraction_min(change, bar.length) : change, elapsed);
    return is_in_bars ? bars_add(timeline, position, ahead) : fraction_add(position, ahead);
}

/* The first time, from a note's release on, that the pedal is up. */
static Frame next_lift(const Expander *expander, const Pedal *pedal, Frame gate_frame) {
    const Timeline *timeline = &expander->map->timeline;
    Fraction release =
        tempo_map_position_at(expander->map, ((double)gate_frame - 0.5) / expander->rate_hz);
    /* Swing may move a change across the release, either way. */
    for (int64_t later = 0;
         pedal->period.kind != LENGTH_NONE && fraction_is_valid(release) && later < 3; later++) {
        Fraction change = change_near(timeline, pedal, release, later);
        change = fraction_is_valid(change) && change.numerator > 0
                     ? bars_swing(timeline, change, pedal->swing)
                     : (Fraction){0, 0};
        if (fraction_is_valid(change) && expander_frame(expander, change) >= gate_frame) {
            return frame_min(expander_frame(expander, change), pedal->lift_frame);
        }
    }
    return pedal->lift_frame;
}

typedef struct NoteOn {
    VoiceId voice;
    int32_t cents; /* in hundredths */
    Frame frame;
} NoteOn;

static NoteOn note_on(const Expander *expander, const Note *note, double hz) {
    return (NoteOn){note->style->voice, (int32_t)round(10000 * key_of_hz(hz)),
                    expander_frame(expander, note->start)};
}

static int compare_note_ons(const void *left, const void *right) {
    const NoteOn *a = left, *b = right;
    return a->voice != b->voice   ? (a->voice < b->voice ? -1 : 1)
           : a->cents != b->cents ? (a->cents < b->cents ? -1 : 1)
                                  : (a->frame > b->frame) - (a->frame < b->frame);
}

/* Sorts those that might end a pedalled note, and returns how many they are. */
static size_t list_note_ons(const Expander *expander, NoteOn *note_ons) {
    const Note *notes = expander->notes.items;
    Fraction first = notes[expander->pedalled.items->note].start;
    for (size_t i = 1; i < expander->pedalled.count; i++) {
        first = fraction_min(first, notes[expander->pedalled.items[i].note].start);
    }
    size_t count = 0;
    for (size_t i = 0; i < expander->notes.count; i++) {
        if (!fraction_is_less(notes[i].start, first)) {
            note_ons[count++] = note_on(expander, &notes[i], notes[i].style->hz);
        }
    }
    qsort(note_ons, count, sizeof *note_ons, compare_note_ons);
    return count;
}

void pedal_hold_notes(Expander *expander) {
    if (!expander->pedalled.count) {
        return;
    }
    Arena *arena = arena_new_child(expander->arena);
    NoteOn *note_ons = ARENA_ARRAY(arena, NoteOn, expander->notes.count);
    size_t count = list_note_ons(expander, note_ons);
    for (size_t i = 0; i < expander->pedalled.count; i++) {
        Note *note = &expander->notes.items[expander->pedalled.items[i].note];
        Frame gate_frame = expander->tones.items[note->tone].gate_frame;
        Frame lift = next_lift(expander, expander->pedalled.items[i].pedal, gate_frame);
        NoteOn own = note_on(expander, note, note->style->end_hz);
        size_t next;
        PARTITION_POINT(next, count, compare_note_ons(&note_ons[next], &own) <= 0);
        if (next < count && note_ons[next].voice == own.voice &&
            note_ons[next].cents == own.cents) {
            lift = frame_min(lift, note_ons[next].frame);
        }
        Frame written_frames = expander_frame(expander, note->end) - own.frame;
        if (lift > gate_frame && written_frames > 0) {
            NoteStyle *style = ARENA_NEW(expander->score_arena, NoteStyle);
            *style = *note->style;
            style->gate = (float)((double)(lift - own.frame) / (double)written_frames);
            note->style = style;
            tone_set_gate(expander, note->tone, lift);
        }
    }
    arena_free(arena);
}
