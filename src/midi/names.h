/* The text in a MIDI file, whose encoding is never stated. */
#ifndef MIDI_NAMES_H
#define MIDI_NAMES_H

#include "midi/reader.h"

/* One trimmed line of printable UTF-8, or NULL if nothing legible is left. */
const char *names_decode(Arena *arena, const MidiEvent *event);
/* Whether a program made the name up: "Track 3", "untitled", "four:". */
bool names_is_placeholder(const char *name);

#endif
