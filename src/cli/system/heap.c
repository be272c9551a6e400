/* For madvise. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "cli/system/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined __GLIBC__ && defined MADV_HUGEPAGE

#include <malloc.h>

enum {
    HUGE_PAGE_BYTES = 2 * 1024 * 1024,
    HEAP_BYTES = 8 * HUGE_PAGE_BYTES,
    USUAL_TOP_PAD = 128 * 1024
};

/* Never freed, so that later blocks start in the first whole huge page. */
static char *volatile first_block, *volatile padding;

void heap_use_huge_pages(void) {
    /* Larger blocks get a mapping of their own. */
    if (!mallopt(M_MMAP_THRESHOLD, HUGE_PAGE_BYTES)) {
        return;
    }
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    mallopt(M_TOP_PAD, HEAP_BYTES);
    first_block = malloc(1);
    mallopt(M_TOP_PAD, USUAL_TOP_PAD);
    size_t lead = -(uintptr_t)first_block % HUGE_PAGE_BYTES;
    if (first_block &&
        madvise(first_block + lead, HEAP_BYTES - HUGE_PAGE_BYTES, MADV_HUGEPAGE) == 0) {
        padding = malloc(lead);
    }
}

#else

void heap_use_huge_pages(void) {
}

#endif
