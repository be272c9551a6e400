#include "base/fraction.h"

static const Fraction INVALID = {0, 0};

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    if (a == 0 || b == 0) {
        return a | b;
    }
    /* Most denominators are powers of two, which leave nothing to divide. */
    int twos = __builtin_ctzll(a | b);
    a >>= __builtin_ctzll(a);
    b >>= __builtin_ctzll(b);
    while (b > 1) {
        uint64_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return (b ? 1 : a) << twos;
}

static bool fits(Wide value) {
    return value >= -INT64_MAX && value <= INT64_MAX;
}

static Fraction reduce(Wide numerator, Wide denominator) {
    if (denominator == 0) {
        return INVALID;
    }
    if (denominator < 0) {
        numerator = -numerator;
        denominator = -denominator;
    }
    Wide a = numerator < 0 ? -numerator : numerator, b = denominator;
    if (fits(a) && fits(b)) {
        int64_t divisor = (int64_t)common_divisor((uint64_t)a, (uint64_t)b);
        return (Fraction){(int64_t)numerator / divisor, (int64_t)denominator / divisor};
    }
    while (b) {
        Wide remainder = a % b;
        a = b;
        b = remainder;
    }
    numerator /= a;
    denominator /= a;
    return fits(numerator) && fits(denominator)
               ? (Fraction){(int64_t)numerator, (int64_t)denominator}
               : INVALID;
}

Fraction fraction_make(int64_t numerator, int64_t denominator) {
    return reduce(numerator, denominator);
}

Fraction fraction_add_any(Fraction a, Fraction b) {
    return reduce((Wide)a.numerator * b.denominator + (Wide)b.numerator * a.denominator,
                  (Wide)a.denominator * b.denominator);
}

Fraction fraction_subtract(Fraction a, Fraction b) {
    return fraction_add(a, (Fraction){-b.numerator, b.denominator});
}

Fraction fraction_multiply(Fraction a, Fraction b) {
    return reduce((Wide)a.numerator * b.numerator, (Wide)a.denominator * b.denominator);
}

Fraction fraction_divide(Fraction a, Fraction b) {
    if (!fraction_is_valid(b)) {
        return INVALID;
    }
    return reduce((Wide)a.numerator * b.denominator, (Wide)a.denominator * b.numerator);
}

int64_t fraction_floor(Fraction a) {
    return a.numerator / a.denominator - (a.numerator % a.denominator < 0);
}

double fraction_to_double(Fraction a) {
    return (double)a.numerator / (double)a.denominator;
}
