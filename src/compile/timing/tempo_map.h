/* The timeline, made from the placed marks. */
#ifndef COMPILE_TIMING_TEMPO_MAP_H
#define COMPILE_TIMING_TEMPO_MAP_H

#include "compile/timing/place_marks.h"
#include "compile/timing/tempo_list.h"

/* A `fade` that counts. It keeps its position, since fermatas may still move its frame. */
typedef struct FadeMark {
    Fraction start, end; /* the end of a ramp in bars or note values, or else the start */
    double seconds;      /* of a ramp with a clock length */
    Fraction from, to;   /* `from` is invalid if it starts from the present level */
} FadeMark;

typedef struct TempoMap {
    Timeline timeline;
    TempoList written; /* as the score marks them, which clock lengths go by */
    TempoList played;  /* slowed by the fermatas; the timeline's */
    VECTOR(FadeMark) fades;
    uint32_t rate_hz;
    Reporter *reporter;
    bool positions_unreliable; /* an earlier error may have moved things, so no place is an error */
    Fraction trusted_to;       /* if so, bar checks still mean something up to here; or invalid */
} TempoMap;

/* The caller has set the fields from `rate_hz` on, and the arenas of `written`. */
void tempo_map_build(TempoMap *map, const PlacedMarks *placed_marks);
void tempo_map_set_played(TempoMap *map, TempoList played);

/* Where a length that starts at `position` ends. `scale` is that of the tuplets around it. A clock
 * length that the tempo would bend is reported. Invalid if the end overflows. */
Fraction tempo_map_end(const TempoMap *map, Fraction position, const Length *length, Fraction scale,
                       Span span);
/* The position so many seconds later under any tempo: exact under a steady one, or else rounded. */
Fraction tempo_map_after(const TempoMap *map, Fraction position, Fraction seconds);
/* The position at a time, rounded to a small part of a frame. */
Fraction tempo_map_position_at(const TempoMap *map, double seconds);

#endif
