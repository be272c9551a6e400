/* The master chain: the worker pool's buses, through echo and reverb, the compressor and `peaks`.
 */
#ifndef RENDER_CHAIN_H
#define RENDER_CHAIN_H

#include "dsp/channels.h"
#include "render/worker_pool.h"

typedef struct Chain Chain;

/* `normal_peak` is the peak of the whole, for `peaks normalize`; 0 leaves the level alone. */
Chain *chain_new(Arena *arena, const Master *master, const Kernels *kernels,
                 const Schedule *schedule, WorkerPool *pool, bool is_stem, float normal_peak);

/* The next block, before `peaks`, and its highest magnitude. The chain reads a block ahead for the
 * limiter, so the first that it gives is the silence before the schedule's first frame. */
const Channels *chain_pull(Chain *chain, float *peak);
/* Applies `peaks` to that block. */
void chain_finish(Chain *chain);

#endif
