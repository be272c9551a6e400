/* Questions that several readers of a score ask of it. */
#ifndef SCORE_LOOKUP_H
#define SCORE_LOOKUP_H

#include "base/search.h"
#include "score/score.h"

/* The MIDI key of a pitch, with its fraction: 69 for 440 Hz. */
double key_of_hz(double hz);
double hz_of_key(double key);

/* How many of the curve's points stand at or before a frame of its tone. */
static inline uint32_t score_points_reached(const Score *score, Curve curve, Frame frame) {
    size_t i;
    PARTITION_POINT(i, curve.count, score->points[curve.first + i].frame <= frame);
    return (uint32_t)i;
}

typedef struct Extremes {
    double lowest, highest;
} Extremes;

Extremes score_curve_extremes(const CurvePoint *points, Curve curve);
/* Bounds on the points that a tone with a layer reads for each frame. */
Extremes tone_step_extremes(const CurvePoint *points, const Tone *tone, const Sound *sound,
                            uint32_t rate_hz);

/* Where a note is written. */
SourcePlace score_place(const Score *score, const Note *note);

/* The last written bar that starts at or before the frame. */
int64_t score_bar_at(const Score *score, Frame frame);

#endif
