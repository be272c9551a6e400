/* A tone's resonant filter, with its envelope and tracking. */
#ifndef DSP_FILTER_H
#define DSP_FILTER_H

#include "dsp/tone_block.h"

/* `state` is cleared on a tone's first block. */
void filter_apply(const ToneBlock *block, FilterState *state, ScaledBuffer *signal);

#endif
