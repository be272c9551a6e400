/* The last pass: puts what was performed in order, as a Score. */
#ifndef COMPILE_ASSEMBLE_H
#define COMPILE_ASSEMBLE_H

#include "compile/performer.h"

/* Fills the notes, tones, points, sounds, keys and voices. */
void assemble_events(Performer *performer, Score *score);

#endif
