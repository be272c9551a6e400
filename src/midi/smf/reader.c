#include "midi/smf/reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"

enum {
    CHUNK_HEADER_BYTES = 8,
    RIFF_HEADER_BYTES = 12,
    MAX_EVENTS = 10000000
};

typedef struct SmfReader {
    Arena *arena;
    const char *name;
    scorec_log *log;
    const uint8_t *bytes;
    size_t at, end; /* the end is that of the chunk being read */
    MidiFile *file;
} SmfReader;

/* The notes that one key of one channel is sounding, oldest first, as indexes of events. */
typedef struct KeyQueue {
    VECTOR(size_t) notes;
    size_t first;
    size_t unended; /* how many more note-ons than note-offs the track has for this key */
} KeyQueue;

uint32_t midi_big_endian(const uint8_t *bytes, size_t count) {
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static bool is_riff(const void *bytes, size_t size) {
    return size >= RIFF_HEADER_BYTES && memcmp(bytes, "RIFF", 4) == 0 &&
           memcmp((const char *)bytes + 8, "RMID", 4) == 0;
}

bool midi_is_file(const char *bytes, size_t size) {
    return (size >= 4 && memcmp(bytes, "MThd", 4) == 0) || is_riff(bytes, size);
}

static bool damaged(const SmfReader *reader, size_t offset, const char *reason) {
    log_fail(reader->log, SCOREC_ERROR_SCORE, reader->name, "damaged MIDI file at byte %zu: %s",
             offset, reason);
    return false;
}

static bool has(const SmfReader *reader, size_t count) {
    return count <= reader->end - reader->at;
}

static bool is_chunk(const SmfReader *reader, const char *tag) {
    return has(reader, 4) && memcmp(reader->bytes + reader->at, tag, 4) == 0;
}

static bool need(const SmfReader *reader, size_t count) {
    return has(reader, count) ||
           damaged(reader, reader->at, "the track ends in the middle of an event");
}

static bool read_quantity(SmfReader *reader, uint32_t *value) {
    size_t start = reader->at;
    *value = 0;
    while (reader->at - start < 4) {
        if (!need(reader, 1)) {
            return false;
        }
        uint8_t byte = reader->bytes[reader->at++];
        *value = *value << 7 | (byte & 0x7FU);
        if (byte < 0x80) {
            return true;
        }
    }
    return damaged(reader, start, "a time or length runs on for more than four bytes");
}

static bool read_data(SmfReader *reader, MidiEvent *event) {
    if (!need(reader, event->size)) {
        return false;
    }
    event->data = reader->bytes + reader->at;
    reader->at += event->size;
    return true;
}

static bool read_channel_event(SmfReader *reader, uint8_t status, MidiEvent *event) {
    event->status = status & 0xF0;
    event->channel |= status & 0x0F;
    event->size = event->status == STATUS_PROGRAM || event->status == STATUS_PRESSURE ? 1 : 2;
    if (!read_data(reader, event)) {
        return false;
    }
    for (size_t i = 0; i < event->size; i++) {
        if (event->data[i] > SMF_MAX_VALUE) {
            return damaged(reader, reader->at - event->size + i, "a value is above 127");
        }
    }
    if (event->status == STATUS_NOTE_ON && event->data[1] == 0) {
        event->status = STATUS_NOTE_OFF;
    }
    return true;
}

static bool read_meta_event(SmfReader *reader, MidiEvent *event) {
    size_t start = reader->at - 1;
    if (!need(reader, 1)) {
        return false;
    }
    event->meta = reader->bytes[reader->at++];
    if (!read_quantity(reader, &event->size) || !read_data(reader, event)) {
        return false;
    }
    if (event->meta == META_TEMPO && (event->size < 3 || midi_big_endian(event->data, 3) == 0)) {
        return damaged(reader, start, "a tempo event holds no tempo");
    }
    return true;
}

/* The standard has meta and system events cancel the running status, but files rely on it. */
static bool read_event(SmfReader *reader, uint8_t *running_status, MidiEvent *event) {
    if (!need(reader, 1)) {
        return false;
    }
    uint8_t status = reader->bytes[reader->at];
    if (status < STATUS_NOTE_OFF) {
        return *running_status ? read_channel_event(reader, *running_status, event)
                               : damaged(reader, reader->at, "an event has no status byte");
    }
    reader->at++;
    if (status < STATUS_SYSEX) {
        *running_status = status;
        return read_channel_event(reader, status, event);
    }
    event->status = status;
    if (status == STATUS_SYSEX || status == STATUS_ESCAPE) {
        return read_quantity(reader, &event->size) && read_data(reader, event);
    }
    return status == STATUS_META
               ? read_meta_event(reader, event)
               : damaged(reader, reader->at - 1, "this status byte cannot stand in a file");
}

/* Advances `tick` to the end of the track. */
static bool read_track(SmfReader *reader, int64_t *tick) {
    MidiFile *file = reader->file;
    uint8_t running_status = 0, port = 0;
    while (has(reader, 1)) {
        uint32_t delta;
        MidiEvent event = {.track = file->track_count, .channel = (uint16_t)(port * SMF_CHANNELS)};
        if (!read_quantity(reader, &delta) || !read_event(reader, &running_status, &event)) {
            return false;
        }
        event.tick = *tick += delta;
        if (event.meta == META_END_OF_TRACK) {
            break;
        }
        if (event.meta == META_PORT && event.size == 1) {
            port = event.data[0];
        }
        if (file->events.count == MAX_EVENTS) {
            log_fail(reader->log, SCOREC_ERROR_SCORE, reader->name,
                     "the MIDI file has more than the limit of 10 million events");
            return false;
        }
        VECTOR_PUSH(reader->arena, &file->events, event);
    }
    return true;
}

static KeyQueue *queue_of(KeyQueue *queues, const MidiEvent *event) {
    return &queues[event->channel % SMF_CHANNELS * SMF_KEYS + event->data[0]];
}

static bool end_oldest(KeyQueue *queue, MidiEvent *events, int64_t tick) {
    if (queue->first == queue->notes.count) {
        return false;
    }
    events[queue->notes.items[queue->first++]].end_tick = tick;
    return true;
}

static void end_channel(KeyQueue *queues, MidiEvent *events, const MidiEvent *event) {
    KeyQueue *keys = &queues[event->channel % SMF_CHANNELS * SMF_KEYS];
    for (size_t key = 0; key < SMF_KEYS; key++) {
        while (end_oldest(&keys[key], events, event->tick)) {
        }
    }
}

/* A note-off ends the oldest note of its key. Where a key is short of note-offs, striking it again
 * ends the note before; what is left over lasts to the end of the track. */
static void pair_notes(Arena *arena, KeyQueue *queues, MidiEvent *events, size_t count,
                       int64_t end_tick) {
    for (MidiEvent *event = events; event < events + count; event++) {
        if (event->status == STATUS_NOTE_ON) {
            KeyQueue *queue = queue_of(queues, event);
            queue->first = queue->notes.count = 0;
            queue->unended++;
        } else if (event->status == STATUS_NOTE_OFF && queue_of(queues, event)->unended) {
            queue_of(queues, event)->unended--;
        }
    }
    for (size_t i = 0; i < count; i++) {
        MidiEvent *event = &events[i];
        if (event->status == STATUS_NOTE_ON) {
            KeyQueue *queue = queue_of(queues, event);
            if (queue->unended && end_oldest(queue, events, event->tick)) {
                queue->unended--;
            }
            event->end_tick = end_tick;
            VECTOR_PUSH(arena, &queue->notes, i);
        } else if (event->status == STATUS_NOTE_OFF) {
            end_oldest(queue_of(queues, event), events, event->tick);
        } else if (event->status == STATUS_CONTROL &&
                   (event->data[0] == CONTROL_SOUND_OFF || event->data[0] >= CONTROL_NOTES_OFF)) {
            end_channel(queues, events, event);
        }
    }
    for (const MidiEvent *event = events; event < events + count; event++) {
        if (event->status == STATUS_NOTE_ON) {
            KeyQueue *queue = queue_of(queues, event);
            queue->first = queue->notes.count = queue->unended = 0;
        }
    }
}

/* Narrows the reader to the RIFF file's data chunk. */
static bool unwrap_riff(SmfReader *reader) {
    reader->at = RIFF_HEADER_BYTES;
    while (has(reader, CHUNK_HEADER_BYTES)) {
        bool is_data = is_chunk(reader, "data");
        size_t size = __builtin_bswap32(midi_big_endian(reader->bytes + reader->at + 4, 4));
        reader->at += CHUNK_HEADER_BYTES;
        if (is_data) {
            reader->end = has(reader, size) ? reader->at + size : reader->end;
            return true;
        }
        if (!has(reader, size) || !has(reader, size + size % 2)) {
            break;
        }
        reader->at += size + size % 2;
    }
    return damaged(reader, reader->at, "the RIFF wrapper holds no MIDI data");
}

/* Steps over a chunk's tag and size, and finds its end. */
static bool open_chunk(SmfReader *reader, size_t *end) {
    size_t start = reader->at;
    if (!has(reader, CHUNK_HEADER_BYTES)) {
        return damaged(reader, start, "the file ends before its last track");
    }
    size_t size = midi_big_endian(reader->bytes + start + 4, 4);
    reader->at += CHUNK_HEADER_BYTES;
    *end = reader->at + size;
    return has(reader, size) ||
           damaged(reader, start, "the file ends before the chunk that starts here does");
}

static bool read_division(SmfReader *reader, size_t offset) {
    const uint8_t *division = reader->bytes + offset;
    if (division[0] < 0x80) {
        reader->file->ticks_per_quarter = midi_big_endian(division, 2);
        return reader->file->ticks_per_quarter > 0 ||
               damaged(reader, offset, "a quarter note has no ticks");
    }
    int frames = 256 - division[0];
    reader->file->ticks_per_second = (frames == 29 ? 30000.0 / 1001 : frames) * division[1];
    bool is_known = frames == 24 || frames == 25 || frames == 29 || frames == 30;
    return (is_known && division[1] > 0) ||
           damaged(reader, offset, "SMPTE time needs 24, 25, 29 or 30 frames of at least one tick");
}

static bool read_tracks(SmfReader *reader, uint32_t declared_count, bool is_sequence) {
    MidiFile *file = reader->file;
    KeyQueue *queues = ARENA_ARRAY(reader->arena, KeyQueue, SMF_CHANNELS * SMF_KEYS);
    while (file->track_count < declared_count || is_chunk(reader, "MTrk")) {
        bool is_track = is_chunk(reader, "MTrk");
        size_t end, first = file->events.count;
        if (!open_chunk(reader, &end)) {
            return false;
        }
        if (is_track) {
            SmfReader track = *reader;
            track.end = end;
            int64_t tick = is_sequence ? file->end_tick : 0;
            if (!read_track(&track, &tick)) {
                return false;
            }
            pair_notes(reader->arena, queues, file->events.items + first,
                       file->events.count - first, tick);
            file->end_tick = tick > file->end_tick ? tick : file->end_tick;
            file->track_count++;
        }
        reader->at = end;
    }
    return true;
}

static int compare_events(const void *left, const void *right) {
    const MidiEvent *a = left, *b = right;
    if (a->tick != b->tick) {
        return a->tick < b->tick ? -1 : 1;
    }
    return (a->data > b->data) - (a->data < b->data);
}

bool midi_read(Arena *arena, const MidiImport *request, MidiFile *file, scorec_log *log) {
    SmfReader reader = {arena, request->name, log, (const uint8_t *)request->bytes,
                        0,     request->size, file};
    *file = (MidiFile){0};
    VECTOR_RESERVE(arena, &file->events, 1);
    if (is_riff(reader.bytes, reader.end) && !unwrap_riff(&reader)) {
        return false;
    }
    if (!is_chunk(&reader, "MThd")) {
        return damaged(&reader, reader.at, "the header, 'MThd', is missing");
    }
    size_t end;
    if (!open_chunk(&reader, &end)) {
        return false;
    }
    size_t header = reader.at;
    if (end - header < 6) {
        return damaged(&reader, header, "the header is shorter than 6 bytes");
    }
    uint32_t format = midi_big_endian(reader.bytes + header, 2);
    if (format > 2) {
        return damaged(&reader, header, "the format is not 0, 1 or 2");
    }
    reader.at = end;
    if (!read_division(&reader, header + 4) ||
        !read_tracks(&reader, midi_big_endian(reader.bytes + header + 2, 2), format == 2)) {
        return false;
    }
    qsort(file->events.items, file->events.count, sizeof(MidiEvent), compare_events);
    return true;
}
