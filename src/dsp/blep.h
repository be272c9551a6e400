/* Band-limiting: a shape is drawn by its plain formula, and each of its steps and corners then
 * gets the difference between a low-passed one and a sharp one. The cost is by the edge, not by the
 * frame. */
#ifndef DSP_BLEP_H
#define DSP_BLEP_H

#include "dsp/block.h"

enum {
    BLEP_TAPS = 2 * BLEP_REACH,
    BLEP_POSITIONS = 16,
    BLEP_TERMS = 4
};

/* For an edge that lies (position + u) / BLEP_POSITIONS frames before tap BLEP_REACH, each tap is a
 * cubic in u, lowest power first. */
typedef struct BlepTable {
    float terms[BLEP_POSITIONS][BLEP_TERMS][BLEP_TAPS];
} BlepTable;

typedef struct BlepTables {
    BlepTable step;  /* for a rise of 1 */
    BlepTable blamp; /* for a slope that grows by 1 a frame */
} BlepTables;

const BlepTables *blep_tables_new(Arena *arena, uint32_t rate_hz);

#endif
