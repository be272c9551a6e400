/* Lines and columns, which are found only when they are wanted. */
#ifndef SCORE_PLACE_H
#define SCORE_PLACE_H

#include <stdint.h>

#include "base/text.h"

/* The texts of a score stand one after another on a line of offsets that starts at 1. */
typedef uint32_t Offset;

typedef struct SourcePlace {
    uint32_t file; /* an index into `Score.files` */
    uint32_t line, column;
} SourcePlace;

typedef struct PlaceIndex {
    const char *bytes; /* UTF-8 */
    Offset start;
    const SourcePlace *checkpoints; /* at regular steps through the text */
} PlaceIndex;

/* It lives in the text's arena. */
PlaceIndex place_index_make(const Text *text, Offset start, uint32_t file);
/* A column counts characters. A tab is one, and so is a letter with its accents. */
SourcePlace place_index_find(const PlaceIndex *index, Offset offset);

#endif
