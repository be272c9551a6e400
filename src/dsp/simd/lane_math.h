/* Polynomials of exactly rounded operations, good to about a float's last place. */
#ifndef DSP_SIMD_LANE_MATH_H
#define DSP_SIMD_LANE_MATH_H

#include "dsp/simd/lanes.h"

/* sin(x pi / 2) for |x| <= 1. A minimax fit, nudged so that it never exceeds 1. */
LANE_FUNCTION Floats quarter_sine(Floats x) {
    Floats z = x * x;
    return x *
           (1.57079637F + z * (-0.645963848F +
                               z * (0.0796899274F + z * (-0.00467415759F + z * 0.000151678672F))));
}

LANE_FUNCTION Floats sine_of(Words phase) {
    /* Doubling folds the phase into a quarter cycle each side of a zero crossing. */
    Words falling = (phase + LANE_QUARTER_CYCLE) & LANE_HALF_CYCLE;
    return (Floats)((Words)quarter_sine(to_floats(phase << 1) * 0x1p-31F) ^ falling);
}

/* The argument is held within 100 of zero. */
LANE_FUNCTION Floats power_of_two(Floats x) {
    x = bounded(x, -100, 100);
    Words whole = nearest(x);
    Floats f = x - to_floats(whole);
    Floats upper =
        0.0555033247F + f * (0.00961843736F + f * (0.00133988746F + f * 0.000153533621F));
    Floats power = 1 + f * (0.693147203F + f * (0.240226479F + f * upper));
    return (Floats)((Words)power + (whole << 23));
}

/* For positive x. Exact for powers of two. */
LANE_FUNCTION Floats log_base_two(Floats x) {
    const uint32_t root_of_a_half = 0x3F3504F3;
    Words exponent = (Words)((Ints)((Words)x - root_of_a_half) >> 23);
    Floats mantissa = (Floats)((Words)x - (exponent << 23));
    /* The series of 2 atanh(z) / ln 2. */
    Floats z = (mantissa - 1) / (mantissa + 1), w = z * z;
    return to_floats(exponent) +
           z * (2.88539008F + w * (0.961796694F + w * (0.577078016F + w * 0.412198583F)));
}

#endif
