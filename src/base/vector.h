/* Growing arrays in an arena. A zeroed vector is empty. */
#ifndef BASE_VECTOR_H
#define BASE_VECTOR_H

#include "base/arena.h"

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type cannot take them */             \
        size_t count, capacity;                                                                    \
    }

static inline void *vector_reserve(Arena *arena, void *items, size_t *capacity, size_t wanted,
                                   size_t item_size) {
    if (items && wanted <= *capacity) {
        return items;
    }
    size_t grown = wanted + wanted / 2 + 4;
    items = arena_resize(arena, items, grown, item_size);
    *capacity = grown;
    return items;
}

/* Makes room for `wanted` items in all. Pointers into the vector may go stale. */
#define VECTOR_RESERVE(arena, vector, wanted)                                                      \
    ((vector)->items = vector_reserve(arena, (vector)->items, &(vector)->capacity, wanted,         \
                                      sizeof *(vector)->items))

/* The item must not read or change the vector itself. */
#define VECTOR_PUSH(arena, vector, ...)                                                            \
    (VECTOR_RESERVE(arena, vector, (vector)->count + 1),                                           \
     (void)((vector)->items[(vector)->count++] = (__VA_ARGS__)))

/* Empties it, and gives its memory back. */
#define VECTOR_RELEASE(arena, vector)                                                              \
    ((vector)->items = arena_resize(arena, (vector)->items, 0, 0),                                 \
     (vector)->count = (vector)->capacity = 0)

#define VECTOR_LAST(vector) ((vector)->items[(vector)->count - 1])

#define ARRAY_COUNT(array) (sizeof(array) / sizeof *(array))

#endif
