/* A tone's resonant filter, with its envelope and tracking. */
#ifndef DSP_FILTER_H
#define DSP_FILTER_H

#include "dsp/slice.h"

/* `state` is cleared on a tone's first slice. */
void filter_apply(const Slice *slice, FilterState *state, Signal *signal);

#endif
