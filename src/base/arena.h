/* Memory that is freed all at once. Allocation never returns NULL: when memory runs out, control
 * jumps to the recovery point, so only a public entry point has to deal with it:
 *
 *     Arena *arena = arena_new();
 *     if (!arena) ...
 *     if (setjmp(*arena_recovery(arena))) { arena_free(arena); return log_out_of_memory(log); }
 */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <setjmp.h>
#include <stddef.h>

typedef struct Arena Arena;

/* NULL if memory is short. */
Arena *arena_new(void);
/* Shares the parent's recovery point and is freed with it, unless it is freed sooner. */
Arena *arena_new_child(Arena *parent);
void arena_free(Arena *arena);

/* Calls the function when the arena is freed, so that a file is closed on every path. */
void arena_on_free(Arena *arena, void (*function)(void *resource), void *resource);

jmp_buf *arena_recovery(Arena *arena);
/* For when a library's own allocation has failed. */
_Noreturn void arena_give_up(Arena *arena);

/* Zeroed, and aligned for any scalar type. */
void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
/* Zeroed, and in cache lines of its own, which suits every vector width and keeps threads apart. */
void *arena_allocate_aligned(Arena *arena, size_t count, size_t size)
    __attribute__((returns_nonnull));
/* Like realloc. `block` is NULL or came from this function and this arena. */
void *arena_resize(Arena *arena, void *block, size_t count, size_t size)
    __attribute__((returns_nonnull));
/* Copies `length` bytes and ends them with a NUL. */
char *arena_copy_string(Arena *arena, const char *bytes, size_t length);

#define ARENA_NEW(arena, Type) ((Type *)arena_allocate(arena, 1, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate(arena, count, sizeof(Type)))
#define ARENA_ALIGNED(arena, Type, count)                                                          \
    ((Type *)arena_allocate_aligned(arena, count, sizeof(Type)))

#endif
