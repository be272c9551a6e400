/* The text in a MIDI file, whose encoding is never stated. */
#ifndef MIDI_SMF_TEXT_ENCODING_H
#define MIDI_SMF_TEXT_ENCODING_H

#include "midi/smf/reader.h"

/* The name of the regional encoding that the file's names read best in, or NULL if they are in
 * Unicode or Windows-1252, or read well in none. */
const char *encoding_guess(Arena *arena, const MidiFile *file);
/* One trimmed line of printable UTF-8, which may be empty, or NULL if the text is illegible.
 * `encoding` is the guess. */
const char *encoding_decode(Arena *arena, const char *encoding, const MidiEvent *event);

#endif
