/* Builds the curves of a tone, a note at a time. */
#ifndef COMPILE_CURVE_H
#define COMPILE_CURVE_H

#include "base/vector.h"
#include "score/score.h"

enum {
    CURVE_CACHE_SIZE = 1024
};

/* A curve that is still growing. */
typedef struct Line {
    VECTOR(CurvePoint) points;
    bool is_geometric; /* its points are joined evenly in semitones */
} Line;

/* All the points of a score. */
typedef struct CurveStore {
    Arena *arena;
    VECTOR(CurvePoint) points;
    Curve steady[CURVE_CACHE_SIZE]; /* recent curves of one point, by a hash of the value */
} CurveStore;

double curve_value(const CurvePoint *points, size_t count, Frame frame, bool is_geometric);
/* Goes on along `course`, which starts where the line ends or later. If the two do not meet, the
 * line takes `blend_frames` to join it, or as many as the course has. */
void line_follow(Arena *arena, Line *line, const CurvePoint *course, size_t count,
                 Frame blend_frames);
/* Stores the line up to a frame, after which its value holds, and empties it. */
Curve line_finish(Arena *arena, Line *line, Frame last_frame, CurveStore *store);

#endif
