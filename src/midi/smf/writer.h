/* Events in any order in, the bytes of a MIDI track out. */
#ifndef MIDI_SMF_WRITER_H
#define MIDI_SMF_WRITER_H

#include <stdbool.h>
#include <stdint.h>

#include "base/text.h"
#include "base/vector.h"
#include "midi/smf/constants.h"

typedef int64_t Tick;

typedef struct TrackEvent {
    Tick tick;
    size_t offset, size; /* in the track's `messages` */
    bool is_note_off;
} TrackEvent;

typedef struct TrackWriter {
    Tick origin; /* earlier events are moved up to it, and it is written as 0 */
    Text messages;
    VECTOR(TrackEvent) events;
} TrackWriter;

TrackWriter *track_new(Arena *arena, Tick origin);
/* `status` includes the channel. A program has no `second`. */
void track_add(TrackWriter *track, Tick tick, unsigned status, int first, int second);
void track_add_meta(TrackWriter *track, Tick tick, SmfMeta meta, const void *data, size_t size);
/* Adds nothing for NULL. */
void track_add_text(TrackWriter *track, Tick tick, SmfMeta meta, const char *text);

/* On one tick, note-offs come first and the rest keep the order in which they were added. */
void track_write(TrackWriter *track, Tick end_tick, Text *bytes);
void track_write_header(size_t track_count, Tick ticks_per_quarter, Text *bytes);

#endif
