/* Gives each distinct run of bytes a number, counting from 0, and keeps one copy of it. Start one
 * with `Interner interner = {.arena = arena}`. */
#ifndef BASE_INTERNER_H
#define BASE_INTERNER_H

#include <stdint.h>

#include "base/vector.h"

#define INTERNER_ABSENT UINT32_MAX

typedef struct Interned {
    const void *bytes; /* aligned for any type, and followed by a NUL */
    uint32_t length, hash;
} Interned;

typedef struct Interner {
    Arena *arena;
    VECTOR(Interned) entries;
    uint32_t *slots; /* each a number or INTERNER_ABSENT */
    size_t slot_count;
} Interner;

uint32_t interner_add(Interner *interner, const void *bytes, size_t length);
/* The number, or INTERNER_ABSENT. */
uint32_t interner_find(const Interner *interner, const void *bytes, size_t length);

#endif
