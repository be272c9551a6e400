#include "midi/smf/track_reader.h"

#include "base/bytes.h"

#include <string.h>

enum {
    MAX_EVENTS = 10000000,
    SKIPPED = 0 /* the status of an event that is left out */
};

/* What carries from one event of a track to the next. */
typedef struct TrackState {
    uint8_t running_status, port;
    Text packets; /* of a system exclusive message that is not yet complete */
} TrackState;

static bool need(SmfReader *reader, size_t count) {
    return smf_has(reader, count) ||
           smf_damaged(reader, reader->at, "the track ends in the middle of an event");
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
    return smf_damaged(reader, start, "a time or length runs on for more than four bytes");
}

static bool read_data(SmfReader *reader, MidiEvent *event) {
    if (!need(reader, event->size)) {
        return false;
    }
    event->data = reader->bytes + reader->at;
    reader->at += event->size;
    return true;
}

/* An amount above 127 is clamped. A number above 127 names nothing, and a note needs its key. */
static bool repair_data(SmfReader *reader, MidiEvent *event) {
    size_t start = reader->at - event->size;
    if (event->data[0] > SMF_MAX_VALUE && event->status <= STATUS_NOTE_ON) {
        return smf_damaged(reader, start, "a note's key is above 127");
    }
    if (event->data[0] > SMF_MAX_VALUE && event->status <= STATUS_PROGRAM) {
        smf_repair(reader, REPAIR_HIGH_NUMBER, start);
        event->status = SKIPPED;
        return true;
    }
    for (size_t i = 0; i < event->size; i++) {
        if (event->data[i] > SMF_MAX_VALUE) {
            char *copy = arena_copy_string(reader->arena, (const char *)event->data, event->size);
            copy[i] = SMF_MAX_VALUE;
            event->data = (const uint8_t *)copy;
            smf_repair(reader, REPAIR_HIGH_VALUE, start + i);
        }
    }
    return true;
}

static bool read_channel_event(SmfReader *reader, uint8_t status, MidiEvent *event) {
    event->status = status & 0xF0;
    event->channel |= status & 0x0F;
    event->size = event->status == STATUS_PROGRAM || event->status == STATUS_PRESSURE ? 1 : 2;
    if (!read_data(reader, event) || !repair_data(reader, event)) {
        return false;
    }
    if (event->status == STATUS_NOTE_ON && event->data[1] == 0) {
        event->status = STATUS_NOTE_OFF;
    }
    return true;
}

static bool read_meta_event(SmfReader *reader, MidiEvent *event) {
    if (!need(reader, 1)) {
        return false;
    }
    event->meta = reader->bytes[reader->at++];
    if (!read_quantity(reader, &event->size) || !read_data(reader, event)) {
        return false;
    }
    if (event->meta == META_TEMPO && (event->size < 3 || bytes_get_big(event->data, 3) == 0)) {
        smf_repair(reader, REPAIR_TEMPO, event->offset);
        event->status = SKIPPED;
    }
    return true;
}

/* A system exclusive message may be split into packets, or escaped whole. Either way, the event
 * that completes it becomes the whole message. */
static void join_packets(TrackState *state, MidiEvent *event) {
    if (event->status == STATUS_ESCAPE && event->size > 0 && event->data[0] == STATUS_SYSEX) {
        event->status = STATUS_SYSEX;
        event->data++;
        event->size--;
    }
    bool is_last = event->size > 0 && event->data[event->size - 1] == STATUS_ESCAPE;
    Text *packets = &state->packets;
    packets->length = event->status == STATUS_SYSEX ? 0 : packets->length;
    if (event->status == STATUS_SYSEX ? !is_last : packets->length > 0) {
        text_add_bytes(packets, event->data, event->size);
    }
    if (is_last && packets->length > 0) {
        event->status = STATUS_SYSEX;
        event->data = (const uint8_t *)packets->bytes;
        event->size = (uint32_t)packets->length;
        *packets = (Text){.arena = packets->arena};
    }
}

/* Clock and song position messages belong on a cable, but some recorders store them. */
static bool skip_system_message(SmfReader *reader, uint8_t status, MidiEvent *event) {
    if (status == 0xF4 || status == 0xF5) { /* undefined, so of unknown length */
        return smf_damaged(reader, event->offset, "this status byte cannot stand in a file");
    }
    smf_repair(reader, REPAIR_SYSTEM_MESSAGE, event->offset);
    event->status = SKIPPED;
    event->size = status == 0xF2 ? 2 : status < 0xF4;
    return read_data(reader, event);
}

/* The standard has meta and system events cancel the running status, but files rely on it. */
static bool read_event(SmfReader *reader, TrackState *state, MidiEvent *event) {
    if (!need(reader, 1)) {
        return false;
    }
    event->offset = (uint32_t)reader->at;
    uint8_t status = reader->bytes[reader->at];
    if (status < STATUS_NOTE_OFF) {
        return state->running_status
                   ? read_channel_event(reader, state->running_status, event)
                   : smf_damaged(reader, reader->at, "an event has no status byte");
    }
    reader->at++;
    if (status < STATUS_SYSEX) {
        state->running_status = status;
        return read_channel_event(reader, status, event);
    }
    event->status = status;
    if (status != STATUS_SYSEX && status != STATUS_ESCAPE) {
        return status == STATUS_META ? read_meta_event(reader, event)
                                     : skip_system_message(reader, status, event);
    }
    if (!read_quantity(reader, &event->size) || !read_data(reader, event)) {
        return false;
    }
    join_packets(state, event);
    return true;
}

/* Whether all that is left is the start of an end-of-track event. */
static bool is_cut_end(const SmfReader *reader) {
    static const uint8_t END[] = {STATUS_META, META_END_OF_TRACK};
    size_t left = reader->end - reader->at;
    return left <= sizeof END && memcmp(reader->bytes + reader->at, END, left) == 0;
}

TrackOutcome smf_read_track(SmfReader *reader) {
    MidiFile *file = reader->file;
    TrackState state = {.packets = {.arena = reader->arena}};
    while (smf_has(reader, 1)) {
        uint32_t delta;
        MidiEvent event = {.track = (uint32_t)file->track_ends.count,
                           .channel = (uint16_t)(state.port * SMF_CHANNELS)};
        if (!read_quantity(reader, &delta)) {
            return TRACK_DAMAGED;
        }
        event.tick = reader->tick += delta;
        if (is_cut_end(reader)) {
            smf_repair(reader, REPAIR_CUT_END, reader->at);
            reader->at = reader->end;
            return TRACK_CUT_END;
        }
        if (!read_event(reader, &state, &event)) {
            return TRACK_DAMAGED;
        }
        if (event.meta == META_END_OF_TRACK) {
            return TRACK_ENDED;
        }
        if (event.meta == META_PORT && event.size == 1) {
            state.port = event.data[0];
        }
        if (file->events.count == MAX_EVENTS) {
            return TRACK_TOO_MANY_EVENTS;
        }
        if (event.status != SKIPPED) {
            VECTOR_PUSH(reader->arena, &file->events, event);
        }
    }
    return TRACK_RAN_OUT;
}
