/* Builds the curves of a tone, a note at a time. */
#ifndef COMPILE_EXPAND_CURVE_BUILDER_H
#define COMPILE_EXPAND_CURVE_BUILDER_H

#include "base/vector.h"
#include "score/score.h"

enum {
    CURVE_CACHE_SIZE = 1024
};

/* A curve that is still growing. */
typedef struct CurveBuilder {
    VECTOR(CurvePoint) points;
    bool is_geometric; /* its points are joined evenly in semitones */
} CurveBuilder;

/* All the points of a score. */
typedef struct CurveStore {
    Arena *arena;
    VECTOR(CurvePoint) points;
    Curve steady[CURVE_CACHE_SIZE]; /* recent curves of one point, by a hash of the value */
} CurveStore;

double curve_value(const CurvePoint *points, size_t count, Frame frame, bool is_geometric);
/* Appends breakpoints that start where the curve ends or later. A jump between the two becomes a
 * ramp of `blend_frames`, or of as many as the breakpoints span. */
void curve_builder_append(Arena *arena, CurveBuilder *builder, const CurvePoint *breakpoints,
                          size_t count, Frame blend_frames);
/* Stores the curve up to a frame, after which its value holds, and empties it. */
Curve curve_builder_finish(Arena *arena, CurveBuilder *builder, Frame last_frame,
                           CurveStore *store);

#endif
