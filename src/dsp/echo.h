/* A delay with feedback, for one channel. */
#ifndef DSP_ECHO_H
#define DSP_ECHO_H

#include "dsp/kernels.h"
#include "score/master.h"

typedef struct Echo Echo;

Echo *echo_new(Arena *arena, const Master *master);
/* Adds the repeats of a block of input to `out`. */
void echo_run(Echo *echo, const Kernels *kernels, const float *input, float *out);

#endif
