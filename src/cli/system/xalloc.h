/* The command's own allocations. When memory runs out, it says so and exits. */
#ifndef CLI_SYSTEM_XALLOC_H
#define CLI_SYSTEM_XALLOC_H

#include <stdarg.h>

/* Returns `pointer`, unless it is NULL. */
void *require_memory(void *pointer) __attribute__((returns_nonnull));
/* Like sprintf and vsprintf, into a new string that the caller frees. */
char *string_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *string_format_list(const char *format, va_list list)
    __attribute__((format(printf, 1, 0), returns_nonnull));

#endif
