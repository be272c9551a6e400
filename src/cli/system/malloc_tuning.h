#ifndef CLI_SYSTEM_MALLOC_TUNING_H
#define CLI_SYSTEM_MALLOC_TUNING_H

/* Tunes the allocator for a short run. It does nothing but on Linux with glibc. */
void malloc_tune(void);

#endif
