/* Exact fractions in lowest terms. A result too fine or too large to hold is invalid, and so is
 * everything computed from it, so one check after a calculation is enough. */
#ifndef BASE_FRACTION_H
#define BASE_FRACTION_H

#include <stdbool.h>
#include <stdint.h>

__extension__ typedef __int128 Wide;

typedef struct Fraction {
    int64_t numerator;
    int64_t denominator; /* positive, or 0 if invalid */
} Fraction;

#define FRACTION_ZERO ((Fraction){0, 1})
#define FRACTION_ONE ((Fraction){1, 1})

Fraction fraction_make(int64_t numerator, int64_t denominator);
Fraction fraction_add_any(Fraction a, Fraction b);
Fraction fraction_subtract(Fraction a, Fraction b);
Fraction fraction_multiply(Fraction a, Fraction b);
Fraction fraction_divide(Fraction a, Fraction b);

/* The usual note values are small and binary, and so reduce by a shift. */
static inline Fraction fraction_add(Fraction a, Fraction b) {
    uint64_t terms = (uint64_t)(a.numerator | b.numerator | a.denominator | b.denominator);
    uint64_t denominator = (uint64_t)a.denominator * (uint64_t)b.denominator;
    if (terms >= 1U << 30 || !denominator || denominator & (denominator - 1)) {
        return fraction_add_any(a, b);
    }
    int64_t numerator = a.numerator * b.denominator + b.numerator * a.denominator;
    int twos = __builtin_ctzll((uint64_t)numerator | denominator);
    return (Fraction){numerator >> twos, (int64_t)(denominator >> twos)};
}

static inline bool fraction_is_valid(Fraction a) {
    return a.denominator != 0;
}

/* These need valid fractions. The first gives -1, 0 or 1. */
static inline int fraction_compare(Fraction a, Fraction b) {
    Wide left = (Wide)a.numerator * b.denominator, right = (Wide)b.numerator * a.denominator;
    return (left > right) - (left < right);
}
int64_t fraction_floor(Fraction a);
double fraction_to_double(Fraction a);

static inline bool fraction_is_less(Fraction a, Fraction b) {
    return (Wide)a.numerator * b.denominator < (Wide)b.numerator * a.denominator;
}

static inline Fraction fraction_min(Fraction a, Fraction b) {
    return fraction_is_less(b, a) ? b : a;
}

/* Whether both have the same terms, which for those in lowest terms is equality. */
static inline bool fraction_is_same(Fraction a, Fraction b) {
    return a.numerator == b.numerator && a.denominator == b.denominator;
}

static inline Fraction fraction_times(Fraction a, int64_t count) {
    return count == 1 ? a : fraction_multiply(a, (Fraction){count, 1});
}

#endif
