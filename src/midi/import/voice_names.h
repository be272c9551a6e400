/* Track names, and the voice names that they become. */
#ifndef MIDI_IMPORT_VOICE_NAMES_H
#define MIDI_IMPORT_VOICE_NAMES_H

#include <stdbool.h>

/* Whether a program made the name up: "Track 3", "untitled", "four:". */
bool names_is_placeholder(const char *name);

#endif
