/* Where swing moves a position, and what it leaves alone. */
#include "compile/expand/expander.h"

static bool is_binary(Fraction wholes) {
    return (wholes.denominator & (wholes.denominator - 1)) == 0;
}

bool swing_applies_to(const Scope *scope, const Length *length) {
    return length->kind == LENGTH_WHOLES && is_binary(length->amount) &&
           scope->scale.numerator == scope->scale.denominator;
}

void swing_mark_straight(const Expander *expander, const Scope *scope, const Length *length,
                         Chord *chord) {
    Instant *from = &chord->from;
    if (swing_applies_to(scope, length)) {
        from->is_straight = from->is_straight && !is_binary(from->position);
    } else {
        chord->to.is_straight =
            fraction_is_same(swing_position(expander, scope, *from), from->position);
    }
}
