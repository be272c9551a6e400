/* The values of notes, numbers, lengths and strings, from text that the scanner has matched. */
#ifndef SYNTAX_LITERAL_H
#define SYNTAX_LITERAL_H

#include "source/reporter.h"
#include "syntax/tree.h"

/* Plain text that does not end with a NUL. */
typedef struct StringView {
    const char *start, *end;
} StringView;

static inline size_t view_length(StringView slice) {
    return (size_t)(slice.end - slice.start);
}

void literal_note(Node *node, StringView text);
void literal_number(Node *node, StringView text);
/* `text` starts with the colon. `unit` is one that followed it after a space, or UNIT_NONE. A bad
 * length is reported and becomes NODE_BROKEN. */
void literal_length(Node *node, StringView text, UnitId unit, Reporter *reporter);
/* From the source itself, since a string keeps its case and its typography. */
void literal_string(Node *node, const Source *source, Arena *arena);

#endif
