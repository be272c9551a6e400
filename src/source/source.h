/* The texts of one compilation, and places in them. */
#ifndef SOURCE_SOURCE_H
#define SOURCE_SOURCE_H

#include <stdbool.h>

#include "base/text.h"
#include "base/vector.h"
#include "score/score.h"

/* A zeroed span is no place. */
typedef struct Span {
    Offset start, end;
} Span;

typedef struct Source {
    const char *name;
    Text text; /* decoded */
    Offset start;
    Span included_at;
    PlaceIndex places;
} Source;

typedef struct Sources {
    Arena *arena;
    VECTOR(const Source *) all;
} Sources;

/* `file` is what its places give as their index into Score.files. */
const Source *sources_add(Sources *sources, const char *name, Text text, uint32_t file,
                          Span included_at);
const Source *sources_find(const Sources *sources, Offset offset);

static inline const char *source_at(const Source *source, Offset offset) {
    return source->text.bytes + (offset - source->start);
}

/* The text from an offset to the end of its source. */
static inline const char *sources_at(const Sources *sources, Offset offset) {
    return source_at(sources_find(sources, offset), offset);
}

Offset source_line_end(const Source *source, Offset offset);

/* The text of a span for use in a message, cut short if it is long. */
typedef struct Quote {
    char text[64];
} Quote;

Quote sources_quote(const Sources *sources, Span span);

typedef struct Excerpt {
    const char *text;
    uint32_t caret_offset, caret_width; /* in terminal cells */
} Excerpt;

Excerpt source_excerpt(const Source *source, Span span, Arena *arena);

#endif
