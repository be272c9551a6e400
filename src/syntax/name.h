/* What a name may hold, and when two spellings are the same name. */
#ifndef SYNTAX_NAME_H
#define SYNTAX_NAME_H

#include <stdbool.h>

#include "base/interner.h"

enum {
    NAME_MAX_BYTES = 255
};

/* A name's number in the compilation's Interner. */
typedef uint32_t NameId;
#define NO_NAME INTERNER_ABSENT

/* Whether a character may stand in a name: a letter, an accent, a digit or `_`. */
bool name_is_letter(int32_t code);
/* Case-folded and composed. Invalid UTF-8 comes back unchanged. */
const char *name_fold(Arena *arena, const char *bytes, size_t length);
/* Composed, with its case kept. */
const char *name_compose(Arena *arena, const char *bytes, size_t length);

/* NULL past the last one. */
const char *name_reserved_word(size_t index);
bool name_is_reserved(const char *folded);

static inline const char *name_text(const Interner *names, NameId name) {
    return names->entries.items[name].bytes;
}

#endif
