#include "base/interner.h"

#include <string.h>
#include <xxhash.h>

static uint32_t *find_slot(const Interner *interner, Interned key) {
    for (size_t at = key.hash;; at++) {
        uint32_t *slot = &interner->slots[at & (interner->slot_count - 1)];
        if (*slot == INTERNER_ABSENT) {
            return slot;
        }
        const Interned *entry = &interner->entries.items[*slot];
        if (entry->hash == key.hash && entry->length == key.length &&
            memcmp(entry->bytes, key.bytes, key.length) == 0) {
            return slot;
        }
    }
}

static Interned make_key(const void *bytes, size_t length) {
    return (Interned){bytes, (uint32_t)length, (uint32_t)XXH3_64bits(bytes, length)};
}

static void grow(Interner *interner) {
    interner->slot_count = interner->slot_count ? 2 * interner->slot_count : 64;
    interner->slots =
        arena_resize(interner->arena, interner->slots, interner->slot_count, sizeof(uint32_t));
    memset(interner->slots, 0xFF, interner->slot_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < interner->entries.count; i++) {
        *find_slot(interner, interner->entries.items[i]) = i;
    }
}

uint32_t interner_add(Interner *interner, const void *bytes, size_t length) {
    if (2 * interner->entries.count >= interner->slot_count) {
        grow(interner);
    }
    Interned key = make_key(bytes, length);
    uint32_t *slot = find_slot(interner, key);
    if (*slot == INTERNER_ABSENT) {
        key.bytes = arena_copy_string(interner->arena, bytes, length);
        *slot = (uint32_t)interner->entries.count;
        VECTOR_PUSH(interner->arena, &interner->entries, key);
    }
    return *slot;
}

uint32_t interner_find(const Interner *interner, const void *bytes, size_t length) {
    return interner->slot_count ? *find_slot(interner, make_key(bytes, length)) : INTERNER_ABSENT;
}
