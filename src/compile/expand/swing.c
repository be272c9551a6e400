/* Where swing moves a position, and what it leaves alone. */
#include "compile/expand/expander.h"

Fraction swing_position(const Expander *expander, const Scope *scope, const TimeCursor *cursor) {
    return cursor->is_straight
               ? cursor->position
               : bars_swing(&expander->map->timeline, cursor->position, scope->settings.swing);
}

static bool is_binary(Fraction wholes) {
    return (wholes.denominator & (wholes.denominator - 1)) == 0;
}

void swing_mark_straight(const Expander *expander, const Scope *scope, const Step *step,
                         TimeCursor *from, TimeCursor *to) {
    to->is_straight = false;
    if (scope->settings.swing.denominator == 2) {
        return;
    }
    if (step->length->kind == LENGTH_WHOLES && is_binary(step->length->amount) &&
        scope->scale.numerator == scope->scale.denominator) {
        from->is_straight = from->is_straight && !is_binary(from->position);
        return;
    }
    Fraction heard = swing_position(expander, scope, from);
    to->is_straight = fraction_is_valid(heard) && fraction_compare(heard, from->position) == 0;
}
