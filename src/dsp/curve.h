/* Reading a tone's curves. */
#ifndef DSP_CURVE_H
#define DSP_CURVE_H

#include "base/portable_math.h"
#include "score/audio_length.h"
#include "score/lookup.h"

/* A straight part of a curve. The flat part after the last point ends at INT64_MAX. */
typedef struct CurvePiece {
    Frame start, end;
    double start_value, end_value;
} CurvePiece;

/* The piece that holds `frame`, which must not be negative. */
static inline CurvePiece curve_piece_at(const Score *score, Curve curve, Frame frame) {
    const CurvePoint *points = score->points + curve.first;
    if (curve.count == 1) {
        return (CurvePiece){0, INT64_MAX, points->value, points->value};
    }
    uint32_t passed = score_points_reached(score, curve, frame);
    CurvePoint start = passed > 0 ? points[passed - 1] : (CurvePoint){0, points[0].value};
    CurvePoint end = passed < curve.count ? points[passed] : (CurvePoint){INT64_MAX, start.value};
    return (CurvePiece){start.frame, end.frame, start.value, end.value};
}

/* The change in a frame. */
static inline double curve_slope(CurvePiece piece) {
    double rise = piece.end_value - piece.start_value;
    return rise == 0 ? 0 : rise / (double)(piece.end - piece.start);
}

/* The same for a frequency, in octaves. */
static inline double curve_octave_slope(CurvePiece piece) {
    if (piece.end_value == piece.start_value) {
        return 0;
    }
    return portable_log2(piece.end_value / piece.start_value) / (double)(piece.end - piece.start);
}

static inline double curve_value_at(CurvePiece piece, Frame frame) {
    return piece.start_value + curve_slope(piece) * (double)(frame - piece.start);
}

/* The ages between which a vibrato or a tremolo grows to its depth. */
typedef struct LfoOnset {
    Frame start, end;
} LfoOnset;

static inline LfoOnset lfo_onset(const Lfo *lfo, uint32_t rate_hz) {
    if (lfo->delay_seconds == 0) {
        return (LfoOnset){0, 0};
    }
    Frame start = frames_from_seconds(lfo->delay_seconds, rate_hz);
    double cycle = lfo->hz * SCORE_MAX_SECONDS > 1 ? 1 / lfo->hz : SCORE_MAX_SECONDS;
    return (LfoOnset){start, start + frames_from_seconds(cycle, rate_hz)};
}

#endif
