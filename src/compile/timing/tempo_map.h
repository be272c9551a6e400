/* The timeline, made from the placed marks. */
#ifndef COMPILE_TIMING_TEMPO_MAP_H
#define COMPILE_TIMING_TEMPO_MAP_H

#include "compile/timing/place_marks.h"

typedef struct TempoOrigin {
    Fraction tempo; /* exact; for a ramp, the one that it is heading for */
    Span span;
} TempoOrigin;

typedef struct TempoMap {
    Timeline timeline;
    const TempoOrigin *origins; /* one for each tempo mark */
    Reporter *reporter;
    bool positions_unreliable; /* an earlier error may have moved things, so no place is an error */
    Fraction trusted_to;       /* if so, bar checks still mean something up to here; or invalid */
} TempoMap;

/* The timeline's lists go into `score_arena`. */
TempoMap tempo_map_make(Arena *arena, Arena *score_arena, const PlacedMarks *placed_marks,
                        Reporter *reporter, bool positions_unreliable);

/* Where a length that starts at `position` ends. `scale` is that of the tuplets around it. A clock
 * length that the tempo would bend is reported. Invalid if the end overflows. */
Fraction tempo_map_end(const TempoMap *map, Fraction position, const Length *length, Fraction scale,
                       Span span);

#endif
