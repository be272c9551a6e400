/* Track names, and the voice names that they become. */
#ifndef MIDI_IMPORT_VOICE_NAMES_H
#define MIDI_IMPORT_VOICE_NAMES_H

#include <stdbool.h>

/* Whether a program made the name up: "Track 3", "untitled", "four:". */
bool is_placeholder_name(const char *name);

#endif
