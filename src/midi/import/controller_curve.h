/* A controller's value over time: as the steps in a file, or as the few lines that a score needs.
 */
#ifndef MIDI_IMPORT_CONTROLLER_CURVE_H
#define MIDI_IMPORT_CONTROLLER_CURVE_H

#include "base/vector.h"
#include "midi/import/quantize.h"

typedef struct TracePoint {
    Pulse at;
    double value;
} TracePoint;

/* In order of time, and never empty. Of two points in one place, the second holds there. */
typedef VECTOR(TracePoint) Trace;

typedef struct TraceFit {
    Pulse from, to;
    Pulse whole;
    double tolerance;
} TraceFit;

/* Adds a step, unless it changes nothing. */
void trace_set(Arena *arena, Trace *steps, Pulse at, double value);
/* Replaces `lines` with points that, joined by lines, follow the steps in [from, to). */
void trace_fit(Arena *arena, const Trace *steps, TraceFit fit, Trace *lines);

/* The value of fitted lines at a place, and just before it. */
double trace_value(const Trace *lines, Pulse at);
double trace_value_before(const Trace *lines, Pulse at);
/* The place of the first point after `at`, or INT64_MAX. */
Pulse trace_next(const Trace *lines, Pulse at);

#endif
