#include <math.h>
#include <string.h>

#include "base/log.h"
#include "midi/import/channel_state.h"
#include "midi/import/voice_names.h"
#include "midi/smf/text_encoding.h"

enum {
    SMPTE_TICKS_PER_QUARTER = 7680, /* as fine as the finest SMPTE time at a usual tempo */
    MAX_QUARTERS = 4 * PIECE_MAX_BARS,
    MIN_MICROSECONDS = 60, /* the language's fastest tempo */
    MAX_BEAT_UNIT_POWER = 6,
    PARTS_PER_TRACK = SMF_CHANNELS * PART_KIND_COUNT
};

typedef struct SourceTrack {
    const char *name;
    ImportPart *parts; /* PARTS_PER_TRACK of them, or NULL while it has no notes */
} SourceTrack;

typedef struct EventReader {
    Piece *piece;
    const MidiFile *file;
    SynthState *synth;
    SourceTrack *tracks;
    double ticks_per_file_tick;
    SubTick subticks_per_tick;
} EventReader;

static SubTick place_of(const EventReader *reader, int64_t tick) {
    return llround((double)tick * reader->ticks_per_file_tick) * reader->subticks_per_tick;
}

/* SMPTE time has no beats, so they are counted at the file's first tempo. */
static double smpte_microseconds(const MidiFile *file) {
    for (size_t i = 0; i < file->events.count; i++) {
        if (file->events.items[i].meta == META_TEMPO) {
            return fmin(fmax(midi_big_endian(file->events.items[i].data, 3), 2e5), 1e6);
        }
    }
    return SMF_DEFAULT_MICROSECONDS;
}

static bool set_clock(EventReader *reader) {
    Piece *piece = reader->piece;
    const MidiFile *file = reader->file;
    ImportTempo tempo = {0, SMF_DEFAULT_MICROSECONDS};
    SubTick ticks_per_quarter = file->ticks_per_quarter;
    SubTick quantize = piece->request->quantize;
    reader->subticks_per_tick = SUBTICKS_PER_TICK;
    if (quantize && SUBTICKS_PER_TICK % quantize) {
        reader->subticks_per_tick *= quantize;
    }
    reader->ticks_per_file_tick = 1;
    piece->tolerance = reader->subticks_per_tick;
    if (!ticks_per_quarter) {
        tempo.microseconds = smpte_microseconds(file);
        ticks_per_quarter = SMPTE_TICKS_PER_QUARTER;
        reader->ticks_per_file_tick =
            1e6 * SMPTE_TICKS_PER_QUARTER / (file->ticks_per_second * tempo.microseconds);
        /* Rounding to our own ticks has used half of one. */
        piece->tolerance *= (SubTick)(reader->ticks_per_file_tick - 0.5);
    }
    piece->whole = 4 * ticks_per_quarter * reader->subticks_per_tick;
    VECTOR_PUSH(piece->arena, &piece->tempos, tempo);
    if ((double)file->end_tick * reader->ticks_per_file_tick >
        (double)(MAX_QUARTERS * ticks_per_quarter)) {
        log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                 "the MIDI file is longer than the limit of 400,000 quarter notes");
        return false;
    }
    piece->end = place_of(reader, file->end_tick);
    return true;
}

static void add_tempo(Piece *piece, ImportTempo tempo) {
    piece->tempos.count -= VECTOR_LAST(&piece->tempos).at == tempo.at;
    if (!piece->tempos.count || VECTOR_LAST(&piece->tempos).microseconds != tempo.microseconds) {
        VECTOR_PUSH(piece->arena, &piece->tempos, tempo);
    }
}

static bool mentions(const MidiEvent *event, const char *word) {
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= event->size; at++) {
        if (memcmp(event->data + at, word, length) == 0) {
            return true;
        }
    }
    return false;
}

/* NULL if nothing legible is left. */
static const char *decode(Piece *piece, const MidiEvent *event) {
    const char *text = encoding_decode(piece->arena, piece->encoding, event);
    piece->has_illegible_text |= !text;
    return text && *text ? text : NULL;
}

static void read_text(EventReader *reader, const MidiEvent *event, SubTick at) {
    Piece *piece = reader->piece;
    const char **name = &reader->tracks[event->track].name;
    if (event->meta == META_TEXT) {
        /* The second is the only mark that abc2midi leaves. */
        piece->hides_pickup |= mentions(event, "LilyPond") || mentions(event, "note track");
    } else if (event->meta == META_TRACK_NAME && !*name) {
        *name = decode(piece, event);
    } else if (event->meta == META_COPYRIGHT && !piece->copyright) {
        piece->copyright = decode(piece, event);
    } else if (event->meta == META_MARKER) {
        ImportMarker marker = {at, decode(piece, event)};
        if (marker.text) {
            VECTOR_PUSH(piece->arena, &piece->markers, marker);
        }
    }
}

/* A metre or key that makes no sense is passed over, since no note depends on it. */
static void read_meta(EventReader *reader, const MidiEvent *event, SubTick at) {
    Piece *piece = reader->piece;
    const uint8_t *data = event->data;
    if (event->meta == META_TEMPO && reader->file->ticks_per_quarter) {
        add_tempo(piece, (ImportTempo){at, fmax(midi_big_endian(data, 3), MIN_MICROSECONDS)});
    } else if (event->meta == META_METRE && event->size >= 2 && data[0] > 0 &&
               data[1] <= MAX_BEAT_UNIT_POWER) {
        ImportMetre metre = {quantize_nearest(at, piece->whole / 32), data[0], 1U << data[1]};
        piece->metres.count -= VECTOR_LAST(&piece->metres).at == metre.at;
        VECTOR_PUSH(piece->arena, &piece->metres, metre);
    } else if (event->meta == META_KEY && event->size >= 2) {
        ImportKey key = {at, data[0] < 0x80 ? data[0] : data[0] - 0x100, data[1] == 1};
        if (key.sharps >= -7 && key.sharps <= 7) {
            VECTOR_PUSH(piece->arena, &piece->keys, key);
        }
    } else {
        read_text(reader, event, at);
    }
}

static void add_note(EventReader *reader, const MidiEvent *event, SubTick at) {
    Arena *arena = reader->piece->arena;
    const ChannelState *channel = synth_channel(reader->synth, event->channel);
    uint8_t key = event->data[0];
    PartKind kind = PART_PITCHED;
    if (channel->is_drums) {
        kind = gm_drum_of_key(key)->is_cymbal ? PART_CYMBALS : PART_DRUMS;
        key = gm_drum_of_key(key)->key;
    }
    SourceTrack *track = &reader->tracks[event->track];
    if (!track->parts) {
        track->parts = ARENA_ARRAY(arena, ImportPart, PARTS_PER_TRACK);
    }
    ImportPart *part = &track->parts[event->channel % SMF_CHANNELS * PART_KIND_COUNT + (int)kind];
    part->kind = kind;
    part->controls = &channel->controls;
    VECTOR_PUSH(arena, &part->notes,
                (PlayedNote){.played_start = at,
                             .played_end = place_of(reader, event->end_tick),
                             .key = key,
                             .velocity = event->data[1],
                             .program = channel->program,
                             .cents = channel->scale_cents[key % 12]});
}

/* A note that is let go under the pedal lasts until the pedal rises or its key is struck again. */
static void apply_pedal(const Piece *piece, ImportPart *part) {
    const ControllerCurve *pedal = &part->controls->pedal;
    SubTick next_strike[SMF_KEYS];
    for (size_t key = 0; key < SMF_KEYS; key++) {
        next_strike[key] = piece->end;
    }
    for (size_t i = part->notes.count; i-- > 0;) {
        PlayedNote *note = &part->notes.items[i];
        size_t passed = MARKS_BEFORE(pedal, note->played_end);
        if (passed > 0 && pedal->items[passed - 1].value > 0) {
            SubTick rise = passed < pedal->count ? pedal->items[passed].at : piece->end;
            note->played_end =
                subtick_max(note->played_end, subtick_min(rise, next_strike[note->key]));
        }
        next_strike[note->key] = note->played_start;
    }
}

static void snap_note(const EventReader *reader, PlayedNote *note) {
    const Piece *piece = reader->piece;
    SubTick shortest = reader->subticks_per_tick;
    if (piece->request->quantize) {
        shortest = piece->whole / piece->request->quantize;
        note->start = quantize_nearest(note->played_start, shortest);
        note->end = quantize_nearest(note->played_end, shortest);
    } else {
        note->start = quantize_within(note->played_start, piece->whole, piece->tolerance);
        note->end = quantize_within(note->played_end, piece->whole, piece->tolerance);
    }
    if (note->end <= note->start) {
        note->end = piece->request->quantize
                        ? note->start + shortest
                        : subtick_max(note->played_end, note->start + shortest);
    }
}

/* The first track's name is the title, unless that track is one player among others. */
static void gather_parts(EventReader *reader) {
    Piece *piece = reader->piece;
    SourceTrack *tracks = reader->tracks;
    VECTOR_RESERVE(piece->arena, &piece->parts, 1);
    if (tracks[0].name && (!tracks[0].parts || reader->file->track_count == 1)) {
        piece->title = is_placeholder_name(tracks[0].name) ? NULL : tracks[0].name;
        tracks[0].name = NULL;
    }
    for (SourceTrack *track = tracks; track < tracks + reader->file->track_count; track++) {
        for (size_t i = 0; track->parts && i < PARTS_PER_TRACK; i++) {
            ImportPart *part = &track->parts[i];
            if (part->notes.count) {
                part->track_name = track->name;
                apply_pedal(piece, part);
                for (size_t j = 0; j < part->notes.count; j++) {
                    snap_note(reader, &part->notes.items[j]);
                }
                VECTOR_PUSH(piece->arena, &piece->parts, *part);
            }
        }
    }
}

static bool fits_in_a_day(const Piece *piece) {
    double seconds = 0;
    for (const ImportTempo *tempo = piece->tempos.items; tempo <= &VECTOR_LAST(&piece->tempos);
         tempo++) {
        SubTick end = tempo < &VECTOR_LAST(&piece->tempos) ? tempo[1].at : piece->end;
        seconds += (double)(end - tempo->at) / (double)piece->whole * 4e-6 * tempo->microseconds;
    }
    if (seconds > SCORE_MAX_SECONDS) {
        log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                 "the MIDI file is longer than the limit of 24 hours");
    }
    return seconds <= SCORE_MAX_SECONDS;
}

bool piece_read_events(Piece *piece, const MidiFile *file) {
    EventReader reader = {.piece = piece,
                          .file = file,
                          .synth = ARENA_NEW(piece->arena, SynthState),
                          .tracks = ARENA_ARRAY(piece->arena, SourceTrack, file->track_count + 1)};
    reader.synth->arena = piece->arena;
    piece->encoding = encoding_guess(piece->arena, file);
    if (!set_clock(&reader)) {
        return false;
    }
    VECTOR_PUSH(piece->arena, &piece->metres, (ImportMetre){0, 4, 4});
    for (size_t i = 0; i < file->events.count; i++) {
        const MidiEvent *event = &file->events.items[i];
        SubTick at = place_of(&reader, event->tick);
        if (event->status == STATUS_NOTE_ON) {
            add_note(&reader, event, at);
        } else if (event->status == STATUS_META) {
            read_meta(&reader, event, at);
        } else {
            synth_follow(reader.synth, event, at);
        }
    }
    gather_parts(&reader);
    return fits_in_a_day(piece);
}
