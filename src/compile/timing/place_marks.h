/* The second pass: finds where each tempo and metre mark falls, and so the timeline that all the
 * voices share. */
#ifndef COMPILE_TIMING_PLACE_MARKS_H
#define COMPILE_TIMING_PLACE_MARKS_H

#include "compile/defaults.h"
#include "compile/refusals.h"

typedef struct PlacedMark {
    const Step *step;
    Span played_at; /* of the innermost pattern, if any */
    Fraction position;
    Fraction value;     /* the mark's own, or for `tempo resume` the tempo that it goes back to */
    Fraction scale;     /* of the tuplets around it */
    Fraction ramp_from; /* a tempo set just before it at the same position, or invalid */
    bool is_overridden; /* by a later one at the same position */
    size_t conflict;    /* another that stands at its position in a voice beside it, or 0 */
} PlacedMark;

typedef struct PlacedMarks {
    VECTOR(PlacedMark) marks; /* in order of position, after an unused one at index 0 */
    Fraction length;
    Span last_note; /* the one that ends latest */
} PlacedMarks;

/* False if it has met a limit, which is reported. */
bool place_marks(Arena *arena, const Program *program, uint32_t rate_hz, Reporter *reporter,
                 PlacedMarks *placed_marks);

/* Likewise for the first steps of a score, if no voice group is open at their end: nothing that
 * follows can then make them shorter. */
bool place_marks_check_duration(Arena *parent, Step *steps, Reporter *reporter);

static inline Fraction wholes_in_tuplet(Fraction wholes, Fraction scale) {
    return scale.numerator == 1 && scale.denominator == 1 ? wholes
                                                          : fraction_multiply(wholes, scale);
}

static inline Fraction wholes_from_seconds(Fraction seconds, Fraction quarters_per_minute) {
    return fraction_multiply(fraction_multiply(seconds, (Fraction){1, 240}), quarters_per_minute);
}

#endif
