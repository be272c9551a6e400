/* Keys, and the frequencies and names of pitches. */
#ifndef COMPILE_PITCH_H
#define COMPILE_PITCH_H

#include "compile/program.h"
#include "syntax/tree.h"

/* Sharps in the major key on a natural letter: -1 for f, 0 for c, up to 5 for b. */
int pitch_letter_sharps(int8_t letter);
int8_t pitch_key_accidental(Key key, int8_t letter);

/* For a PITCH_NOTE: the MIDI key, without its cents. */
int pitch_key(const Pitch *pitch);
/* Moves a PITCH_NOTE by octaves to one of the twelve keys from `lowest_key` up. */
void pitch_move_into(Pitch *pitch, int lowest_key);
/* For a note or a frequency. */
void pitch_add_octaves(Pitch *pitch, int octaves);
/* The note that is so many letters above a PITCH_NOTE, with no accidental. */
Pitch pitch_add_letters(Pitch pitch, int letters);

enum {
    BASS_LOWEST_KEY = 40, /* e2 */
    ROOT_LOWEST_KEY = 53, /* f3 */
    CLOSE_LOWEST_KEY = 55 /* g3 */
};

/* What the place that plays a pitch does to it. */
typedef struct Intonation {
    double transpose_semitones, tuning_hz;
} Intonation;

double pitch_hz(const Pitch *pitch, Intonation intonation);
/* Adds the name of what sounds. A note keeps its spelling unless it is transposed to another, which
 * takes flats in a flat key and sharps in any other. */
void pitch_add_name(Text *name, const Pitch *pitch, Intonation intonation, Key key);

#endif
