/* What a name may hold. Two spellings are one name if unicode_fold makes them equal. */
#ifndef SYNTAX_NAME_H
#define SYNTAX_NAME_H

#include <stdbool.h>

#include "base/interner.h"
#include "base/unicode.h"

enum {
    NAME_MAX_BYTES = 255
};

/* A name's number in the compilation's Interner. */
typedef uint32_t NameId;
#define NO_NAME INTERNER_ABSENT

/* Whether a character may stand in a name: a letter, an accent, a digit or `_`. */
bool name_is_letter(CodePoint code);

/* NULL past the last one. */
const char *name_reserved_word(size_t index);
bool name_is_reserved(const char *folded);

static inline const char *name_text(const Interner *names, NameId name) {
    return names->entries.items[name].bytes;
}

#endif
