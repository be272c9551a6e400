/* The engine mixes in blocks that start at multiples of BLOCK_FRAMES from the start of the audio,
 * whatever the caller asks for. A tone's source is made in blocks of its own, counted from its
 * start, so its samples depend on its age alone. The sizes here shape the rounding, so changing one
 * changes samples. */
#ifndef DSP_BLOCK_H
#define DSP_BLOCK_H

#include <stddef.h>
#include <stdint.h>

#include "base/arena.h"

enum {
    BLOCK_FRAMES = 2048,
    TONE_BLOCK_FRAMES = 2048,
    MAX_LANES = 16,    /* floats in the widest vector */
    STRIP_FRAMES = 64, /* kernels step some curves a strip at a time, whatever the width */
    BLEP_REACH = 32,   /* frames that a BLEP residual covers on each side */
    /* Kernels run past the ends of their buffers, at most by this much. */
    BLOCK_SLACK_BEFORE = 2 * BLEP_REACH,
    BLOCK_SLACK_AFTER = 16 * MAX_LANES,
    BLOCK_STRIDE = BLOCK_SLACK_BEFORE + BLOCK_FRAMES + BLOCK_SLACK_AFTER
};

/* Room for `count` blocks of one signal each, BLOCK_STRIDE apart. */
static inline float *blocks_new(Arena *arena, size_t count) {
    return ARENA_ALIGNED(arena, float, count *BLOCK_STRIDE) + BLOCK_SLACK_BEFORE;
}

/* A place in a cycle, in units of 2^-64. Sums of these are exact, so a phase cannot drift. */
typedef uint64_t Phase;
/* Its upper half, which is what the kernels keep for each frame. */
typedef uint32_t LanePhase;

#define LANE_QUARTER_CYCLE 0x40000000U
#define LANE_HALF_CYCLE 0x80000000U

/* Drops the whole cycles. For |cycles| < 2^51. */
static inline Phase phase_from_cycles(double cycles) {
    double fraction = cycles - ((cycles + 0x1.8p52) - 0x1.8p52);
    return (Phase)(int64_t)(fraction * 0x1p63) << 1;
}

static inline LanePhase phase_for_lane(Phase phase) {
    return (LanePhase)(phase >> 32);
}

/* Frames through which a frequency is steady, or changes along a line. */
typedef struct PitchRun {
    uint32_t first, frames; /* with a chirp, at most STRIP_FRAMES */
    double step;            /* cycles a frame, on the first frame */
    double chirp;           /* how much that grows each frame */
} PitchRun;

#endif
