/* Band-limiting: a shape is drawn by its plain formula, and each of its steps and corners then
 * gets the difference between a low-passed one and a sharp one. The cost is by the edge, not by the
 * frame. */
#ifndef DSP_EDGES_H
#define DSP_EDGES_H

#include "dsp/block.h"

enum {
    EDGE_TAPS = 2 * EDGE_REACH,
    EDGE_POSITIONS = 16,
    EDGE_TERMS = 4
};

/* For an edge that lies (position + u) / EDGE_POSITIONS frames before tap EDGE_REACH, each tap is a
 * cubic in u, lowest power first. */
typedef struct EdgeTable {
    float terms[EDGE_POSITIONS][EDGE_TERMS][EDGE_TAPS];
} EdgeTable;

typedef struct EdgeTables {
    EdgeTable step;   /* for a rise of 1 */
    EdgeTable corner; /* for a slope that grows by 1 a frame */
} EdgeTables;

const EdgeTables *edge_tables_new(Arena *arena, uint32_t rate_hz);

#endif
