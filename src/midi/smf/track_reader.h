/* The events of one track. Nothing is logged here, so a track can be tried at several lengths. */
#ifndef MIDI_SMF_TRACK_READER_H
#define MIDI_SMF_TRACK_READER_H

#include "midi/smf/reader.h"

typedef enum SmfRepair {
    REPAIR_HIGH_VALUE,
    REPAIR_HIGH_NUMBER,
    REPAIR_TEMPO,
    REPAIR_SYSTEM_MESSAGE,
    REPAIR_CUT_END,
    REPAIR_TRACK_LENGTH,
    REPAIR_LAST_TRACK_LENGTH,
    REPAIR_AFTER_END,
    REPAIR_STRAY_BYTES,
    REPAIR_TRACK_COUNT,
    REPAIR_COUNT
} SmfRepair;

typedef enum TrackOutcome {
    TRACK_ENDED,   /* with an end-of-track event */
    TRACK_RAN_OUT, /* between two events */
    TRACK_CUT_END, /* within what can only be the end-of-track event */
    TRACK_DAMAGED,
    TRACK_TOO_MANY_EVENTS
} TrackOutcome;

typedef struct SmfReader {
    Arena *arena;
    MidiFile *file;
    const uint8_t *bytes;
    size_t at, end;
    int64_t tick;
    size_t repairs[REPAIR_COUNT]; /* the offset of the first of each kind, or 0 */
    const char *damage;           /* or NULL */
    size_t damage_offset;
} SmfReader;

static inline bool smf_has(const SmfReader *reader, size_t count) {
    return count <= reader->end - reader->at;
}

static inline void smf_repair(SmfReader *reader, SmfRepair repair, size_t offset) {
    reader->repairs[repair] = reader->repairs[repair] ? reader->repairs[repair] : offset;
}

/* Returns false. */
static inline bool smf_damaged(SmfReader *reader, size_t offset, const char *reason) {
    reader->damage = reason;
    reader->damage_offset = offset;
    return false;
}

/* Adds the events from `at` on to the file, as its next track. */
TrackOutcome smf_read_track(SmfReader *reader);

#endif
