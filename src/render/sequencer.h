/* Plays the groups, on as many threads as are asked for, and hands out their blocks in order. */
#ifndef RENDER_SEQUENCER_H
#define RENDER_SEQUENCER_H

#include "render/mix.h"
#include "render/schedule.h"

typedef struct Sequencer Sequencer;

/* Starts no thread yet, so that the arena may still give up. */
Sequencer *sequencer_new(Arena *arena, const Score *score, const Kernels *kernels,
                         const Schedule *schedule, uint32_t threads);
void sequencer_start(Sequencer *sequencer);
void sequencer_stop(Sequencer *sequencer);

/* The next block of the schedule, which lasts until the next call. */
const Mix *sequencer_next(Sequencer *sequencer);

#endif
