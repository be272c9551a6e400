/* The bytes of a MIDI file as a list of events. */
#ifndef MIDI_SMF_READER_H
#define MIDI_SMF_READER_H

#include "base/vector.h"
#include "midi/midi.h"
#include "midi/smf/constants.h"

typedef struct MidiEvent {
    int64_t tick;
    int64_t end_tick;    /* of a note-on: where its key is let go */
    const uint8_t *data; /* in the file, after the status, type and length */
    uint32_t size;
    uint32_t track;
    uint16_t channel; /* sixteen to a port */
    uint8_t status;   /* without the channel */
    uint8_t meta;
} MidiEvent;

typedef struct MidiFile {
    uint32_t ticks_per_quarter; /* or 0 in SMPTE time */
    double ticks_per_second;    /* in SMPTE time */
    uint32_t track_count;
    int64_t end_tick;
    /* In order of time, then of place in the file. A note is one STATUS_NOTE_ON, and the tracks of
     * format 2 follow one another. */
    VECTOR(MidiEvent) events;
} MidiFile;

/* False, with an error that gives the byte offset, if the file is damaged. */
bool midi_read(Arena *arena, const MidiImport *request, MidiFile *file, scorec_log *log);

uint32_t midi_big_endian(const uint8_t *bytes, size_t count);

#endif
