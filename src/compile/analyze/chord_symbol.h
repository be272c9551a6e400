/* Chord symbols such as "Am7" and "G13(b9)/B". */
#ifndef COMPILE_ANALYZE_CHORD_SYMBOL_H
#define COMPILE_ANALYZE_CHORD_SYMBOL_H

#include "compile/program.h"

enum {
    CHORD_SYMBOL_MAX_PITCHES = 20
};

/* Fills zeroed pitches from the bottom up, in root position. "N.C." has none. */
bool chord_symbol_parse(const char *text, Pitch *pitches, uint32_t *count);
bool chord_symbol_is_valid(const char *text);
/* Adds a help line for a text that is no chord symbol. */
void chord_symbol_advise(const char *text, Text *help);

#endif
