/* The steady state of a loop whose tails last many passes, found without playing those passes.
 *
 * The tones are played once, and the buses are summed modulo the loop's length, as in a circular
 * convolution. The echo of that periodic signal has a closed form. */
#ifndef RENDER_FOLDED_LOOP_H
#define RENDER_FOLDED_LOOP_H

#include "render/worker_pool.h"

typedef struct FoldedLoop FoldedLoop;

FoldedLoop *folded_loop_new(Arena *arena, const Master *master, const Schedule *schedule);
/* Takes every block of the schedule from the pool, and adds the echo to the left and right buses.
 * False if that was cancelled. */
bool folded_loop_fill(FoldedLoop *loop, WorkerPool *pool, Progress progress);
/* The next block of the endless loop, which lasts through the next call. */
Mix *folded_loop_next(FoldedLoop *loop);

#endif
