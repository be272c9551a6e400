#ifndef CLI_HEAP_H
#define CLI_HEAP_H

/* Tunes the allocator for a short run. It does nothing but on Linux with glibc. */
void heap_prepare(void);

#endif
