/* The text as the scanner sees it: ASCII in lower case, with typographic spaces, dashes, arrows
 * and accidentals in their plain forms. Only the letters of other scripts stay as they are. */
#ifndef SYNTAX_NORMALIZE_H
#define SYNTAX_NORMALIZE_H

#include "source/source.h"

/* What stands in for a character with no meaning, and for a curly quotation mark. */
#define NORMALIZED_UNKNOWN "\x01"
#define NORMALIZED_CURLY_QUOTE "\x02"

/* This byte of the normalized text, and those after it, are at this offset in the source. */
typedef struct OffsetMapping {
    uint32_t at;
    Offset offset;
} OffsetMapping;

typedef struct NormalizedText {
    Text text; /* ends with two NULs, as flex wants */
    VECTOR(OffsetMapping) mappings;
    size_t last_mapping; /* the one used last */
} NormalizedText;

NormalizedText normalize_text(Arena *arena, const Source *source);
/* The source of the bytes from `start` up to `end`. Calls must go forwards in the text. */
Span normalized_mapped_span(NormalizedText *normalized, size_t start, size_t end);

/* The same, and quick for a text of ASCII. */
static inline Span normalized_span(NormalizedText *normalized, size_t start, size_t end) {
    Offset origin = normalized->mappings.items->offset;
    return normalized->mappings.count == 1 ? (Span){origin + (Offset)start, origin + (Offset)end}
                                           : normalized_mapped_span(normalized, start, end);
}

#endif
