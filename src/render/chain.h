/* The master chain: the mixed buses, through echo and reverb, the compressor, `fade`, `loudness`
 * and `peaks`. */
#ifndef RENDER_CHAIN_H
#define RENDER_CHAIN_H

#include "dsp/channels.h"
#include "render/mix.h"

typedef struct Chain Chain;

/* The measuring pass's blocks from the start of the file, as they were before `loudness`. With
 * them, the second pass need not render again. */
typedef struct KeptAudio {
    Arena *arena; /* that holds all this */
    float *samples;
    Frame frames, filled_frames;
    float compressor_input_peak;
} KeptAudio;

/* What the measuring pass found in the whole. 0 leaves the level alone. */
typedef struct MeasuredLevel {
    float peak;          /* for `peaks normalize` */
    float loudness_gain; /* for `loudness` */
    KeptAudio *kept;     /* or NULL; the chain fills it if it is empty, and else plays it */
} MeasuredLevel;

static inline bool level_replays(MeasuredLevel level) {
    return level.kept && level.kept->filled_frames > 0;
}

Chain *chain_new(Arena *arena, const Score *score, const Kernels *kernels, const Schedule *schedule,
                 bool is_stem, MeasuredLevel level);

/* Takes the next mix, or NULL if it replays, and returns a block before `peaks`, and its highest
 * magnitude. The chain holds one block back for the limiter, so the first that it gives is the
 * silence before the schedule's first frame. It works in place, so the mix must last through the
 * next call, and until the block which that returns has been read. */
const Channels *chain_pull(Chain *chain, Mix *mix, float *peak);
/* Applies `peaks` to that block. */
void chain_finish(Chain *chain);
/* The highest magnitude that has gone into the compressor, or 0 if there is none. */
float chain_compressor_input_peak(const Chain *chain);

#endif
