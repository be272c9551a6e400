#include "syntax/name.h"

#include <string.h>
static const char *const RESERVED_WORDS[] = {"voice",  "pattern", "instrument", "repeat", "ending",
                                             "tuplet", "include", "master",     "use"};

bool name_is_letter(CodePoint code) {
    return code == '_' || unicode_class(code) <= UNICODE_ACCENT;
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
