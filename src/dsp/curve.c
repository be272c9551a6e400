#include "dsp/curve.h"

#include "base/portable_math.h"

CurvePiece curve_piece_at(const Score *score, Curve curve, Frame frame) {
    const CurvePoint *points = score->points + curve.first;
    uint32_t passed = 0;
    for (uint32_t limit = curve.count; passed < limit;) {
        uint32_t middle = passed + (limit - passed) / 2;
        if (points[middle].frame <= frame) {
            passed = middle + 1;
        } else {
            limit = middle;
        }
    }
    CurvePoint start = passed > 0 ? points[passed - 1] : (CurvePoint){0, points[0].value};
    CurvePoint end = passed < curve.count ? points[passed] : (CurvePoint){INT64_MAX, start.value};
    return (CurvePiece){start.frame, end.frame, start.value, end.value};
}

double curve_slope(CurvePiece piece) {
    double rise = piece.end_value - piece.start_value;
    return rise == 0 ? 0 : rise / (double)(piece.end - piece.start);
}

double curve_octave_slope(CurvePiece piece) {
    if (piece.end_value == piece.start_value) {
        return 0;
    }
    return portable_log2(piece.end_value / piece.start_value) / (double)(piece.end - piece.start);
}
