#include "midi/smf/writer.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_QUANTITY = 0x0FFFFFFF
};

static void add_byte(Text *bytes, uint64_t value) {
    text_add_bytes(bytes, &(uint8_t){(uint8_t)value}, 1);
}

static void add_big_endian(Text *bytes, uint64_t value, int count) {
    while (count-- > 0) {
        add_byte(bytes, value >> 8 * count);
    }
}

static void add_quantity(Text *bytes, uint64_t value) {
    for (int shift = 21; shift > 0; shift -= 7) {
        if (value >> shift) {
            add_byte(bytes, value >> shift | 0x80);
        }
    }
    add_byte(bytes, value & 0x7F);
}

TrackWriter *track_new(Arena *arena, Tick origin) {
    TrackWriter *track = ARENA_NEW(arena, TrackWriter);
    *track = (TrackWriter){origin, .messages = {.arena = arena}};
    return track;
}

/* Records the message that has been added from `offset` on. */
static void finish(TrackWriter *track, Tick tick, size_t offset, bool is_note_off) {
    TrackEvent event = {tick > track->origin ? tick : track->origin, offset,
                        track->messages.length - offset, is_note_off};
    VECTOR_PUSH(track->messages.arena, &track->events, event);
}

void track_add(TrackWriter *track, Tick tick, unsigned status, int first, int second) {
    size_t offset = track->messages.length;
    const uint8_t message[] = {(uint8_t)status, (uint8_t)first, (uint8_t)second};
    text_add_bytes(&track->messages, message, (status & 0xF0) == STATUS_PROGRAM ? 2 : 3);
    finish(track, tick, offset, (status & 0xF0) == STATUS_NOTE_OFF);
}

void track_add_meta(TrackWriter *track, Tick tick, SmfMeta meta, const void *data, size_t size) {
    size_t offset = track->messages.length;
    add_byte(&track->messages, STATUS_META);
    add_byte(&track->messages, meta);
    add_quantity(&track->messages, size);
    text_add_bytes(&track->messages, data, size);
    finish(track, tick, offset, false);
}

void track_add_text(TrackWriter *track, Tick tick, SmfMeta meta, const char *text) {
    if (text) {
        track_add_meta(track, tick, meta, text, strlen(text));
    }
}

static int compare_events(const void *left, const void *right) {
    const TrackEvent *a = left, *b = right;
    if (a->tick != b->tick) {
        return a->tick < b->tick ? -1 : 1;
    }
    if (a->is_note_off != b->is_note_off) {
        return a->is_note_off ? -1 : 1;
    }
    return (a->offset > b->offset) - (a->offset < b->offset);
}

void track_write(TrackWriter *track, Tick end_tick, Text *bytes) {
    track_add_meta(track, end_tick, META_END_OF_TRACK, "", 0);
    qsort(track->events.items, track->events.count, sizeof(TrackEvent), compare_events);
    Text body = {.arena = track->messages.arena};
    Tick now = track->origin;
    for (size_t i = 0; i < track->events.count; i++) {
        const TrackEvent *event = &track->events.items[i];
        /* Empty text events bridge a wait that is too long for one. */
        for (; event->tick - now > MAX_QUANTITY; now += MAX_QUANTITY) {
            add_quantity(&body, MAX_QUANTITY);
            text_add_bytes(&body, (const uint8_t[]){STATUS_META, META_TEXT, 0}, 3);
        }
        add_quantity(&body, (uint64_t)(event->tick - now));
        text_add_bytes(&body, track->messages.bytes + event->offset, event->size);
        now = event->tick;
    }
    text_add(bytes, "MTrk");
    add_big_endian(bytes, body.length, 4);
    text_add_bytes(bytes, body.bytes, body.length);
}

void track_write_header(size_t track_count, Tick ticks_per_quarter, Text *bytes) {
    text_add(bytes, "MThd");
    add_big_endian(bytes, 6, 4);
    add_big_endian(bytes, 1, 2);
    add_big_endian(bytes, track_count, 2);
    add_big_endian(bytes, (uint64_t)ticks_per_quarter, 2);
}
