/* Keys, and the frequencies and names of pitches. */
#ifndef COMPILE_PITCH_H
#define COMPILE_PITCH_H

#include "compile/program.h"

/* Sharps in the major key on a natural letter: -1 for f, 0 for c, up to 5 for b. */
int pitch_letter_sharps(int8_t letter);
int8_t pitch_key_accidental(Key key, int8_t letter);

/* What the place that plays a pitch does to it. */
typedef struct Intonation {
    double transpose_semitones, tuning_hz;
} Intonation;

double pitch_hz(const Pitch *pitch, Intonation intonation);
/* Adds the name of what sounds. A note keeps its spelling unless it is transposed to another, which
 * takes flats in a flat key and sharps in any other. */
void pitch_add_name(Text *name, const Pitch *pitch, Intonation intonation, Key key);

#endif
