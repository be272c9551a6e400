/* Reading a snapshot. Nothing in the file is trusted: it may have been merged, cut or edited. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "snapshot/lines.h"
#include "snapshot/words.h"

/* Far beyond any score, and small enough for the arithmetic of bar lines. */
static const int64_t MAX_WHOLES = 1 << 29;

typedef struct SnapshotParser {
    Arena *arena;
    Snapshot *snapshot;
    TextLines lines;
    size_t line; /* stops at the last line, which only the end marker matches */
    const char *at;
} SnapshotParser;

static bool take(SnapshotParser *parser, const char *literal) {
    return words_take(&parser->at, literal);
}

static bool take_line_end(SnapshotParser *parser) {
    if (*parser->at != '\0' || parser->line + 1 == parser->lines.count) {
        return false;
    }
    parser->at = parser->lines.items[++parser->line].text;
    return true;
}

static bool take_rest_of_line(SnapshotParser *parser, const char **text) {
    *text = parser->at;
    parser->at += strlen(parser->at);
    return take_line_end(parser);
}

static bool take_whole(SnapshotParser *parser, int64_t low, int64_t high, int64_t *value) {
    return words_take_number(&parser->at, 0, value) && *value >= low && *value <= high;
}

static bool take_hex(SnapshotParser *parser, size_t digits, uint64_t *value) {
    if (strspn(parser->at, "0123456789abcdef") != digits) {
        return false;
    }
    *value = strtoull(parser->at, NULL, 16);
    parser->at += digits;
    return true;
}

static bool is_position(Fraction position) {
    return fraction_is_valid(position) && position.numerator >= 0 &&
           fraction_floor(position) < MAX_WHOLES;
}

/* A lone number N is 1/N as a length, and N/1 as a position. */
static bool take_fraction(SnapshotParser *parser, bool is_length, Fraction *fraction) {
    int64_t first, second = 1;
    if (!take_whole(parser, 0, INT64_MAX, &first)) {
        return false;
    }
    bool has_slash = take(parser, "/");
    if (has_slash && !take_whole(parser, 1, INT64_MAX, &second)) {
        return false;
    }
    *fraction = is_length && !has_slash ? fraction_make(1, first) : fraction_make(first, second);
    return is_position(*fraction);
}

static bool take_settings(SnapshotParser *parser) {
    Snapshot *snapshot = parser->snapshot;
    for (size_t i = 0; i < FIELD_LOUDNESS; i++) {
        if (!take(parser, FIELD_NAMES[i]) || !take(parser, " ")) {
            return false;
        }
        snapshot->fields[i] = parser->at;
        if (i == FIELD_RATE) {
            int64_t rate_hz;
            if (!take_whole(parser, MASTER_MIN_RATE_HZ, MASTER_MAX_RATE_HZ, &rate_hz)) {
                return false;
            }
            snapshot->rate_hz = (uint32_t)rate_hz;
        } else {
            parser->at += strlen(parser->at);
        }
        if (!take_line_end(parser)) {
            return false;
        }
    }
    return true;
}

/* The lines that version 2 adds. */
static bool take_additions(SnapshotParser *parser) {
    Snapshot *snapshot = parser->snapshot;
    snapshot->fields[FIELD_LOUDNESS] = "off";
    bool is_read =
        !take(parser, "loudness ") || take_rest_of_line(parser, &snapshot->fields[FIELD_LOUDNESS]);
    for (SnapshotMedia media = {0}; is_read && take(parser, "file ");) {
        is_read = take_hex(parser, 16, &media.hash) && (take(parser, " ") || !*parser->at) &&
                  take_rest_of_line(parser, &media.name);
        VECTOR_PUSH(parser->arena, &snapshot->media, media);
    }
    for (SnapshotFade fade = {0}; is_read && take(parser, "fade ");) {
        is_read = take_rest_of_line(parser, &fade.corner);
        VECTOR_PUSH(parser->arena, &snapshot->fades, fade);
    }
    return is_read;
}

static bool follows(Fraction position, const Fraction *last) {
    return last ? fraction_compare(position, *last) > 0 : position.numerator == 0;
}

static bool take_metre(SnapshotParser *parser, Fraction position) {
    Snapshot *snapshot = parser->snapshot;
    const MetreMark *last = snapshot->metres.count ? &VECTOR_LAST(&snapshot->metres) : NULL;
    int64_t bar, beats, unit;
    if (!follows(position, last ? &last->position : NULL) ||
        !take_whole(parser, last ? last->bar + 1 : 0, last ? SNAPSHOT_MAX_BAR : 1, &bar) ||
        !take(parser, " time ") || !take_whole(parser, 1, UINT32_MAX - 1, &beats) ||
        !take(parser, "/") || !take_whole(parser, 1, UINT32_MAX, &unit)) {
        return false;
    }
    VECTOR_PUSH(parser->arena, &snapshot->metres,
                (MetreMark){position, bar, (uint32_t)beats, (uint32_t)unit});
    return take_line_end(parser);
}

static bool take_tempo(SnapshotParser *parser, Fraction position) {
    Snapshot *snapshot = parser->snapshot;
    SnapshotTempo change = {.position = position};
    if (!follows(position,
                 snapshot->tempos.count ? &VECTOR_LAST(&snapshot->tempos).position : NULL) ||
        !take_rest_of_line(parser, &change.tempo)) {
        return false;
    }
    VECTOR_PUSH(parser->arena, &snapshot->tempos, change);
    return true;
}

static bool take_timeline(SnapshotParser *parser) {
    while (take(parser, "at ")) {
        Fraction position;
        if (!take_fraction(parser, false, &position) ||
            !(take(parser, " bar ") ? take_metre(parser, position)
                                    : take(parser, " tempo ") && take_tempo(parser, position))) {
            return false;
        }
    }
    return parser->snapshot->metres.count > 0 && parser->snapshot->tempos.count > 0;
}

static bool is_at_bar(const SnapshotParser *parser) {
    return *parser->at >= '0' && *parser->at <= '9';
}

/* Its number must be above `*bar`, which it replaces. */
static bool take_bar(SnapshotParser *parser, int64_t *bar) {
    return take_whole(parser, *bar + 1, SNAPSHOT_MAX_BAR, bar) && take(parser, " |");
}

/* The values that a note inherits from the one before. */
typedef struct CarriedNoteState {
    NoteAttributes attributes;
    int64_t accent; /* the volume of a note with "!" */
    Fraction cursor, length;
    VECTOR(SnapshotNote) members;
} CarriedNoteState;

/* "NAME=VALUE ", if it is there. False if it is malformed. */
static bool take_any_attribute(SnapshotParser *parser, const char *name, int64_t *value) {
    const char *at = parser->at;
    if (!words_take(&at, name) || !words_take(&at, "=")) {
        return true;
    }
    parser->at = at;
    return words_take_number(&parser->at, ATTRIBUTE_PLACES, value) && take(parser, " ");
}

static bool take_attributes(SnapshotParser *parser, CarriedNoteState *state) {
    bool is_read = take_any_attribute(parser, "accent", &state->accent);
    for (size_t attribute = 0; is_read && attribute < ATTRIBUTE_COUNT; attribute++) {
        is_read = take_any_attribute(parser, ATTRIBUTE_NAMES[attribute],
                                     &state->attributes.values[attribute]);
    }
    return is_read;
}

/* One name, or several in brackets. */
static bool take_members(SnapshotParser *parser, CarriedNoteState *state) {
    bool is_chord = false;
    state->members.count = 0;
    do {
        if (!take_attributes(parser, state)) {
            return false;
        }
        is_chord = is_chord || take(parser, "[");
        size_t length = strcspn(parser->at, " :=[]!");
        if (length == 0) {
            return false;
        }
        SnapshotNote note = {.name = arena_copy_string(parser->arena, parser->at, length),
                             .attributes = state->attributes};
        parser->at += length;
        if (take(parser, "!")) {
            note.attributes.values[ATTRIBUTE_VOLUME] = state->accent;
        }
        VECTOR_PUSH(parser->arena, &state->members, note);
    } while (is_chord && take(parser, " "));
    return !is_chord || take(parser, "]");
}

/* A note, a chord, a rest or a step back. */
static bool take_step(SnapshotParser *parser, CarriedNoteState *state, SnapshotPart *part) {
    if (!take_members(parser, state) ||
        (take(parser, ":") && !take_fraction(parser, true, &state->length))) {
        return false;
    }
    SnapshotChord chord = {state->cursor, state->length, NULL, state->members.count};
    bool is_back = strcmp(state->members.items[0].name, "<") == 0;
    state->cursor = is_back ? fraction_subtract(chord.start, chord.length) : chord_end(&chord);
    if (!is_back && strcmp(state->members.items[0].name, "r") != 0) {
        if (part->chords.count &&
            fraction_compare(chord.start, VECTOR_LAST(&part->chords).start) < 0) {
            return false;
        }
        chord.notes = memcpy(ARENA_ARRAY(parser->arena, SnapshotNote, chord.note_count),
                             state->members.items, chord.note_count * sizeof(SnapshotNote));
        VECTOR_PUSH(parser->arena, &part->chords, chord);
    }
    return is_position(state->cursor);
}

static bool take_notes(SnapshotParser *parser, SnapshotPart *part) {
    Timeline timeline = snapshot_timeline(parser->snapshot);
    CarriedNoteState state = {.attributes = DEFAULT_ATTRIBUTES};
    for (int64_t bar = timeline.metres[0].bar - 1; is_at_bar(parser);) {
        if (!take_bar(parser, &bar)) {
            return false;
        }
        state.cursor = timeline_bar_start(&timeline, bar);
        state.length = (Fraction){0, 0};
        while (take(parser, " ")) {
            if (!is_position(state.cursor) || !take_step(parser, &state, part)) {
                return false;
            }
        }
        if (!take_line_end(parser)) {
            return false;
        }
    }
    return part->chords.count > 0;
}

static bool take_level(SnapshotParser *parser, DeciDb *level) {
    int64_t tenths = LEVEL_SILENT;
    bool is_read =
        take(parser, " ") && (take(parser, ".") || words_take_number(&parser->at, 1, &tenths));
    *level = (DeciDb)tenths;
    return is_read && tenths >= LEVEL_SILENT && tenths <= LEVEL_MAX;
}

static bool take_fingerprint(SnapshotParser *parser, bool has_hash, Fingerprint *fingerprint) {
    uint64_t hash = 0;
    bool is_read = (!has_hash || (take(parser, " ") && take_hex(parser, 8, &hash))) &&
                   take_level(parser, &fingerprint->left) &&
                   take_level(parser, &fingerprint->right) && take(parser, " |");
    uint32_t band_count = fingerprint_band_count(parser->snapshot->rate_hz);
    for (uint32_t band = 0; is_read && band < band_count; band++) {
        is_read = take_level(parser, &fingerprint->bands[band]);
    }
    fingerprint->hash = (uint32_t)hash;
    return is_read;
}

static bool take_track(SnapshotParser *parser, bool has_hashes, BarFingerprints *fingerprints) {
    VECTOR(BarFingerprint) bars = {0};
    for (BarFingerprint sound = {-1, fingerprint_of_silence()}; is_at_bar(parser);) {
        if (!take_bar(parser, &sound.bar) ||
            !take_fingerprint(parser, has_hashes, &sound.fingerprint) || !take_line_end(parser)) {
            return false;
        }
        VECTOR_PUSH(parser->arena, &bars, sound);
    }
    *fingerprints = (BarFingerprints){bars.items, bars.count};
    return true;
}

static bool take_parts(SnapshotParser *parser) {
    Snapshot *snapshot = parser->snapshot;
    while (take(parser, "notes of ")) {
        SnapshotPart part = {0};
        if ((snapshot->parts.count &&
             strcmp(parser->at, VECTOR_LAST(&snapshot->parts).voice) <= 0) ||
            !take_rest_of_line(parser, &part.voice) || !take_notes(parser, &part)) {
            return false;
        }
        VECTOR_PUSH(parser->arena, &snapshot->parts, part);
    }
    for (size_t i = 0; i < snapshot->parts.count; i++) {
        SnapshotPart *part = &snapshot->parts.items[i];
        if (!take(parser, "sound of ") || !take(parser, part->voice) || !take_line_end(parser) ||
            !take_track(parser, true, &part->fingerprints)) {
            return false;
        }
    }
    return true;
}

static bool take_mix(SnapshotParser *parser) {
    Snapshot *snapshot = parser->snapshot;
    return take(parser, "mix") && take_line_end(parser) && take(parser, "frames ") &&
           take_whole(parser, 0, INT64_MAX, &snapshot->frames) && take(parser, " hash ") &&
           take_hex(parser, 16, &snapshot->hash) && take_line_end(parser) &&
           take_track(parser, false, &snapshot->mix);
}

static bool take_body(SnapshotParser *parser) {
    return take_line_end(parser) && take(parser, "engine revision ") &&
           take_whole(parser, 0, INT32_MAX, &parser->snapshot->revision) && take_line_end(parser) &&
           take_settings(parser) && take_additions(parser) && take_timeline(parser) &&
           take_parts(parser) && take_mix(parser) && parser->line + 1 == parser->lines.count;
}

static const TextLine *find_conflict_marker(const SnapshotParser *parser) {
    for (size_t i = 0; i < parser->lines.count; i++) {
        const char *text = parser->lines.items[i].text;
        if (strspn(text, "<=>|") >= 7) {
            return &parser->lines.items[i];
        }
    }
    return NULL;
}

static scorec_status refuse(scorec_log *log, const char *path, const TextLine *line,
                            const char *message, const char *help) {
    log_add(log, &(scorec_diagnostic){.severity = SCOREC_SEVERITY_ERROR,
                                      .message = message,
                                      .help = help,
                                      .file = path,
                                      .line = line ? line->number : 0,
                                      .column = line ? 1 : 0});
    return SCOREC_ERROR_SCORE;
}

scorec_status snapshot_parse(Arena *arena, const char *path, const char *bytes, size_t size,
                             Snapshot *snapshot, scorec_log *log) {
    static const char RESTORE[] = "restore it, or write it anew with 'scorec check --update'";
    *snapshot = (Snapshot){0};
    SnapshotParser parser = {.arena = arena, .snapshot = snapshot};
    parser.lines = lines_split(arena, bytes, size);
    const TextLine *marker = find_conflict_marker(&parser);
    if (marker) {
        return refuse(log, path, marker, "the snapshot has merge conflict markers",
                      "merge the score, then write the snapshot anew with 'scorec check --update'");
    }
    parser.at = parser.lines.count ? parser.lines.items[0].text : "";
    int64_t version = SNAPSHOT_VERSION;
    bool is_stub =
        parser.lines.count <= 1 && strncmp(parser.at, SNAPSHOT_FIRST_WORDS, strlen(parser.at)) == 0;
    if (!is_stub &&
        !(take(&parser, SNAPSHOT_FIRST_WORDS " ") && take_whole(&parser, 1, INT64_MAX, &version))) {
        return refuse(log, path, NULL, "this is not a scorec snapshot", RESTORE);
    }
    if (version > SNAPSHOT_VERSION) {
        log_fail(log, SCOREC_ERROR_SCORE, path,
                 "the snapshot is in a newer format, version %" PRId64
                 ", and this scorec reads up to version %d",
                 version, SNAPSHOT_VERSION);
        log_help(log, "upgrade scorec");
        return SCOREC_ERROR_SCORE;
    }
    bool has_end = false;
    for (size_t i = 0; i < parser.lines.count; i++) {
        has_end = has_end || strcmp(parser.lines.items[i].text, SNAPSHOT_LAST_LINE) == 0;
    }
    if (!has_end) {
        return refuse(log, path, NULL, "the snapshot is truncated", RESTORE);
    }
    if (!take_body(&parser) || strcmp(parser.at, SNAPSHOT_LAST_LINE) != 0) {
        return refuse(log, path, &parser.lines.items[parser.line],
                      "the snapshot is damaged at this line", RESTORE);
    }
    return SCOREC_OK;
}
