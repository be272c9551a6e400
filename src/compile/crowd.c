/* The limit on tones that sound at once. */
#include <stdlib.h>

#include "compile/performer.h"

typedef struct Edge {
    Frame frame;
    int32_t change; /* in the number sounding */
    ToneId tone;
} Edge;

/* From `start` up to `end`. */
typedef struct Stretch {
    Frame start, end;
} Stretch;

typedef struct Crowd {
    Arena *arena;
    VECTOR(Edge) edges;
} Crowd;

static void add_span(Crowd *crowd, ToneId tone, Frame start, Frame end, int32_t count) {
    if (end > start && count > 0) {
        VECTOR_PUSH(crowd->arena, &crowd->edges, (Edge){start, count, tone});
        VECTOR_PUSH(crowd->arena, &crowd->edges, (Edge){end, -count, tone});
    }
}

/* A tone of the loop is played on every pass, so in the end it lies round the loop as many times
 * as its length allows. */
static void add_round_loop(Crowd *crowd, ToneId id, const Tone *tone, Frame loop_start,
                           Frame loop_frames) {
    Frame frames = tone->end_frame - tone->start_frame, loop_end = loop_start + loop_frames;
    Frame turns = frames / loop_frames;
    Frame start = loop_start + (tone->start_frame - loop_start) % loop_frames;
    Frame end = start + frames % loop_frames;
    add_span(crowd, id, loop_start, loop_end,
             turns > SCORE_MAX_SOUNDING_TONES ? SCORE_MAX_SOUNDING_TONES + 1 : (int32_t)turns);
    add_span(crowd, id, start, end < loop_end ? end : loop_end, 1);
    add_span(crowd, id, loop_start, end - loop_frames, 1);
}

static int compare_edges(const void *left, const void *right) {
    const Edge *a = left, *b = right;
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
static Stretch find_dense_stretch(const Performer *performer, Arena *arena) {
    const Tone *tones = performer->tones.items;
    size_t count = performer->tones.count;
    Frame last = 0;
    for (size_t i = 0; i < count; i++) {
        last = tones[i].end_frame > last ? tones[i].end_frame : last;
    }
    int shift = 0;
    while ((size_t)(last >> shift) > count / 8) {
        shift++;
    }
    int32_t *changes = ARENA_ARRAY(arena, int32_t, count / 8 + 2), touching = 0;
    for (size_t i = 0; i < count; i++) {
        if (tones[i].end_frame > tones[i].start_frame) {
            changes[tones[i].start_frame >> shift]++;
            changes[(tones[i].end_frame >> shift) + 1]--;
        }
    }
    Stretch dense = {0, 0};
    for (size_t i = 0; i <= count / 8; i++) {
        touching += changes[i];
        if (touching > SCORE_MAX_SOUNDING_TONES) {
            dense = (Stretch){dense.end ? dense.start : (Frame)i << shift, (Frame)(i + 1) << shift};
        }
    }
    return dense;
}

static ToneId find_one_too_many(Performer *performer, Arena *arena, Frame loop_start,
                                Frame loop_frames) {
    Stretch dense = loop_frames ? (Stretch){0, INT64_MAX} : find_dense_stretch(performer, arena);
    Crowd crowd = {.arena = arena};
    for (ToneId id = 0; dense.end > 0 && id < performer->tones.count; id++) {
        const Tone *tone = &performer->tones.items[id];
        if (loop_frames && tone->start_frame >= loop_start) {
            add_round_loop(&crowd, id, tone, loop_start, loop_frames);
        } else if (tone->start_frame < dense.end && tone->end_frame > dense.start) {
            add_span(&crowd, id, tone->start_frame, tone->end_frame, 1);
        }
    }
    if (crowd.edges.count) {
        qsort(crowd.edges.items, crowd.edges.count, sizeof(Edge), compare_edges);
    }
    int64_t sounding = 0;
    for (size_t i = 0; i < crowd.edges.count; i++) {
        sounding += crowd.edges.items[i].change;
        if (sounding > SCORE_MAX_SOUNDING_TONES) {
            return crowd.edges.items[i].tone;
        }
    }
    return NO_TONE;
}

bool crowd_check(Performer *performer, Frame loop_start_frame, Frame loop_frames) {
    Arena *arena = arena_new_child(performer->arena);
    ToneId tone = find_one_too_many(performer, arena, loop_start_frame, loop_frames);
    arena_free(arena);
    if (tone != NO_TONE) {
        const Trail *trail = performer->reporter->trail;
        performer->reporter->trail = NULL;
        report_help(reporter_error(performer->reporter, performer->tone_spans.items[tone],
                                   "this note passes the limit of 4096 notes sounding at once"),
                    "a note counts until its release has ended%s",
                    loop_frames ? ", on every pass of the loop" : "");
        performer->reporter->trail = trail;
    }
    return tone == NO_TONE;
}
