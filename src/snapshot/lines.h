/* A snapshot's text as lines, however a checkout or an editor has spaced and ended them. */
#ifndef SNAPSHOT_LINES_H
#define SNAPSHOT_LINES_H

#include <stdint.h>

#include "base/vector.h"

typedef struct TextLine {
    const char *text; /* its words, with one space between each two */
    uint32_t number;
} TextLine;

typedef VECTOR(TextLine) TextLines;

/* Leaves out the blank ones. */
TextLines lines_split(Arena *arena, const char *bytes, size_t size);

#endif
