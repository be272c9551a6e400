/* Reading a file whole. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include <stdbool.h>

#include "base/text.h"

/* A descriptor to read, which is closed when the arena is freed; or -1, with errno set. */
int file_open(Arena *arena, const char *path);
/* Fills `contents`, which starts empty, and returns 0 or an errno value (EISDIR for a folder).
 * It stops one byte past `max_bytes`, so a file that is too long can still be recognised. */
int file_read(const char *path, size_t max_bytes, Text *contents);

/* Whether both paths lead to one regular file, by whatever links. */
bool file_is_same(const char *a, const char *b);

#endif
