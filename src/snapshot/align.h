/* Lining up two sequences with the fewest insertions, removals and replacements. */
#ifndef SNAPSHOT_ALIGN_H
#define SNAPSHOT_ALIGN_H

#include <stdint.h>

#include "base/arena.h"

#define NO_PARTNER SIZE_MAX

typedef struct Keys {
    const uint64_t *items;
    size_t count;
} Keys;

/* For each old key, the index of the equal fresh key that it became, or NO_PARTNER. Partners are in
 * rising order. Sequences of one length stay side by side unless sliding halves the edits. Beyond a
 * thousand edits, only what two unequal lengths share at their ends is matched. */
size_t *align_keys(Arena *arena, Keys old, Keys actual);

#endif
