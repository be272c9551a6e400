/* For madvise. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "base/arena.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The sanitizer sees overruns only of blocks from malloc. */
#if defined __linux__ && defined MADV_HUGEPAGE && !defined __SANITIZE_ADDRESS__
#define HAS_HUGE_PAGES
#endif

enum {
    PAGE_BYTES = 32768,
    LARGE_BYTES = PAGE_BYTES / 8,
    CACHE_LINE_BYTES = 64,
    HUGE_PAGE_BYTES = 2 * 1024 * 1024
};

/* The header of each block from malloc. Blocks form a ring, so that one can move. */
typedef struct ArenaBlock {
    alignas(max_align_t) struct ArenaBlock *previous;
    struct ArenaBlock *next;
} ArenaBlock;

typedef struct Cleanup {
    void (*function)(void *resource);
    void *resource;
    struct Cleanup *next;
} Cleanup;

/* A block from mmap. */
typedef struct Mapping {
    char *start;
    size_t bytes;
    struct Mapping *next;
} Mapping;

struct Arena {
    ArenaBlock ring;
    Mapping *mappings;
    Cleanup *cleanups;
    char *spare;
    size_t spare_bytes;
    Arena *parent, *first_child, *next_sibling;
    jmp_buf recovery;
};

Arena *arena_new(void) {
    Arena *arena = calloc(1, sizeof *arena);
    if (arena) {
        arena->ring = (ArenaBlock){&arena->ring, &arena->ring};
    }
    return arena;
}

Arena *arena_new_child(Arena *parent) {
    Arena *child = arena_new();
    if (!child) {
        arena_give_up(parent);
    }
    child->parent = parent;
    child->next_sibling = parent->first_child;
    parent->first_child = child;
    return child;
}

static void free_tree(Arena *arena) {
    for (Arena *child = arena->first_child, *next; child; child = next) {
        next = child->next_sibling;
        free_tree(child);
    }
    for (const Cleanup *cleanup = arena->cleanups; cleanup; cleanup = cleanup->next) {
        cleanup->function(cleanup->resource);
    }
    for (const Mapping *mapping = arena->mappings; mapping; mapping = mapping->next) {
        munmap(mapping->start, mapping->bytes);
    }
    for (ArenaBlock *block = arena->ring.next, *next; block != &arena->ring; block = next) {
        next = block->next;
        free(block);
    }
    free(arena);
}

void arena_free(Arena *arena) {
    if (!arena) {
        return;
    }
    if (arena->parent) {
        Arena **link = &arena->parent->first_child;
        while (*link != arena) {
            link = &(*link)->next_sibling;
        }
        *link = arena->next_sibling;
    }
    free_tree(arena);
}

void arena_on_free(Arena *arena, void (*function)(void *resource), void *resource) {
    Cleanup *cleanup = ARENA_NEW(arena, Cleanup);
    *cleanup = (Cleanup){function, resource, arena->cleanups};
    arena->cleanups = cleanup;
}

jmp_buf *arena_recovery(Arena *arena) {
    return arena->parent ? arena_recovery(arena->parent) : &arena->recovery;
}

void arena_give_up(Arena *arena) {
    longjmp(*arena_recovery(arena), 1);
}

static size_t total_bytes(Arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4) {
        arena_give_up(arena);
    }
    return bytes;
}

/* Takes a block from the C library, which may have failed, and links it in between its neighbours.
 */
static void *link_block(Arena *arena, ArenaBlock *block, bool is_new) {
    if (!block) {
        arena_give_up(arena);
    }
    if (is_new) {
        *block = (ArenaBlock){&arena->ring, arena->ring.next};
    }
    block->previous->next = block;
    block->next->previous = block;
    return block + 1;
}

#ifdef HAS_HUGE_PAGES
/* Unlike calloc, this never clears a block ahead of the threads that first touch it. The block
 * fills out its last huge page if it uses a quarter of that. */
static void *map_huge_block(Arena *arena, size_t bytes) {
    size_t rest = -bytes % HUGE_PAGE_BYTES;
    bytes += rest < HUGE_PAGE_BYTES / 4 * 3 ? rest : 0;
    Mapping *mapping = ARENA_NEW(arena, Mapping);
    mapping->bytes = bytes + HUGE_PAGE_BYTES;
    mapping->start =
        mmap(NULL, mapping->bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping->start == MAP_FAILED) {
        arena_give_up(arena);
    }
    mapping->next = arena->mappings;
    arena->mappings = mapping;
    char *block = mapping->start + -(uintptr_t)mapping->start % HUGE_PAGE_BYTES;
    madvise(block, bytes, MADV_HUGEPAGE);
    return block;
}
#endif

/* A large block is first touched in a few page faults, in place of thousands. */
static ArenaBlock *ask_for_huge_pages(ArenaBlock *block, size_t bytes) {
#ifdef HAS_HUGE_PAGES
    if (block && bytes >= HUGE_PAGE_BYTES) {
        /* From the start of its page, so that the mapping stays in one piece. */
        size_t lead = (uintptr_t)block % 4096;
        madvise((char *)block - lead, lead + bytes, MADV_HUGEPAGE);
    }
#endif
    (void)bytes;
    return block;
}

static void *add_zeroed_block(Arena *arena, size_t bytes) {
#ifdef HAS_HUGE_PAGES
    if (bytes >= HUGE_PAGE_BYTES) {
        return map_huge_block(arena, bytes);
    }
#endif
    return link_block(arena, calloc(1, sizeof(ArenaBlock) + bytes), true);
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    size_t bytes = total_bytes(arena, count, size);
#ifdef __SANITIZE_ADDRESS__
    /* A block each, so that the sanitizer sees every overrun. */
    const size_t large_bytes = 1;
#else
    const size_t large_bytes = LARGE_BYTES;
#endif
    if (bytes >= large_bytes) {
        return add_zeroed_block(arena, bytes);
    }
    bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!arena->spare || bytes > arena->spare_bytes) {
        arena->spare_bytes = PAGE_BYTES;
        arena->spare = add_zeroed_block(arena, arena->spare_bytes);
    }
    char *result = arena->spare;
    arena->spare += bytes;
    arena->spare_bytes -= bytes;
    return result;
}

void *arena_allocate_aligned(Arena *arena, size_t count, size_t size) {
    char *start =
        arena_allocate(arena, total_bytes(arena, count, size) + 2 * (size_t)CACHE_LINE_BYTES, 1);
    return start + -(uintptr_t)start % CACHE_LINE_BYTES;
}

void *arena_resize(Arena *arena, void *block, size_t count, size_t size) {
    size_t bytes = sizeof(ArenaBlock) + total_bytes(arena, count, size);
    ArenaBlock *moved = realloc(block ? (ArenaBlock *)block - 1 : NULL, bytes);
    return link_block(arena, ask_for_huge_pages(moved, bytes), !block);
}

char *arena_copy_string(Arena *arena, const char *bytes, size_t length) {
    char *copy = arena_allocate(arena, length + 1, 1);
    return length ? memcpy(copy, bytes, length) : copy;
}
