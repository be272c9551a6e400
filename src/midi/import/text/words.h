/* The score language's words for pitches, lengths, levels and marks. */
#ifndef MIDI_IMPORT_TEXT_WORDS_H
#define MIDI_IMPORT_TEXT_WORDS_H

#include "midi/import/model.h"

enum {
    NOTATION_SILENT_DB = -100 /* and below */
};

/* What a reader of the score carries from one note to the next. */
typedef struct Spelling {
    int octave; /* or -1 */
    Key key;
} Spelling;

/* The note, raised by `cents`. */
void notation_pitch(Text *text, Spelling *spelling, const PlayedNote *note, int cents);
/* With its colon. In a sum, the shorter value leads if `is_upbeat`. */
void notation_length(Text *text, Pulse length, Pulse whole, bool is_upbeat);
/* As a fraction of a whole note. */
void notation_span(Text *text, Pulse length, Pulse whole);

/* These write a whole setting. */
void notation_key(Text *text, const Key *key);
void notation_tempo(Text *text, const Tempo *tempo);
void notation_volume(Text *text, int db);
void notation_pan(Text *text, int hundredths);

#endif
