/* All that scorec needs of Unicode. A port with no utf8proc replaces unicode.c alone. */
#ifndef BASE_UNICODE_H
#define BASE_UNICODE_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

typedef int32_t CodePoint;

enum {
    REPLACEMENT_CHARACTER = 0xFFFD,
    UTF8_MAX_BYTES = 4,
    /* Longer text is not normalized, since putting accents in order takes quadratic time. */
    UNICODE_MAX_NORMALIZED_BYTES = 4096
};

#define REPLACEMENT_UTF8 "\xEF\xBF\xBD"

/* General categories, as far as they are told apart here. */
typedef enum UnicodeClass {
    UNICODE_LETTER, /* with digits and spacing marks */
    UNICODE_ACCENT, /* a non-spacing mark */
    UNICODE_SPACE,
    UNICODE_DASH,
    UNICODE_FORMAT, /* invisible, such as a soft hyphen */
    UNICODE_OTHER
} UnicodeClass;

/* The length of the UTF-8 sequence that starts `size` bytes, or 0 if it is invalid. */
size_t unicode_decode(const char *bytes, size_t size, CodePoint *code);
/* Returns the length. */
size_t unicode_encode(CodePoint code, char bytes[UTF8_MAX_BYTES]);

UnicodeClass unicode_class(CodePoint code);
/* In terminal cells. */
uint32_t unicode_width(CodePoint code);

/* Normalization form C. Invalid UTF-8 comes back unchanged. */
const char *unicode_compose(Arena *arena, const char *bytes, size_t length);
/* The same, case-folded. */
const char *unicode_fold(Arena *arena, const char *bytes, size_t length);

static inline bool unicode_is_scalar(uint32_t code) {
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/* False for controls, noncharacters, and whatever breaks or reorders a line. */
static inline bool unicode_is_printable(CodePoint code) {
    return code >= 0x20 && (code < 0x7F || code >= 0xA0) && (code < 0x2028 || code > 0x202E) &&
           (code < 0x2066 || code > 0x2069) && code != 0xFFFE && code != 0xFFFF;
}

#endif
