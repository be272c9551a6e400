/* A feedback delay network of 16 lines behind a diffuser. Nothing in it is modulated, so a loop's
 * passes match and stems sum to the mix. */
#ifndef DSP_REVERB_H
#define DSP_REVERB_H

#include "dsp/kernels.h"
#include "score/master.h"

/* For MasterKernels.reverberate. Undamped, it returns as much power as it is given. */
ReverbNetwork *reverb_new(Arena *arena, const Master *master);

#endif
