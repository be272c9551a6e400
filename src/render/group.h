/* The sequencer, which starts and ends tones on time. Tones are dealt by pitch into a fixed number
 * of groups, and are added to the mix by group and then by start. A block may thus pass from one
 * thread to another between any two groups, and the samples stay the same. */
#ifndef RENDER_GROUP_H
#define RENDER_GROUP_H

#include "render/player.h"
#include "render/schedule.h"

enum {
    GROUP_COUNT = 8
};

typedef struct Group Group;

/* Fills `groups` with GROUP_COUNT, ready for the block at the schedule's first frame. */
void groups_new(Arena *arena, const Score *score, const Schedule *schedule, const NoteCache *notes,
                size_t oscillators, Group **groups);
/* Adds the block at `block_frame` of so many groups to the mix. Blocks come in order. */
void groups_play(Group *const *groups, size_t count, const ThreadScratch *scratch,
                 Frame block_frame, Mix *mix);

#endif
