/* The score language's words for pitches, lengths, levels and marks. */
#ifndef MIDI_IMPORT_TEXT_WORDS_H
#define MIDI_IMPORT_TEXT_WORDS_H

#include "midi/import/model.h"

enum {
    NOTATION_SILENT = -400 /* quarters of a decibel, and below */
};

/* The octave and key that the parser will assume for the next note. */
typedef struct ImportSpelling {
    int octave; /* or -1 */
    ImportKey key;
} ImportSpelling;

static inline void clear_text(Text *text) {
    text->length = 0;
    text_add(text, "");
}

/* The note, raised by `cents`. */
void notation_pitch(Text *text, ImportSpelling *spelling, const PlayedNote *note, int cents);
/* A built-in, or else a name that notation_drum_definition gives. */
void notation_drum(Text *text, uint8_t kit, uint8_t key);
/* A line, or nothing for a built-in. */
void notation_drum_definition(Text *text, uint8_t kit, uint8_t key);
/* With its colon. In a sum, the shorter value leads if `is_upbeat`. */
void notation_length(Text *text, SubTick length, SubTick whole, bool is_upbeat);
/* As a fraction of a whole note. */
void notation_span(Text *text, SubTick length, SubTick whole);

/* These write a whole setting. */
void notation_key(Text *text, const ImportKey *key);
void notation_tempo(Text *text, const ImportTempo *tempo);
void notation_volume(Text *text, int quarter_db);
void notation_vibrato(Text *text, ImportVibrato vibrato);
void notation_pan(Text *text, int hundredths);

#endif
