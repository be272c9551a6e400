#include "base/portable_math.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

static const double DB_PER_DOUBLING = 6.020599913279624;

static double polynomial(double x, const double *highest_first, size_t count) {
    double sum = highest_first[0];
    for (size_t i = 1; i < count; i++) {
        sum = sum * x + highest_first[i];
    }
    return sum;
}

#define POLYNOMIAL(x, coefficients)                                                                \
    polynomial(x, coefficients, sizeof(coefficients) / sizeof(double))

/* Adding 1.5 * 2^52 pushes the fraction out of a double. For |x| < 2^51. */
static double nearest_whole(double x) {
    return (x + 0x1.8p52) - 0x1.8p52;
}

double portable_exp2(double x) {
    static const double exp_series[] = {1.0 / 6227020800,
                                        1.0 / 479001600,
                                        1.0 / 39916800,
                                        1.0 / 3628800,
                                        1.0 / 362880,
                                        1.0 / 40320,
                                        1.0 / 5040,
                                        1.0 / 720,
                                        1.0 / 120,
                                        1.0 / 24,
                                        1.0 / 6,
                                        1.0 / 2,
                                        1.0,
                                        1.0};
    if (!(x >= -1000)) {
        return 0;
    }
    x = x > 1000 ? 1000 : x;
    double whole = nearest_whole(x), power;
    uint64_t bits = (uint64_t)((int64_t)whole + 1023) << 52;
    memcpy(&power, &bits, sizeof power);
    return power * POLYNOMIAL((x - whole) * PORTABLE_LN2, exp_series);
}

double portable_log2(double x) {
    static const double atanh_series[] = {1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15,
                                          1.0 / 13, 1.0 / 11, 1.0 / 9,  1.0 / 7,
                                          1.0 / 5,  1.0 / 3,  1.0};
    int exponent;
    double mantissa = frexp(x, &exponent);
    if (mantissa < 0.7071067811865476) {
        mantissa *= 2;
        exponent--;
    }
    /* ln m = 2 atanh((m - 1) / (m + 1)) */
    double z = (mantissa - 1) / (mantissa + 1);
    return exponent + z * POLYNOMIAL(z * z, atanh_series) * (2 / PORTABLE_LN2);
}

/* For |turns| <= 1/4. */
static double sin_near_zero(double turns) {
    static const double sin_series[] = {-1.0 / 121645100408832000.0,
                                        1.0 / 355687428096000,
                                        -1.0 / 1307674368000,
                                        1.0 / 6227020800,
                                        -1.0 / 39916800,
                                        1.0 / 362880,
                                        -1.0 / 5040,
                                        1.0 / 120,
                                        -1.0 / 6,
                                        1.0};
    double radians = 2 * PORTABLE_PI * turns;
    return radians * POLYNOMIAL(radians * radians, sin_series);
}

double portable_sin_turns(double turns) {
    double reduced = turns - nearest_whole(turns);
    return sin_near_zero(fabs(reduced) > 0.25 ? copysign(0.5, reduced) - reduced : reduced);
}

double portable_cos_turns(double turns) {
    return sin_near_zero(0.25 - fabs(turns - nearest_whole(turns)));
}

double portable_level_from_db(double db) {
    return portable_exp2(db / DB_PER_DOUBLING);
}

double portable_db_from_level(double level) {
    return portable_log2(level) * DB_PER_DOUBLING;
}
