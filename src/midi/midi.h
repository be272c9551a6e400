/* Standard MIDI Files, both ways. Import and export work in the arena of the Text they add to,
 * whose recovery point the caller has set. */
#ifndef MIDI_MIDI_H
#define MIDI_MIDI_H

#include "base/text.h"
#include "score/score.h"
#include "scorec.h"

enum {
    MIDI_MAX_QUANTIZE = 256
};

typedef struct MidiImport {
    const char *name; /* for diagnostics */
    const char *bytes;
    size_t size;
    uint32_t quantize;     /* 16 snaps notes to sixteenths; 0 keeps the timing */
    const char *soundfont; /* the font that it is to be played on, or NULL */
} MidiImport;

/* Whether the bytes start like a MIDI file, bare or wrapped in RIFF. */
bool midi_is_file(const char *bytes, size_t size);

/* Adds a score that compiles with no warning, unless its font lacks a sound. Returns SCOREC_OK, or
 * SCOREC_ERROR_SCORE for a file that is damaged beyond repair or past a limit. A repair is logged.
 */
scorec_status midi_import(const MidiImport *request, Text *score_text, scorec_log *log);

/* Adds a format 1 file, and warns once of each kind of thing that MIDI cannot hold. Returns
 * SCOREC_OK, or SCOREC_ERROR_SCORE if there was a warning and `is_strict` is set. */
scorec_status midi_export(const Score *score, const Selection *selection, bool is_strict,
                          Text *bytes, scorec_log *log);

#endif
