/* Bar lines: finding them, checking them, and swinging the beats between them. Each function gives
 * an invalid fraction for a position that overflows. */
#ifndef COMPILE_BARS_H
#define COMPILE_BARS_H

#include "compile/program.h"
#include "source/reporter.h"

/* A pickup counts as the end of a full bar, which would start before the music. */
typedef struct Bar {
    int64_t number;
    Fraction start, length;
    Fraction offset; /* of the position that it was found by */
} Bar;

Bar bars_find(const Timeline *timeline, Fraction position);
/* The same share into the bar that is so many bars on. */
Fraction bars_add(const Timeline *timeline, Fraction position, Fraction count);
/* Where a position is heard, when the first eighth of each quarter takes `share` of it. */
Fraction bars_swing(const Timeline *timeline, Fraction position, Fraction share);

/* What earlier bar checks have found in a line of music. */
typedef struct BarCheckState {
    Fraction drift;      /* how late the line runs against the bar lines */
    Fraction last_check; /* the position of the last one, less the drift */
} BarCheckState;

typedef struct BarCheck {
    const Step *step;
    Fraction position;
    Fraction scale; /* of the tuplets around it */
    const char *voice;
} BarCheck;

void bars_check(const Timeline *timeline, BarCheck check, BarCheckState *state, Reporter *reporter);
/* "3/8", or "2/1". */
Quote bars_quote_length(Fraction length);

#endif
