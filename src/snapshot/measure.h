/* The audio part of a snapshot: the mix and each voice, fingerprinted bar by bar. */
#ifndef SNAPSHOT_MEASURE_H
#define SNAPSHOT_MEASURE_H

#include "snapshot/snapshot.h"

/* Completes a snapshot that has its notes. */
scorec_status measure_sound(Arena *arena, const Score *score, const RenderPlan *plan,
                            Snapshot *snapshot, scorec_log *log);

#endif
