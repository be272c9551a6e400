/* The text as the scanner sees it: ASCII in lower case, with typographic spaces, dashes, arrows
 * and accidentals in their plain forms. Only the letters of other scripts stay as they are. */
#ifndef SYNTAX_PLAIN_H
#define SYNTAX_PLAIN_H

#include "source/source.h"

/* What stands in for a character with no meaning, and for a curly quotation mark. */
#define PLAIN_UNKNOWN "\x01"
#define PLAIN_CURLY_QUOTE "\x02"

/* From this byte of the plain text on, it keeps pace with the source from this offset. */
typedef struct Shift {
    uint32_t at;
    Offset offset;
} Shift;

typedef struct Plain {
    Text text; /* ends with two NULs, as flex wants */
    VECTOR(Shift) shifts;
    size_t shift; /* the one used last */
} Plain;

Plain plain_make(Arena *arena, const Source *source);
/* The source of the plain bytes from `start` up to `end`. Calls must go forwards in the text. */
Span plain_span(Plain *plain, size_t start, size_t end);

#endif
