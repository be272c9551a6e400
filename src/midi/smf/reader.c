/* The chunks of a MIDI file, and where its tracks really end when their stated lengths are wrong.
 */
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "base/log.h"
#include "midi/smf/track_reader.h"

enum {
    TAG_BYTES = 4,
    CHUNK_HEADER_BYTES = 8,
    RIFF_HEADER_BYTES = 12,
    END_OF_TRACK_BYTES = 4
};

static const char *const REPAIRS[REPAIR_COUNT] = {
    [REPAIR_HIGH_VALUE] = "a value is above 127, so 127 is used",
    [REPAIR_HIGH_NUMBER] = "a controller, program or aftertouch key is above 127, so the event is "
                           "left out",
    [REPAIR_TEMPO] = "a tempo event holds no tempo, so it is left out",
    [REPAIR_SYSTEM_MESSAGE] = "a system message cannot stand in a file, so it is left out",
    [REPAIR_CUT_END] = "the end-of-track event is cut short, so the track ends here",
    [REPAIR_TRACK_LENGTH] = "the track's stated length is wrong, so it is read to its real end",
    [REPAIR_LAST_TRACK_LENGTH] = "the last track goes on past its stated length, so it is read to "
                                 "its real end",
    [REPAIR_AFTER_END] = "the track has data after its end-of-track event, which is left out",
    [REPAIR_STRAY_BYTES] = "these bytes are not a chunk, so they are skipped up to the next track",
    [REPAIR_TRACK_COUNT] = "the header counts more tracks than there are, so those that are there "
                           "are read"};

static bool is_riff(const void *bytes, size_t size) {
    return size >= RIFF_HEADER_BYTES && memcmp(bytes, "RIFF", 4) == 0 &&
           memcmp((const char *)bytes + 8, "RMID", 4) == 0;
}

bool midi_is_file(const char *bytes, size_t size) {
    return (size >= 4 && memcmp(bytes, "MThd", 4) == 0) || is_riff(bytes, size);
}

static bool is_tag_at(const SmfReader *reader, size_t at, const char *tag) {
    return at + TAG_BYTES <= reader->end && memcmp(reader->bytes + at, tag, TAG_BYTES) == 0;
}

/* The next track's tag, or else `limit`. */
static size_t find_track(const SmfReader *reader, size_t limit) {
    size_t at = reader->at;
    while (at < limit && !is_tag_at(reader, at, "MTrk")) {
        at++;
    }
    return at;
}

/* Where the chunk that starts here says it ends. Its header must be there. */
static uint64_t stated_end(const SmfReader *reader) {
    return (uint64_t)reader->at + CHUNK_HEADER_BYTES +
           bytes_get_big(reader->bytes + reader->at + TAG_BYTES, 4);
}

static bool is_whole_chunk(const SmfReader *reader) {
    return smf_has(reader, CHUNK_HEADER_BYTES) && stated_end(reader) <= reader->end;
}

static bool ends_early(SmfReader *reader, size_t chunk) {
    return smf_damaged(reader, chunk,
                       chunk + CHUNK_HEADER_BYTES > reader->end
                           ? "the file ends before its last track"
                           : "the file ends before the chunk that starts here does");
}

/* Narrows the reader to the RIFF file's data chunk. */
static bool unwrap_riff(SmfReader *reader) {
    reader->at = RIFF_HEADER_BYTES;
    while (smf_has(reader, CHUNK_HEADER_BYTES)) {
        bool is_data = is_tag_at(reader, reader->at, "data");
        size_t size = bytes_get_little(reader->bytes + reader->at + 4, 4);
        reader->at += CHUNK_HEADER_BYTES;
        if (is_data) {
            reader->end = smf_has(reader, size) ? reader->at + size : reader->end;
            return true;
        }
        if (!smf_has(reader, size) || !smf_has(reader, size + size % 2)) {
            break;
        }
        reader->at += size + size % 2;
    }
    return smf_damaged(reader, reader->at, "the RIFF wrapper holds no MIDI data");
}

static bool read_division(SmfReader *reader, size_t offset) {
    const uint8_t *division = reader->bytes + offset;
    if (division[0] < 0x80) {
        reader->file->ticks_per_quarter = bytes_get_big(division, 2);
        return reader->file->ticks_per_quarter > 0 ||
               smf_damaged(reader, offset, "a quarter note has no ticks");
    }
    int frames = 256 - division[0];
    reader->file->ticks_per_second = (frames == 29 ? 30000.0 / 1001 : frames) * division[1];
    bool is_known = frames == 24 || frames == 25 || frames == 29 || frames == 30;
    return (is_known && division[1] > 0) ||
           smf_damaged(reader, offset,
                       "SMPTE time needs 24, 25, 29 or 30 frames of at least one tick");
}

/* One reading of a track. */
typedef struct TrackTrial {
    SmfReader reader;
    TrackOutcome outcome;
} TrackTrial;

/* Reads up to `end`, in place of the events of any earlier trial. */
static TrackTrial try_track(const SmfReader *reader, size_t first_event, size_t end) {
    TrackTrial trial = {.reader = *reader};
    reader->file->events.count = first_event;
    trial.reader.end = end;
    trial.reader.tick = reader->file->is_sequence ? reader->file->end_tick : 0;
    trial.outcome = smf_read_track(&trial.reader);
    trial.reader.end = reader->end;
    return trial;
}

/* Goes on from a track's last event to its stated end, unless the next track comes first. */
static void skip_padding(SmfReader *reader, size_t chunk, size_t end) {
    if (reader->at < end && is_tag_at(reader, reader->at, "MTrk")) {
        smf_repair(reader, REPAIR_TRACK_LENGTH, chunk);
        return;
    }
    for (; reader->at < end; reader->at++) {
        if (reader->bytes[reader->at]) {
            smf_repair(reader, REPAIR_AFTER_END, reader->at);
        }
    }
}

/* The stated length is believed if an end-of-track event or another track bears it out. Otherwise
 * the track is tried up to the next one, or to the end of the file. */
static TrackTrial read_track(SmfReader *reader, bool is_last) {
    size_t chunk = reader->at, first = reader->file->events.count;
    uint64_t end = stated_end(reader);
    reader->at += CHUNK_HEADER_BYTES;
    bool fits = end <= reader->end;
    TrackTrial stated = {*reader, TRACK_DAMAGED};
    if (fits) {
        stated = try_track(reader, first, (size_t)end);
    }
    size_t found = stated.outcome == TRACK_ENDED ? 0 : find_track(reader, reader->end);
    if (found && found != end && !(fits && is_tag_at(reader, (size_t)end, "MTrk"))) {
        TrackTrial real = try_track(reader, first, found);
        /* With more than its last event missing, a file may have lost notes. */
        bool lacks_only_end = !fits && end - found <= END_OF_TRACK_BYTES;
        bool is_complete = real.outcome <= TRACK_CUT_END && (found < reader->end || lacks_only_end);
        if (real.outcome == TRACK_ENDED || (is_complete && stated.outcome != TRACK_RAN_OUT)) {
            bool reads_as_stated = is_last && stated.outcome == TRACK_RAN_OUT;
            if (real.outcome != TRACK_CUT_END || !lacks_only_end) {
                smf_repair(&real.reader,
                           reads_as_stated ? REPAIR_LAST_TRACK_LENGTH : REPAIR_TRACK_LENGTH, chunk);
            }
            return real;
        }
        if (!fits) {
            ends_early(&stated.reader, chunk);
            return stated;
        }
        stated = try_track(reader, first, (size_t)end);
    }
    if (stated.outcome == TRACK_ENDED) {
        skip_padding(&stated.reader, chunk, (size_t)end);
    }
    return stated;
}

/* Skips an unknown chunk, or else stray bytes up to the next track. */
static bool skip_chunk(SmfReader *reader) {
    if (is_whole_chunk(reader)) {
        size_t end = (size_t)stated_end(reader);
        bool is_named = reader->bytes[reader->at] >= ' ';
        if (is_named || is_tag_at(reader, end, "MTrk") || find_track(reader, end) == end) {
            reader->at = end;
            return true;
        }
    }
    size_t track = find_track(reader, reader->end);
    if (track == reader->end) {
        return ends_early(reader, reader->at);
    }
    smf_repair(reader, REPAIR_STRAY_BYTES, reader->at);
    reader->at = track;
    return true;
}

/* With `damage` unset, false means that there are too many events. */
static bool read_tracks(SmfReader *reader, size_t count_offset) {
    MidiFile *file = reader->file;
    size_t stated_count = bytes_get_big(reader->bytes + count_offset, 2);
    bool has_skipped = false; /* what may have been a track */
    while (file->track_ends.count < stated_count || is_tag_at(reader, reader->at, "MTrk")) {
        if (!smf_has(reader, 1) && file->track_ends.count > 0 && !has_skipped) {
            smf_repair(reader, REPAIR_TRACK_COUNT, count_offset);
            break;
        }
        if (!smf_has(reader, CHUNK_HEADER_BYTES)) {
            return ends_early(reader, reader->at);
        }
        if (!is_tag_at(reader, reader->at, "MTrk")) {
            has_skipped = true;
            if (!skip_chunk(reader)) {
                return false;
            }
            continue;
        }
        TrackTrial track = read_track(reader, file->track_ends.count + 1 >= stated_count);
        *reader = track.reader;
        if (track.outcome > TRACK_CUT_END) {
            return false;
        }
        VECTOR_PUSH(reader->arena, &file->track_ends, reader->tick);
        file->end_tick = reader->tick > file->end_tick ? reader->tick : file->end_tick;
    }
    return true;
}

static bool read_file(SmfReader *reader) {
    if (is_riff(reader->bytes, reader->end) && !unwrap_riff(reader)) {
        return false;
    }
    if (!is_tag_at(reader, reader->at, "MThd")) {
        return smf_damaged(reader, reader->at, "the header, 'MThd', is missing");
    }
    if (!is_whole_chunk(reader)) {
        return ends_early(reader, reader->at);
    }
    size_t header = reader->at + CHUNK_HEADER_BYTES;
    reader->at = (size_t)stated_end(reader);
    if (reader->at - header < 6) {
        return smf_damaged(reader, header, "the header is shorter than 6 bytes");
    }
    uint32_t format = bytes_get_big(reader->bytes + header, 2);
    if (format > 2) {
        return smf_damaged(reader, header, "the format is not 0, 1 or 2");
    }
    reader->file->is_sequence = format == 2;
    return read_division(reader, header + 4) && read_tracks(reader, header + 2);
}

static int compare_events(const void *left, const void *right) {
    const MidiEvent *a = left, *b = right;
    if (a->tick != b->tick) {
        return a->tick < b->tick ? -1 : 1;
    }
    return (a->offset > b->offset) - (a->offset < b->offset);
}

bool midi_read(Arena *arena, const MidiImport *request, MidiFile *file, scorec_log *log) {
    SmfReader reader = {arena, file, (const uint8_t *)request->bytes, .end = request->size};
    *file = (MidiFile){0};
    VECTOR_RESERVE(arena, &file->events, 1);
    if (!read_file(&reader)) {
        if (reader.damage) {
            log_fail(log, SCOREC_ERROR_SCORE, request->name, "damaged MIDI file at byte %zu: %s",
                     reader.damage_offset, reader.damage);
        } else {
            log_fail(log, SCOREC_ERROR_SCORE, request->name,
                     "the MIDI file has more than the limit of 10 million events");
        }
        return false;
    }
    for (size_t i = 0; i < REPAIR_COUNT; i++) {
        if (reader.repairs[i]) {
            /* A file with one of these reads without the repair too, so it passes --strict. */
            bool is_note = i == REPAIR_LAST_TRACK_LENGTH || i == REPAIR_AFTER_END;
            log_say(log, is_note ? SCOREC_SEVERITY_NOTE : SCOREC_SEVERITY_WARNING, request->name,
                    "damaged MIDI file at byte %zu: %s", reader.repairs[i], REPAIRS[i]);
        }
    }
    qsort(file->events.items, file->events.count, sizeof(MidiEvent), compare_events);
    return true;
}
