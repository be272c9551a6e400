/* The limit on tones that sound at once. */
#include <stdlib.h>

#include "compile/expand/expander.h"

typedef struct PolyphonyEvent {
    Frame frame;
    int32_t change; /* in the number sounding */
    ToneId tone;
} PolyphonyEvent;

/* From `start` up to `end`. */
typedef struct FrameRange {
    Frame start, end;
} FrameRange;

typedef struct PolyphonyEvents {
    Arena *arena;
    VECTOR(PolyphonyEvent) list;
} PolyphonyEvents;

static void add_span(PolyphonyEvents *events, ToneId tone, Frame start, Frame end, int32_t count) {
    if (end > start && count > 0) {
        VECTOR_PUSH(events->arena, &events->list, (PolyphonyEvent){start, count, tone});
        VECTOR_PUSH(events->arena, &events->list, (PolyphonyEvent){end, -count, tone});
    }
}

/* A tone of the loop is played on every pass, so in the end it lies round the loop as many times
 * as its length allows. */
static void add_round_loop(PolyphonyEvents *events, ToneId id, const Tone *tone, Frame loop_start,
                           Frame loop_frames) {
    Frame frames = tone->end_frame - tone->start_frame, loop_end = loop_start + loop_frames;
    Frame turns = frames / loop_frames;
    Frame start = loop_start + (tone->start_frame - loop_start) % loop_frames;
    Frame end = start + frames % loop_frames;
    add_span(events, id, loop_start, loop_end,
             turns > SCORE_MAX_SOUNDING_TONES ? SCORE_MAX_SOUNDING_TONES + 1 : (int32_t)turns);
    add_span(events, id, start, end < loop_end ? end : loop_end, 1);
    add_span(events, id, loop_start, end - loop_frames, 1);
}

static int compare_events(const void *left, const void *right) {
    const PolyphonyEvent *a = left, *b = right;
    if (a->frame != b->frame) {
        return a->frame < b->frame ? -1 : 1;
    }
    if ((a->change > 0) != (b->change > 0)) {
        return a->change > 0 ? 1 : -1;
    }
    return (a->tone > b->tone) - (a->tone < b->tone);
}

/* Counts the tones that touch each of many slices of time. That is an upper bound which needs no
 * sorting. It clears nearly every score, and most of any other. */
static FrameRange find_dense_range(const Expander *expander, Arena *arena) {
    const Tone *tones = expander->tones.items;
    size_t count = expander->tones.count;
    int shift = 0;
    while ((size_t)(expander->latest_frame >> shift) > count / 8) {
        shift++;
    }
    int32_t *changes = ARENA_ARRAY(arena, int32_t, count / 8 + 2), touching = 0;
    for (size_t i = 0; i < count; i++) {
        if (tones[i].end_frame > tones[i].start_frame) {
            changes[tones[i].start_frame >> shift]++;
            changes[(tones[i].end_frame >> shift) + 1]--;
        }
    }
    FrameRange dense = {0, 0};
    for (size_t i = 0; i <= count / 8; i++) {
        touching += changes[i];
        if (touching > SCORE_MAX_SOUNDING_TONES) {
            dense =
                (FrameRange){dense.end ? dense.start : (Frame)i << shift, (Frame)(i + 1) << shift};
        }
    }
    return dense;
}

static ToneId find_one_too_many(Expander *expander, Arena *arena, Frame loop_start,
                                Frame loop_frames) {
    FrameRange dense = loop_frames ? (FrameRange){0, INT64_MAX} : find_dense_range(expander, arena);
    PolyphonyEvents events = {.arena = arena};
    for (ToneId id = 0; dense.end > 0 && id < expander->tones.count; id++) {
        const Tone *tone = &expander->tones.items[id];
        if (loop_frames && tone->start_frame >= loop_start) {
            add_round_loop(&events, id, tone, loop_start, loop_frames);
        } else if (tone->start_frame < dense.end && tone->end_frame > dense.start) {
            add_span(&events, id, tone->start_frame, tone->end_frame, 1);
        }
    }
    if (events.list.count) {
        qsort(events.list.items, events.list.count, sizeof(PolyphonyEvent), compare_events);
    }
    int64_t sounding = 0;
    for (size_t i = 0; i < events.list.count; i++) {
        sounding += events.list.items[i].change;
        if (sounding > SCORE_MAX_SOUNDING_TONES) {
            return events.list.items[i].tone;
        }
    }
    return NO_TONE;
}

bool polyphony_check(Expander *expander, Frame loop_start_frame, Frame loop_frames) {
    Arena *arena = arena_new_child(expander->arena);
    ToneId tone = find_one_too_many(expander, arena, loop_start_frame, loop_frames);
    arena_free(arena);
    if (tone != NO_TONE) {
        const CallStack *calls = expander->reporter->calls;
        expander->reporter->calls = NULL;
        report_help(reporter_error(expander->reporter, tone_span(expander, tone),
                                   "this note passes the limit of 4096 notes sounding at once"),
                    "a note counts until its release has ended%s",
                    loop_frames ? ", on every pass of the loop" : "");
        expander->reporter->calls = calls;
    }
    return tone == NO_TONE;
}

bool polyphony_check_so_far(Expander *expander) {
    const Media *media = expander->program->media;
    return expander->chokers.count || media->fonts.count || media->samples.count ||
           polyphony_check(expander, 0, 0);
}
