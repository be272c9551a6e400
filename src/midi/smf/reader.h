/* The bytes of a MIDI file as a list of events. */
#ifndef MIDI_SMF_READER_H
#define MIDI_SMF_READER_H

#include "base/vector.h"
#include "midi/midi.h"
#include "midi/smf/constants.h"

typedef struct MidiEvent {
    int64_t tick;
    const uint8_t *data; /* after the status, type and length */
    uint32_t size;
    uint32_t offset; /* in the file */
    uint32_t track;
    uint16_t channel; /* sixteen to a port */
    uint8_t status;   /* without the channel; a note-on of velocity 0 is a note-off */
    uint8_t meta;
} MidiEvent;

typedef struct MidiFile {
    uint32_t ticks_per_quarter; /* or 0 in SMPTE time */
    double ticks_per_second;    /* in SMPTE time */
    bool is_sequence;           /* format 2, whose tracks follow one another */
    VECTOR(int64_t) track_ends;
    int64_t end_tick;
    VECTOR(MidiEvent) events; /* in order of time, then of place in the file */
} MidiFile;

/* Repairs and reports damage that leaves the notes in no doubt. For any other, returns false with
 * an error that gives the byte offset. */
bool midi_read(Arena *arena, const MidiImport *request, MidiFile *file, scorec_log *log);

#endif
