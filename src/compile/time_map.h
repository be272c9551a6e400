/* The timeline, made from the marks that the layout has placed. */
#ifndef COMPILE_TIME_MAP_H
#define COMPILE_TIME_MAP_H

#include "compile/layout.h"

typedef struct TempoOrigin {
    Fraction tempo; /* exact; for a ramp, the one that it is heading for */
    Span span;
} TempoOrigin;

typedef struct TimeMap {
    Timeline timeline;
    const TempoOrigin *origins; /* one for each tempo mark */
    Reporter *reporter;
    bool is_doubtful; /* an earlier error may have moved things, so their places go unquestioned */
    Fraction trusted_to; /* if so, bar checks still mean something up to here; or invalid */
} TimeMap;

/* The timeline's lists go into `lasting`. */
TimeMap time_map_make(Arena *arena, Arena *lasting, const Layout *layout, Reporter *reporter,
                      bool is_doubtful);

/* Where a length that starts at `position` ends. `scale` is that of the tuplets around it. A clock
 * length that the tempo would bend is reported. Invalid if the end cannot be held. */
Fraction time_map_end(const TimeMap *map, Fraction position, const Length *length, Fraction scale,
                      Span span);

#endif
