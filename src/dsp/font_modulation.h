/* A layer's modulation envelope and LFOs, which move its pitch and its cutoff. */
#ifndef DSP_FONT_MODULATION_H
#define DSP_FONT_MODULATION_H

#include "dsp/tone_block.h"

enum {
    FONT_KNOT_FRAMES = RESAMPLE_RUN_FRAMES,
    /* With that at the block's end, in whole vectors. */
    FONT_KNOTS = TONE_BLOCK_FRAMES / FONT_KNOT_FRAMES + MAX_LANES
};
_Static_assert((int)FONT_KNOT_FRAMES == (int)FILTER_KNOT_FRAMES, "pitch and cutoff share knots");

/* Fills in the first `count` of FONT_KNOTS, and clears the rest. False if nothing moves. */
bool font_modulate(const ToneBlock *block, const Depths *depths, double *octaves, size_t count);

#endif
