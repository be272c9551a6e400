/* The last pass: sorts the notes and tones into a Score. */
#ifndef COMPILE_EXPAND_ASSEMBLE_H
#define COMPILE_EXPAND_ASSEMBLE_H

#include "compile/expand/expander.h"

/* Fills the notes, tones, points, sounds, keys and voices. */
void assemble_events(Expander *expander, Score *score);

#endif
