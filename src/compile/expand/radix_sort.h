/* A stable sort for the score's long lists of large items. Comparing such items all over memory is
 * slow, so they are first put in order by a number, without comparisons. */
#ifndef COMPILE_EXPAND_RADIX_SORT_H
#define COMPILE_EXPAND_RADIX_SORT_H

#include <stdint.h>

#include "base/arena.h"

enum {
    SORT_INDEX_BITS = 24,
    SORT_RANK_BITS = 64 - SORT_INDEX_BITS
};

typedef struct SortOrder {
    size_t item_bytes;
    uint64_t (*rank)(const void *item); /* below 2^SORT_RANK_BITS */
    /* For items of one rank, or NULL. Takes pointers to pointers to them, and must order equal
     * items by their addresses. */
    int (*compare)(const void *left, const void *right);
} SortOrder;

/* For fewer than 2^SORT_INDEX_BITS items. `new_indexes`, unless NULL, receives each item's new
 * index by its old one. */
void sort_items(Arena *arena, void *items, size_t count, const SortOrder *order,
                uint32_t *new_indexes);

#endif
