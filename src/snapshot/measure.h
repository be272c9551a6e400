/* The sounding half of a snapshot: the mix and each voice, rendered and fingerprinted by the bar.
 */
#ifndef SNAPSHOT_MEASURE_H
#define SNAPSHOT_MEASURE_H

#include "snapshot/snapshot.h"

/* Completes a snapshot that has its notes. */
scorec_status measure_sound(Arena *arena, const Score *score, const RenderPlan *plan,
                            Snapshot *snapshot, scorec_log *log);

#endif
