/* In place of base/unicode.c. The browser has the tables. */
#include "base/unicode.h"

#include <stdlib.h>
#include <string.h>

#include "host.h"

/* By the length of a sequence: its least code, and the marker in its first byte. */
static const uint32_t LEAST_CODES[] = {0, 0, 0x80, 0x800, 0x10000};
static const uint8_t LEAD_MARKERS[] = {0, 0, 0xC0, 0xE0, 0xF0};

size_t unicode_decode(const char *bytes, size_t size, CodePoint *code) {
    uint8_t lead = size ? (uint8_t)bytes[0] : 0x80;
    size_t length = lead < 0x80 ? 1 : lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length == 0 || length > size) {
        return 0;
    }
    uint32_t value = lead - LEAD_MARKERS[length];
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3F);
    }
    *code = (CodePoint)value;
    return value >= LEAST_CODES[length] && unicode_is_scalar(value) ? length : 0;
}

size_t unicode_encode(CodePoint code, char bytes[UTF8_MAX_BYTES]) {
    size_t length = UTF8_MAX_BYTES;
    while ((uint32_t)code < LEAST_CODES[length]) {
        length--;
    }
    for (size_t i = length - 1; i > 0; i--, code >>= 6) {
        bytes[i] = (char)(0x80 | (code & 0x3F));
    }
    bytes[0] = (char)(LEAD_MARKERS[length] | code);
    return length;
}

UnicodeClass unicode_class(CodePoint code) {
    return (UnicodeClass)host_unicode_class(code);
}

/* The page has no terminal, and underlines by columns. */
uint32_t unicode_width(CodePoint code) {
    return code < 0x80 || unicode_class(code) != UNICODE_ACCENT;
}

static const char *normalize(Arena *arena, const char *bytes, size_t length, bool folds_case) {
    char *normal =
        length <= UNICODE_MAX_NORMALIZED_BYTES ? host_normalize(bytes, length, folds_case) : NULL;
    const char *copy = normal ? arena_copy_string(arena, normal, strlen(normal))
                              : arena_copy_string(arena, bytes, length);
    free(normal);
    return copy;
}

const char *unicode_compose(Arena *arena, const char *bytes, size_t length) {
    return normalize(arena, bytes, length, false);
}

const char *unicode_fold(Arena *arena, const char *bytes, size_t length) {
    return normalize(arena, bytes, length, true);
}
