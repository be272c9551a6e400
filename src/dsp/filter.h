/* A tone's resonant filter, with its envelope and tracking. */
#ifndef DSP_FILTER_H
#define DSP_FILTER_H

#include "dsp/tone_block.h"

/* `state` is cleared on a tone's first block. */
void filter_apply(const ToneBlock *block, FilterState *state, ScaledBuffer *signal);

/* The same, along cutoffs that the caller has found. */
void filter_run(const ToneBlock *block, const FilterSweep *sweep, FilterState *state,
                ScaledBuffer *signal);
/* Adds the tone's `cutoff`, in octaves, every FILTER_KNOT_FRAMES from `age`. */
void filter_add_cutoff_curve(const ToneBlock *block, Frame age, float *cutoffs, size_t count);

#endif
