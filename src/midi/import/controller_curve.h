/* A controller's value over time: as the steps in a file, or simplified to straight lines. */
#ifndef MIDI_IMPORT_CONTROLLER_CURVE_H
#define MIDI_IMPORT_CONTROLLER_CURVE_H

#include "base/vector.h"
#include "midi/import/quantize.h"

typedef struct ControllerPoint {
    SubTick at;
    double value;
} ControllerPoint;

/* In order of time, and never empty. Of two points in one place, the second holds there. */
typedef VECTOR(ControllerPoint) ControllerCurve;

typedef enum ControllerKind {
    CURVE_BEND,
    CURVE_LEVEL,
    CURVE_PAN
} ControllerKind;

typedef struct ControllerFit {
    SubTick from, to;
    SubTick whole;
    double tolerance;
    ControllerKind kind;
} ControllerFit;

/* Adds a step, unless it changes nothing. */
void controller_set(Arena *arena, ControllerCurve *steps, SubTick at, double value);
/* Replaces `lines` with points that, joined by lines, follow the steps in [from, to). */
void controller_fit(Arena *arena, const ControllerCurve *steps, ControllerFit fit,
                    ControllerCurve *lines);

/* Replaces `lines` with the few points of `path` that stay within the tolerance of it. */
void controller_simplify(Arena *arena, const ControllerCurve *path, double tolerance,
                         ControllerCurve *lines);
/* Whether two values are clearly apart: levels by a decibel, and others by twice the tolerance. */
bool controller_differs(ControllerFit fit, double a, double b);

/* The value of fitted lines at a place, and just before it. */
double controller_value(const ControllerCurve *lines, SubTick at);
double controller_value_before(const ControllerCurve *lines, SubTick at);
/* The place of the first point after `at`, or INT64_MAX. */
SubTick controller_next(const ControllerCurve *lines, SubTick at);

#endif
