/* Reading a tone's pitch, level and pan curves. */
#ifndef DSP_CURVE_H
#define DSP_CURVE_H

#include "score/score.h"

/* A straight part of a curve. The flat part after the last point ends at INT64_MAX. */
typedef struct CurvePiece {
    Frame start, end;
    double start_value, end_value;
} CurvePiece;

/* The piece that holds `frame`, which must not be negative. */
CurvePiece curve_piece_at(const Score *score, Curve curve, Frame frame);

/* The change in a frame: of the value, and of its logarithm in octaves. */
double curve_slope(CurvePiece piece);
double curve_octave_slope(CurvePiece piece);

static inline double curve_value_at(CurvePiece piece, Frame frame) {
    return piece.start_value + curve_slope(piece) * (double)(frame - piece.start);
}

#endif
