/* Finished samples to the bytes that a file holds. */
#ifndef RENDER_PCM_H
#define RENDER_PCM_H

#include "dsp/kernels.h"
#include "render/renderer.h"

enum {
    PCM_MAX_SAMPLES = BLOCK_FRAMES * MASTER_MAX_CHANNELS + MAX_LANES /* with the slack */
};

/* Up to a block of interleaved frames, which are followed by slack. `first_frame` is the place of
 * the first in the file, on which the dither depends. */
void pcm_pack(const Master *master, const Kernels *kernels, ByteOrder order, Frame first_frame,
              const float *samples, size_t frames, uint8_t *bytes);

#endif
