/* The tones are dealt into a fixed number of groups by their keys. Each group is mixed in order on
 * its own, and then the groups are summed in order, so any thread may take any group and the
 * samples stay the same. */
#ifndef RENDER_GROUP_H
#define RENDER_GROUP_H

#include "render/player.h"
#include "render/schedule.h"

enum {
    GROUP_COUNT = 8
};

typedef struct Group Group;

/* Fills `groups` with GROUP_COUNT, ready for the block at the schedule's first frame. */
void groups_new(Arena *arena, const Score *score, const Schedule *schedule, size_t oscillators,
                Group **groups);
/* Replaces the mix with the group's next block. */
void group_play(Group *group, const Desk *desk, Mix *mix);

#endif
