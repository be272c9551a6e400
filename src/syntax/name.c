#include "syntax/name.h"

#include <string.h>
#include <utf8proc.h>

enum {
    /* Putting accents in order takes quadratic time. */
    MAX_COMPOSED_BYTES = 4096
};

static const char *const RESERVED_WORDS[] = {"voice",  "pattern", "instrument", "repeat", "ending",
                                             "tuplet", "include", "master",     "use"};

bool name_is_letter(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return code == '_' || (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NL);
}

static const char *normalize(Arena *arena, const char *bytes, size_t length,
                             utf8proc_option_t options) {
    const uint8_t *input = (const uint8_t *)bytes;
    options |= UTF8PROC_COMPOSE | UTF8PROC_STABLE;
    utf8proc_ssize_t count =
        length <= MAX_COMPOSED_BYTES
            ? utf8proc_decompose(input, (utf8proc_ssize_t)length, NULL, 0, options)
            : -1;
    if (count <= 0) {
        return arena_copy_string(arena, bytes, length);
    }
    int32_t *codes = ARENA_ARRAY(arena, int32_t, (size_t)count + 1);
    utf8proc_decompose(input, (utf8proc_ssize_t)length, codes, count, options);
    utf8proc_reencode(codes, count, options);
    return (const char *)codes;
}

const char *name_fold(Arena *arena, const char *bytes, size_t length) {
    return normalize(arena, bytes, length, UTF8PROC_CASEFOLD);
}

const char *name_compose(Arena *arena, const char *bytes, size_t length) {
    return normalize(arena, bytes, length, UTF8PROC_COMPOSE);
}

const char *name_reserved_word(size_t index) {
    return index < ARRAY_COUNT(RESERVED_WORDS) ? RESERVED_WORDS[index] : NULL;
}

bool name_is_reserved(const char *folded) {
    for (size_t i = 0; i < ARRAY_COUNT(RESERVED_WORDS); i++) {
        if (strcmp(folded, RESERVED_WORDS[i]) == 0) {
            return true;
        }
    }
    return false;
}
