/* Text as people save it, turned into valid UTF-8 whose lines end with \n. */
#ifndef SOURCE_DECODE_H
#define SOURCE_DECODE_H

#include "base/text.h"
#include "base/unicode.h"

/* Takes UTF-8, UTF-16 of either order (both with or without a byte-order mark), UTF-32 with one,
 * and Windows-1252. */
Text decode_text(Arena *arena, const char *bytes, size_t size);

/* The character at `*at` in decoded text. Moves `*at` past it. */
CodePoint decode_next(const Text *text, size_t *at);

#endif
