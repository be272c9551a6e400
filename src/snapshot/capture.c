/* The score part of a snapshot: settings, timeline and notes. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/portable_math.h"
#include "score/lookup.h"
#include "snapshot/measure.h"
#include "snapshot/words.h"

PRINTF_LIKE(2, 3) static const char *format(Arena *arena, const char *pattern, ...) {
    Text text = {.arena = arena};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&text, pattern, arguments);
    va_end(arguments);
    return text.bytes;
}

static Decimal number(double value) {
    return decimal_short(value, 4);
}

static Decimal decibels(double level) {
    return number(portable_db_from_level(level));
}

static const char *place(Arena *arena, const char *word, const Score *score, Fraction position) {
    Text text = {.arena = arena};
    text_printf(&text, "%s ", word);
    words_add_place(&text, &score->timeline, position);
    return text.bytes;
}

static void capture_effects(Arena *arena, const Score *score, const char **fields) {
    const Master *master = &score->master;
    bool has_reverb = false, has_echo = false;
    for (size_t i = 0; i < score->tone_count; i++) {
        has_reverb |= score->tones[i].style->reverb_send != 0;
        has_echo |= score->tones[i].style->echo_send != 0;
    }
    if (has_reverb) {
        fields[FIELD_REVERB] =
            format(arena, "(decay %ss, damping %s%%)", number(master->reverb.decay_seconds).digits,
                   number(100 * master->reverb.damping).digits);
    }
    if (has_echo) {
        fields[FIELD_ECHO] =
            format(arena, "(time %ss, feedback %s%%)", number(master->echo.delay_seconds).digits,
                   number(100 * master->echo.feedback).digits);
    }
    const CompressorSettings *compressor = &master->compressor;
    if (compressor->is_on) {
        fields[FIELD_COMPRESSOR] = format(
            arena, "(threshold %sdb, ratio %s, attack %ss, release %ss)",
            decibels(compressor->threshold).digits, number(compressor->ratio).digits,
            number(compressor->attack_seconds).digits, number(compressor->release_seconds).digits);
    }
}

static void capture_settings(Arena *arena, const Score *score, const char **fields) {
    static const char *const BITS[] = {"8", "16", "24", "32", "float"};
    static const char *const PEAKS[] = {"limit", "clip", "normalize"};
    const Master *master = &score->master;
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        fields[i] = "off";
    }
    fields[FIELD_RATE] = format(arena, "%" PRIu32, master->rate_hz);
    fields[FIELD_CHANNELS] = format(arena, "%" PRIu32, master->channels);
    fields[FIELD_BITS] = BITS[master->depth];
    fields[FIELD_END] = place(arena, "at", score, score->length);
    fields[FIELD_PEAKS] =
        format(arena, "%s %sdb", PEAKS[master->peaks.mode], decibels(master->peaks.ceiling).digits);
    fields[FIELD_SEED] = format(arena, "%" PRIu64, master->seed);
    /* Dither is added after the samples are hashed, so its inputs are recorded instead. */
    if (master->dither && master->depth != DEPTH_FLOAT) {
        fields[FIELD_DITHER] = format(arena, "on with seed %" PRIu64, master->seed);
    }
    if (score->has_loop) {
        fields[FIELD_LOOP] = place(arena, "from", score, score->loop_start);
    }
    if (master->loudness.is_on) {
        fields[FIELD_LOUDNESS] = format(arena, "%slufs", number(master->loudness.lufs).digits);
    }
    capture_effects(arena, score, fields);
}

/* The level of 1 that the mix starts at goes without saying. */
static void capture_fades(Arena *arena, const Score *score, Snapshot *snapshot) {
    for (uint32_t i = 0; i < score->fade.count; i++) {
        CurvePoint point = score->points[score->fade.first + i];
        if (point.frame > 0 || point.value != 1) {
            const char *corner = format(arena, "%s at %ss", number(point.value).digits,
                                        number((double)point.frame / score->master.rate_hz).digits);
            VECTOR_PUSH(arena, &snapshot->fades,
                        (SnapshotFade){corner, score_bar_at(score, point.frame)});
        }
    }
}

/* A mark that changes nothing is left out, so that restating a tempo or metre is no change. */
static void capture_timeline(Arena *arena, const Score *score, Snapshot *snapshot) {
    const Timeline *timeline = &score->timeline;
    for (size_t i = 0; i < timeline->metre_count; i++) {
        const MetreMark *mark = &timeline->metres[i];
        if (i == 0 || mark[-1].bar == 0 || mark[-1].beats != mark->beats ||
            mark[-1].beat_unit != mark->beat_unit) {
            VECTOR_PUSH(arena, &snapshot->metres, *mark);
        }
    }
    for (size_t i = 0; i < timeline->tempo_count; i++) {
        const TempoMark *mark = &timeline->tempos[i];
        const char *tempo = format(arena, "%s", number(mark->quarters_per_minute).digits);
        if (mark->slope != 0) {
            tempo = format(arena, "%s to %s", tempo,
                           number(tempo_mark_tempo_at(mark, mark[1].position)).digits);
        }
        if (i == 0 || mark->slope != 0 ||
            strcmp(tempo, VECTOR_LAST(&snapshot->tempos).tempo) != 0) {
            VECTOR_PUSH(arena, &snapshot->tempos, (SnapshotTempo){mark->position, tempo});
        }
    }
}

static int64_t attribute_value(double value) {
    return (int64_t)round(value * ATTRIBUTE_ONE);
}

/* A note's name and its tuning give its frequency. A drum's is part of its sound. */
static NoteAttributes attributes_of(const Score *score, const Note *note) {
    NoteAttributes attributes = DEFAULT_ATTRIBUTES;
    attributes.values[ATTRIBUTE_VOLUME] = attribute_value(note->style->level);
    attributes.values[ATTRIBUTE_GATE] = attribute_value(note->style->gate);
    double key;
    if (words_key_of_note(note->style->name, &key)) {
        double tuning_hz = note->style->hz * portable_exp2((69 - key) / 12);
        attributes.values[ATTRIBUTE_TUNING] = attribute_value(round(100 * tuning_hz) / 100);
    }
    if (note->tone != NO_TONE) {
        attributes.values[ATTRIBUTE_REVERB] =
            attribute_value(score->tones[note->tone].style->reverb_send);
        attributes.values[ATTRIBUTE_ECHO] =
            attribute_value(score->tones[note->tone].style->echo_send);
    }
    return attributes;
}

static double key_or_lowest(const Note *note) {
    double key;
    return words_key_of_note(note->style->name, &key) ? key : -INFINITY;
}

/* Drums sort by name, not pitch, since a later release may retune them. */
static int compare_notes(const void *left, const void *right) {
    const Note *a = *(const Note *const *)left, *b = *(const Note *const *)right;
    int order = (a->style->voice > b->style->voice) - (a->style->voice < b->style->voice);
    order = order ? order : fraction_compare(a->start, b->start);
    order = order ? order : fraction_compare(a->end, b->end);
    if (order == 0) {
        double a_key = key_or_lowest(a), b_key = key_or_lowest(b);
        order = a_key == b_key ? strcmp(a->style->name, b->style->name)
                               : (a_key > b_key) - (a_key < b_key);
    }
    return order ? order : (a > b) - (a < b);
}

static int compare_parts(const void *left, const void *right) {
    return strcmp(((const SnapshotPart *)left)->voice, ((const SnapshotPart *)right)->voice);
}

/* False if a fraction that the file needs for this chord overflows. */
static bool can_be_written(const Timeline *timeline, const SnapshotPart *part,
                           const SnapshotChord *chord) {
    Fraction line = timeline_bar_start(timeline, timeline_bar_place(timeline, chord->start).bar);
    Fraction last_end = part->chords.count ? chord_end(&VECTOR_LAST(&part->chords)) : line;
    return fraction_is_valid(chord->length) &&
           fraction_is_valid(fraction_subtract(chord->start, line)) &&
           fraction_is_valid(fraction_subtract(chord->start, last_end));
}

static bool capture_notes(Arena *arena, const Score *score, Snapshot *snapshot) {
    const Note **sorted = ARENA_ARRAY(arena, const Note *, score->note_count);
    for (size_t i = 0; i < score->note_count; i++) {
        sorted[i] = &score->notes[i];
    }
    qsort(sorted, score->note_count, sizeof *sorted, compare_notes);
    SnapshotNote *notes = ARENA_ARRAY(arena, SnapshotNote, score->note_count);
    for (size_t i = 0; i < score->note_count; i++) {
        const Note *note = sorted[i], *last = i > 0 ? sorted[i - 1] : NULL;
        bool is_slurred_to = last && note->tone != NO_TONE && last->tone == note->tone;
        notes[i] = (SnapshotNote){note->style->name, attributes_of(score, note),
                                  score_place(score, note), is_slurred_to};
        if (!last || last->style->voice != note->style->voice) {
            VECTOR_PUSH(arena, &snapshot->parts,
                        (SnapshotPart){.voice = score->voices[note->style->voice],
                                       .id = note->style->voice});
        } else if (fraction_is_same(last->start, note->start) &&
                   fraction_is_same(last->end, note->end)) {
            VECTOR_LAST(&VECTOR_LAST(&snapshot->parts).chords).note_count++;
            continue;
        }
        SnapshotPart *part = &VECTOR_LAST(&snapshot->parts);
        SnapshotChord chord = {note->start, fraction_subtract(note->end, note->start), &notes[i],
                               1};
        if (!can_be_written(&score->timeline, part, &chord)) {
            return false;
        }
        VECTOR_PUSH(arena, &part->chords, chord);
    }
    if (snapshot->parts.count > 0) {
        qsort(snapshot->parts.items, snapshot->parts.count, sizeof(SnapshotPart), compare_parts);
    }
    return true;
}

scorec_status snapshot_capture(Arena *arena, const Score *score, const RenderPlan *plan,
                               Snapshot *snapshot, scorec_log *log) {
    *snapshot = (Snapshot){.revision = ENGINE_REVISION, .files = score->files};
    capture_settings(arena, score, snapshot->fields);
    capture_fades(arena, score, snapshot);
    capture_timeline(arena, score, snapshot);
    if (!capture_notes(arena, score, snapshot)) {
        return log_fail(log, SCOREC_ERROR_SCORE, score->files[0],
                        "the rhythm is too fine for a snapshot to hold exactly");
    }
    return measure_sound(arena, score, plan, snapshot, log);
}
