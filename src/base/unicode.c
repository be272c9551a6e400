#include "base/unicode.h"

#include <utf8proc.h>

size_t unicode_decode(const char *bytes, size_t size, CodePoint *code) {
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)bytes, (utf8proc_ssize_t)size, code);
    return length > 0 ? (size_t)length : 0;
}

size_t unicode_encode(CodePoint code, char bytes[UTF8_MAX_BYTES]) {
    return (size_t)utf8proc_encode_char(code, (uint8_t *)bytes);
}

UnicodeClass unicode_class(CodePoint code) {
    utf8proc_category_t category = utf8proc_category(code);
    switch (category) {
    case UTF8PROC_CATEGORY_MN:
        return UNICODE_ACCENT;
    case UTF8PROC_CATEGORY_ZS:
        return UNICODE_SPACE;
    case UTF8PROC_CATEGORY_PD:
        return UNICODE_DASH;
    case UTF8PROC_CATEGORY_CF:
        return UNICODE_FORMAT;
    default:
        return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NL ? UNICODE_LETTER
                                                                                    : UNICODE_OTHER;
    }
}

uint32_t unicode_width(CodePoint code) {
    return (uint32_t)utf8proc_charwidth(code);
}

static const char *normalize(Arena *arena, const char *bytes, size_t length,
                             utf8proc_option_t options) {
    const uint8_t *input = (const uint8_t *)bytes;
    options |= UTF8PROC_COMPOSE | UTF8PROC_STABLE;
    utf8proc_ssize_t count =
        length <= UNICODE_MAX_NORMALIZED_BYTES
            ? utf8proc_decompose(input, (utf8proc_ssize_t)length, NULL, 0, options)
            : -1;
    if (count <= 0) {
        return arena_copy_string(arena, bytes, length);
    }
    CodePoint *codes = ARENA_ARRAY(arena, CodePoint, (size_t)count + 1);
    utf8proc_decompose(input, (utf8proc_ssize_t)length, codes, count, options);
    utf8proc_reencode(codes, count, options);
    return (const char *)codes;
}

const char *unicode_compose(Arena *arena, const char *bytes, size_t length) {
    return normalize(arena, bytes, length, UTF8PROC_COMPOSE);
}

const char *unicode_fold(Arena *arena, const char *bytes, size_t length) {
    return normalize(arena, bytes, length, UTF8PROC_CASEFOLD);
}
