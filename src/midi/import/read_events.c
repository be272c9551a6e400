/* The file's events as the notes, marks and length of a piece. */
#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "base/log.h"
#include "midi/import/synth.h"
#include "midi/import/voice_names.h"
#include "midi/smf/text_encoding.h"

enum {
    SMPTE_TICKS_PER_QUARTER = 7680, /* as fine as the finest SMPTE time at a usual tempo */
    MAX_QUARTERS = 4 * PIECE_MAX_BARS,
    MIN_MICROSECONDS = 60, /* the language's fastest tempo */
    MAX_BEAT_UNIT_POWER = 6,
    LONGEST_CLOSING_SILENCE_SECONDS = 30,
    PEDAL_RING_SECONDS = 10
};

typedef struct SourceTrack {
    const char *name;
    bool has_notes;
    ImportPart *parts[SMF_CHANNELS]; /* one of each kind, or NULL while the channel has no notes */
} SourceTrack;

typedef struct EventReader {
    Piece *piece;
    const MidiFile *file;
    SynthState *synth;
    SourceTrack *tracks;
    double ticks_per_file_tick;
    SubTick subticks_per_tick;
    double most_ticks; /* just past the limit, so that no place overflows */
} EventReader;

static SubTick place_of(const EventReader *reader, int64_t tick) {
    return llround(fmin((double)tick * reader->ticks_per_file_tick, reader->most_ticks)) *
           reader->subticks_per_tick;
}

/* SMPTE time has no beats, so they are counted at the file's first tempo. */
static double smpte_microseconds(const MidiFile *file) {
    for (size_t i = 0; i < file->events.count; i++) {
        if (file->events.items[i].meta == META_TEMPO) {
            return fmin(fmax(bytes_get_big(file->events.items[i].data, 3), 2e5), 1e6);
        }
    }
    return SMF_DEFAULT_MICROSECONDS;
}

static void set_clock(EventReader *reader) {
    Piece *piece = reader->piece;
    const MidiFile *file = reader->file;
    ImportTempo tempo = {.microseconds = SMF_DEFAULT_MICROSECONDS};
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
    reader->most_ticks = (double)((MAX_QUARTERS + 1) * ticks_per_quarter);
    piece->end = place_of(reader, file->end_tick);
}

static void add_tempo(Piece *piece, SubTick at, double microseconds) {
    ImportTempo tempo = {at, microseconds, piece_seconds(piece, at)};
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
    piece->omits[OMITS_ILLEGIBLE_TEXT] |= !text;
    return text && *text ? text : NULL;
}

static void read_text(EventReader *reader, const MidiEvent *event, SubTick at) {
    Piece *piece = reader->piece;
    const char **name = &reader->tracks[event->track].name;
    bool is_loop_point = piece_read_loop_mark(piece, event, at);
    if (event->meta == META_TEXT) {
        /* The second is the only mark that abc2midi leaves. */
        piece->hides_pickup |= mentions(event, "LilyPond") || mentions(event, "note track");
    } else if (event->meta == META_TRACK_NAME && !*name) {
        *name = decode(piece, event);
    } else if (event->meta == META_COPYRIGHT && !piece->copyright) {
        piece->copyright = decode(piece, event);
    } else if (event->meta == META_MARKER) {
        ImportMarker marker = {at, decode(piece, event), is_loop_point};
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
        add_tempo(piece, at, fmax(bytes_get_big(data, 3), MIN_MICROSECONDS));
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

/* A note with no note-off lasts to the end of its track, or of the file if that gives it no length.
 * In format 2, no note outlasts its track. */
static void end_stuck_note(const EventReader *reader, SynthNote *note) {
    PlayedNote *played = &note->played;
    SubTick track_end = place_of(reader, reader->file->track_ends.items[note->track]);
    if (reader->file->is_sequence) {
        played->played_end = note->is_down ? track_end : subtick_min(played->played_end, track_end);
    } else if (note->is_down) {
        played->played_end = track_end > played->played_start ? track_end : reader->piece->end;
    }
}

/* Some files put their end-of-track event minutes or hours after the music. */
static void trim_closing_silence(const EventReader *reader) {
    Piece *piece = reader->piece;
    const SynthState *synth = reader->synth;
    SubTick end = piece->loop_marks.end;
    bool is_ringing = false;
    for (size_t i = 0; i < synth->notes.count; i++) {
        const SynthNote *note = &synth->notes.items[i];
        SubTick hit_end = quantize_up(note->played.played_start + 1, piece->whole / 4);
        end = subtick_max(end, note->is_drum ? hit_end : note->played.played_end);
        end = piece->request->soundfont ? subtick_max(end, note->played.played_end) : end;
        is_ringing |= note->is_pedalled && !note->is_drum;
    }
    if (synth->notes.count == 0 || piece_seconds(piece, piece->end) - piece_seconds(piece, end) <=
                                       LONGEST_CLOSING_SILENCE_SECONDS) {
        return;
    }
    if (is_ringing) {
        double quarters =
            ceil(PEDAL_RING_SECONDS * 1e6 / MARK_AT(&piece->tempos, end)->microseconds);
        end += (SubTick)quarters * (piece->whole / 4);
    }
    piece->end = subtick_min(piece->end, end);
    log_say(piece->log, SCOREC_SEVERITY_NOTE, piece->request->name,
            "the file goes on for over %d seconds after its last note, so it is ended there",
            LONGEST_CLOSING_SILENCE_SECONDS);
    log_help(
        piece->log,
        "to keep a silence, import the file as a score and end that with a rest, as in 'r:60s'");
}

static void snap_note(const EventReader *reader, PlayedNote *note) {
    const Piece *piece = reader->piece;
    uint32_t quantize = piece->request->quantize;
    note->start = piece_snap(piece, note->played_start);
    note->end = piece_snap(piece, note->played_end);
    if (note->end <= note->start) {
        note->end = quantize
                        ? note->start + piece->whole / quantize
                        : subtick_max(note->played_end, note->start + reader->subticks_per_tick);
    }
}

/* The metal and shaken drums, which keep time apart from the rest. */
static bool is_cymbal(uint8_t key) {
    static const uint8_t KEYS[] = {42, 44, 46, 49, 51, 52, 53, 54, 55, 56, 57,
                                   59, 67, 68, 69, 70, 71, 72, 73, 74, 80, 81};
    return memchr(KEYS, gm_nearest_drum(key), sizeof KEYS);
}

static void add_to_part(EventReader *reader, const SynthNote *note) {
    Piece *piece = reader->piece;
    PlayedNote played = note->played;
    played.played_end =
        note->is_pedalled ? subtick_max(played.played_end, piece->end) : played.played_end;
    snap_note(reader, &played);
    ChannelState *channel = synth_channel(reader->synth, note->channel);
    PartKind kind = !note->is_drum          ? PART_PITCHED
                    : is_cymbal(played.key) ? PART_CYMBALS
                                            : PART_DRUMS;
    SourceTrack *track = &reader->tracks[note->track];
    track->has_notes = true;
    /* A font's exclusive class acts within a voice, so each is one part, whatever the tracks. */
    int exclusive_class =
        note->is_drum && piece->request->soundfont ? gm_exclusive_class(played.key) : 0;
    if (exclusive_class) {
        const SynthNote **first = &channel->first_of_class[exclusive_class - 1];
        *first = *first ? *first : note;
        track = &reader->tracks[(*first)->track];
        kind = (PartKind)(PART_EXCLUSIVE + exclusive_class - 1);
    }
    ImportPart **parts = &track->parts[note->channel % SMF_CHANNELS];
    if (!*parts) {
        *parts = ARENA_ARRAY(piece->arena, ImportPart, PART_KIND_COUNT);
    }
    ImportPart *part = &(*parts)[kind];
    part->kind = kind;
    part->controls = &channel->curves;
    VECTOR_PUSH(piece->arena, &part->notes, played);
}

/* The first track's name is the title, unless that track is one player among others. */
static void gather_parts(EventReader *reader) {
    Piece *piece = reader->piece;
    SourceTrack *tracks = reader->tracks;
    VECTOR_RESERVE(piece->arena, &piece->parts, 1);
    if (tracks[0].name && (!tracks[0].has_notes || reader->file->track_ends.count == 1)) {
        piece->title = is_placeholder_name(tracks[0].name) ? NULL : tracks[0].name;
        tracks[0].name = NULL;
    }
    for (SourceTrack *track = tracks; track < tracks + reader->file->track_ends.count; track++) {
        for (size_t channel = 0; channel < SMF_CHANNELS; channel++) {
            for (size_t kind = 0; track->parts[channel] && kind < PART_KIND_COUNT; kind++) {
                ImportPart *part = &track->parts[channel][kind];
                if (part->notes.count) {
                    part->track_name = track->name;
                    VECTOR_PUSH(piece->arena, &piece->parts, *part);
                }
            }
        }
    }
}

static bool is_within_limits(const Piece *piece) {
    bool has_too_many_beats = piece->end > MAX_QUARTERS * (piece->whole / 4);
    if (has_too_many_beats || piece_seconds(piece, piece->end) > SCORE_MAX_SECONDS) {
        log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                 "the MIDI file is longer than the limit of %s",
                 has_too_many_beats ? "400,000 quarter notes" : "24 hours");
        return false;
    }
    return true;
}

static void follow_events(EventReader *reader) {
    const MidiFile *file = reader->file;
    SynthState *synth = reader->synth;
    for (size_t i = 0; i < file->events.count; i++) {
        synth_count_note_offs(synth, &file->events.items[i]);
    }
    for (size_t i = 0; i < file->events.count; i++) {
        const MidiEvent *event = &file->events.items[i];
        synth->now = place_of(reader, event->tick);
        if (event->status == STATUS_META) {
            read_meta(reader, event, synth->now);
        } else if (event->status == STATUS_SYSEX) {
            synth_follow_sysex(synth, event);
        } else if (event->status < STATUS_SYSEX) {
            piece_read_loop_mark(reader->piece, event, synth->now);
            synth_follow(synth, event);
        }
    }
    for (size_t i = 0; i < synth->notes.count; i++) {
        end_stuck_note(reader, &synth->notes.items[i]);
    }
    reader->piece->omits[OMITS_UNSELECTED_TUNING] = synth_has_unselected_tuning(synth);
}

bool piece_read_events(Piece *piece, const MidiFile *file) {
    EventReader reader = {.piece = piece,
                          .file = file,
                          .synth = synth_new(piece),
                          .tracks =
                              ARENA_ARRAY(piece->arena, SourceTrack, file->track_ends.count + 1)};
    piece->encoding = encoding_guess(piece->arena, file);
    piece->loop_marks = (LoopMarks){NO_PLACE, NO_PLACE, NO_PLACE, false};
    set_clock(&reader);
    VECTOR_PUSH(piece->arena, &piece->metres, (ImportMetre){0, 4, 4});
    follow_events(&reader);
    trim_closing_silence(&reader);
    if (!is_within_limits(piece)) {
        return false;
    }
    for (size_t i = 0; i < reader.synth->notes.count; i++) {
        add_to_part(&reader, &reader.synth->notes.items[i]);
    }
    gather_parts(&reader);
    piece_settle_loop(piece);
    return true;
}
