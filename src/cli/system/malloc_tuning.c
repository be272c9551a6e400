/* For madvise. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "cli/system/malloc_tuning.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined __GLIBC__ && defined MADV_HUGEPAGE

#include <malloc.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    HEAP_BYTES = 16 << 20
};

/* Touching fresh pages is half of the time that a score takes to compile, above all in a virtual
 * machine. So the start of the heap is grown once, kept, and given huge pages, which it takes up
 * only as they are touched. */
void malloc_tune(void) {
    mallopt(M_MMAP_THRESHOLD, HEAP_BYTES + HUGE_PAGE_BYTES);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    char *heap = malloc(HEAP_BYTES);
    if (heap) {
        madvise(heap + -(uintptr_t)heap % HUGE_PAGE_BYTES, HEAP_BYTES - HUGE_PAGE_BYTES,
                MADV_HUGEPAGE);
    }
    free(heap);
    /* Beyond that, a large block gets its own mapping, where it can grow without being copied. */
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE_BYTES / 2);
}

#else

void malloc_tune(void) {
}

#endif
