/* Finds bars that can be written as a `repeat`. */
#ifndef MIDI_IMPORT_TEXT_FIND_REPEATS_H
#define MIDI_IMPORT_TEXT_FIND_REPEATS_H

#include "midi/import/text/bar_writer.h"

typedef struct Repeat {
    size_t bar_count, pass_count, saving_bytes;
} Repeat;

/* The longest repeat from `bar` that is worth writing, or one of no passes. The texts are scratch.
 */
Repeat find_repeat(BarWriter *writer, const WriterState *state, size_t bar, size_t end_bar,
                   Text *first, Text *other);

#endif
