/* The sequencer, which starts and ends tones on time. Tones are dealt by pitch into a fixed number
 * of groups. Each group is mixed in order on its own, and the groups are summed in pairs, then
 * pairs of pairs. So any thread may take any branch of that tree, and the samples stay the same. */
#ifndef RENDER_GROUP_H
#define RENDER_GROUP_H

#include "render/player.h"
#include "render/schedule.h"

enum {
    GROUP_LEVELS = 2,
    GROUP_COUNT = 1 << GROUP_LEVELS
};

typedef struct Group Group;

/* Fills `groups` with GROUP_COUNT, ready for the block at the schedule's first frame. */
void groups_new(Arena *arena, const Score *score, const Schedule *schedule, size_t oscillators,
                Group **groups);
/* Replaces the mix with the next block of a branch of `count` groups, a power of two. It needs a
 * spare mix for each level. */
void groups_play(Group *const *groups, size_t count, const ThreadScratch *scratch, Mix *mix,
                 Mix *spares);

#endif
