/* Sequence alignment by edit distance: the fewest insertions, removals and replacements. */
#ifndef SNAPSHOT_ALIGN_H
#define SNAPSHOT_ALIGN_H

#include <stdint.h>

#include "base/arena.h"

#define NO_PARTNER SIZE_MAX

typedef struct Keys {
    const uint64_t *items;
    size_t count;
} Keys;

/* For each old key, the index of the equal actual key that it matches, or NO_PARTNER. Matches are
 * in rising order. Sequences of equal length are matched index by index, unless aligning them
 * halves the edits. Past 1,000 edits, sequences of unequal length match only in their common prefix
 * and suffix. */
size_t *align_keys(Arena *arena, Keys old, Keys actual);

#endif
