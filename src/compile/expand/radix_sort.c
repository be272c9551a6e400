#include "compile/expand/radix_sort.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"

enum {
    DIGIT_BITS = 10,
    DIGITS = 1 << DIGIT_BITS
};

/* An item's rank, above its index. */
typedef uint64_t Entry;

static size_t index_of(Entry entry) {
    return entry & ((1U << SORT_INDEX_BITS) - 1);
}

/* A radix sort, lowest digit first. Returns whichever array the result is in. */
static Entry *sort_by_rank(Entry *entries, Entry *spare, size_t count, Entry highest) {
    for (int shift = SORT_INDEX_BITS; shift < 64 && highest >> shift; shift += DIGIT_BITS) {
        uint32_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[(entries[i] >> shift) % DIGITS + 1]++;
        }
        for (size_t digit = 1; digit < DIGITS; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (size_t i = 0; i < count; i++) {
            spare[starts[(entries[i] >> shift) % DIGITS]++] = entries[i];
        }
        Entry *sorted = spare;
        spare = entries;
        entries = sorted;
    }
    return entries;
}

static void sort_within_ranks(Arena *arena, const char *items, Entry *entries, size_t count,
                              const SortOrder *order) {
    VECTOR(const char *) peers = {0};
    for (size_t first = 0; first < count; first += peers.count) {
        Entry rank = entries[first] >> SORT_INDEX_BITS;
        bool is_sorted = true;
        peers.count = 0;
        for (size_t i = first; i < count && entries[i] >> SORT_INDEX_BITS == rank; i++) {
            VECTOR_PUSH(arena, &peers, items + index_of(entries[i]) * order->item_bytes);
            const char **last = &VECTOR_LAST(&peers);
            is_sorted = is_sorted && (i == first || order->compare(last - 1, last) < 0);
        }
        if (!is_sorted) {
            qsort(peers.items, peers.count, sizeof *peers.items, order->compare);
            for (size_t i = 0; i < peers.count; i++) {
                entries[first + i] = (size_t)(peers.items[i] - items) / order->item_bytes;
            }
        }
    }
}

/* In place, by following each cycle, since a copy would double the memory. */
static void move_items(Arena *arena, char *items, Entry *entries, size_t count, size_t item_bytes) {
    char *spare = arena_allocate(arena, 1, item_bytes);
    for (size_t first = 0; first < count; first++) {
        if (index_of(entries[first]) == first) {
            continue;
        }
        memcpy(spare, items + first * item_bytes, item_bytes);
        for (size_t hole = first, filler = count; filler != first; hole = filler) {
            filler = index_of(entries[hole]);
            entries[hole] = hole;
            memcpy(items + hole * item_bytes, filler == first ? spare : items + filler * item_bytes,
                   item_bytes);
        }
    }
}

void sort_items(Arena *arena, void *items, size_t count, const SortOrder *order,
                uint32_t *new_indexes) {
    Arena *scratch = arena_new_child(arena);
    Entry *entries = ARENA_ARRAY(scratch, Entry, count), highest = 0;
    bool is_sorted = true;
    for (size_t i = 0; i < count; i++) {
        entries[i] = order->rank((char *)items + i * order->item_bytes) << SORT_INDEX_BITS | i;
        is_sorted = is_sorted && entries[i] >= highest;
        highest = entries[i] > highest ? entries[i] : highest;
    }
    if (!is_sorted) {
        entries = sort_by_rank(entries, ARENA_ARRAY(scratch, Entry, count), count, highest);
    }
    if (order->compare) {
        sort_within_ranks(scratch, items, entries, count, order);
    }
    for (size_t i = 0; new_indexes && i < count; i++) {
        new_indexes[index_of(entries[i])] = (uint32_t)i;
    }
    move_items(scratch, items, entries, count, order->item_bytes);
    arena_free(scratch);
}
