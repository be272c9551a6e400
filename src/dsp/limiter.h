/* A look-ahead limiter. Its sums are integers and its memory is finite, so away from an overload
 * the gain is exactly 1, and a render may start anywhere. */
#ifndef DSP_LIMITER_H
#define DSP_LIMITER_H

#include "dsp/channels.h"
#include "dsp/kernels.h"
#include "score/timeline.h"

typedef struct Limiter Limiter;

Limiter *limiter_new(Arena *arena, const Master *master);
/* How far back the gain of a frame can look. */
Frame limiter_memory_frames(uint32_t rate_hz);
/* Limits `block`, looking into `next`; `peak` is the highest magnitude in the two. The first block
 * it is given must be silent. */
void limiter_run(Limiter *limiter, const Kernels *kernels, const Channels *block,
                 const Channels *next, float peak);

#endif
