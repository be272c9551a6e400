/* Tunes the C library's heap, which is the command's business and not the library's. */
#ifndef CLI_SYSTEM_HEAP_H
#define CLI_SYSTEM_HEAP_H

/* Puts the first megabytes of the heap on huge pages, where the system has them. That saves about
 * a thousand page faults, which in a virtual machine can be a fifth of a render. */
void heap_use_huge_pages(void);

#endif
