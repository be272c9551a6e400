/* Plays the groups, on as many threads as are asked for, and hands out their blocks in order. */
#ifndef RENDER_WORKER_POOL_H
#define RENDER_WORKER_POOL_H

#include "render/mix.h"
#include "render/schedule.h"

typedef struct WorkerPool WorkerPool;

/* Starts no thread yet, so that a failed allocation leaves none running. */
WorkerPool *worker_pool_new(Arena *arena, const Score *score, const Kernels *kernels,
                            const Schedule *schedule, uint32_t threads);
void worker_pool_start(WorkerPool *pool);
void worker_pool_stop(WorkerPool *pool);

/* The next block of the schedule, which lasts through the next call. */
Mix *worker_pool_next(WorkerPool *pool);

#endif
