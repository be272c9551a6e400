/* The tempo map and the bar lines. A position is a number of whole notes from the start. */
#ifndef SCORE_TIMELINE_H
#define SCORE_TIMELINE_H

#include <stddef.h>
#include <stdint.h>

#include "base/fraction.h"

typedef int64_t Frame;

static inline Frame frame_min(Frame a, Frame b) {
    return a < b ? a : b;
}

static inline Frame frame_max(Frame a, Frame b) {
    return a > b ? a : b;
}

/* From here to the next mark. The last mark is steady. */
typedef struct TempoMark {
    Fraction position;
    double seconds;
    double quarters_per_minute;
    double slope; /* the tempo's change per whole note; 0 if steady */
} TempoMark;

/* From this bar line to the next mark. */
typedef struct MetreMark {
    Fraction position;
    int64_t bar;
    uint32_t beats, beat_unit; /* 3 and 4 */
} MetreMark;

/* Both lists are sorted and start at position 0. A pickup is bar 0: it has a mark of its own in
 * the opening metre, and the next mark, for bar 1, stands at `pickup`. */
typedef struct Timeline {
    const TempoMark *tempos;
    size_t tempo_count;
    const MetreMark *metres;
    size_t metre_count;
    Fraction pickup; /* or zero */
} Timeline;

typedef struct BarPlace {
    int64_t bar;
    double beat; /* from 1; a pickup holds the last beats of its bar */
} BarPlace;

/* For a position from the mark's own up to the next mark's. */
double tempo_mark_seconds_to(const TempoMark *mark, Fraction position);
double tempo_mark_tempo_at(const TempoMark *mark, Fraction position);

/* The marks in force at a position. */
const TempoMark *timeline_tempo_mark(const Timeline *timeline, Fraction position);
const MetreMark *timeline_metre_mark(const Timeline *timeline, Fraction position);

double timeline_seconds(const Timeline *timeline, Fraction position);
/* The inverse, in whole notes. */
double timeline_position_at(const Timeline *timeline, double seconds);
/* The nearest frame; the later of two that are equally near. */
Frame timeline_frame(const Timeline *timeline, Fraction position, uint32_t rate_hz);
BarPlace timeline_bar_place(const Timeline *timeline, Fraction position);
/* For any bar from `metres[0].bar` on, also past the end of the music. Invalid if the bar is so
 * far out that no Fraction holds it. */
Fraction timeline_bar_start(const Timeline *timeline, int64_t bar);

#endif
