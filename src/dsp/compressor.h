/* A feed-forward peak compressor with a hard knee. Both channels get the same gain. */
#ifndef DSP_COMPRESSOR_H
#define DSP_COMPRESSOR_H

#include "dsp/channels.h"
#include "dsp/kernels.h"

typedef struct Compressor Compressor;

Compressor *compressor_new(Arena *arena, const Master *master);
void compressor_run(Compressor *compressor, const Kernels *kernels, const Channels *block);

#endif
