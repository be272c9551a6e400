#include "compile/expand/assemble.h"

#include "compile/expand/radix_sort.h"
#include "score/audio_length.h"
#include "syntax/parse.h"

_Static_assert(PARSE_MAX_STATEMENTS < 1 << SORT_INDEX_BITS, "every note must have an index");

static const uint64_t LAST_RANK = (UINT64_C(1) << SORT_RANK_BITS) - 1;

/* In whole 1024ths of a whole note. */
static uint64_t rank_position(Fraction position) {
    Wide rank = position.numerator < INT64_MAX / 1024
                    ? position.numerator * 1024 / position.denominator
                    : (Wide)position.numerator * 1024 / position.denominator;
    return rank < LAST_RANK ? (uint64_t)rank : LAST_RANK;
}

static uint64_t rank_note(const void *note) {
    return rank_position(((const Note *)note)->start);
}

static uint64_t rank_key(const void *key) {
    return rank_position(((const KeyMark *)key)->position);
}

/* Tones of no length go last, to be cut off. */
static uint64_t rank_tone(const void *item) {
    const Tone *tone = item;
    return tone->end_frame > tone->start_frame ? (uint64_t)tone->start_frame : LAST_RANK;
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_notes(const void *left, const void *right) {
    const Note *a = *(const Note *const *)left, *b = *(const Note *const *)right;
    int order = fraction_compare(a->start, b->start);
    order = order ? order : ORDER(a->style->voice, b->style->voice);
    order = order ? order : ORDER(a->style->hz, b->style->hz);
    return order ? order : ORDER(a, b);
}

static int compare_keys(const void *left, const void *right) {
    const KeyMark *a = *(const KeyMark *const *)left, *b = *(const KeyMark *const *)right;
    int order = fraction_compare(a->position, b->position);
    return order ? order : ORDER(a, b);
}

static const SortOrder NOTE_ORDER = {sizeof(Note), rank_note, compare_notes};
static const SortOrder TONE_ORDER = {sizeof(Tone), rank_tone, NULL};
static const SortOrder KEY_ORDER = {sizeof(KeyMark), rank_key, compare_keys};

/* As in a single line of melody. */
static bool are_notes_in_order(const Expander *expander) {
    const Note *notes = expander->notes.items;
    size_t i = 1;
    while (i < expander->notes.count && fraction_is_less(notes[i - 1].start, notes[i].start)) {
        i++;
    }
    return i >= expander->notes.count;
}

static bool are_tones_in_order(const Expander *expander) {
    const Tone *tones = expander->tones.items;
    size_t i = 0;
    while (i < expander->tones.count && tones[i].end_frame > tones[i].start_frame &&
           (i == 0 || tones[i - 1].start_frame <= tones[i].start_frame)) {
        i++;
    }
    return i == expander->tones.count;
}

static void sort_tones(Expander *expander) {
    Arena *arena = arena_new_child(expander->arena);
    Tone *tones = expander->tones.items;
    size_t count = expander->tones.count;
    uint32_t *new_index = ARENA_ARRAY(arena, uint32_t, count);
    sort_items(arena, tones, count, &TONE_ORDER, new_index);
    while (count > 0 && tones[count - 1].end_frame <= tones[count - 1].start_frame) {
        count--;
    }
    for (size_t i = 0; i < expander->notes.count; i++) {
        ToneId *tone = &expander->notes.items[i].tone;
        *tone = new_index[*tone] < count ? new_index[*tone] : NO_TONE;
    }
    arena_free(arena);
    expander->tones.count = count;
}

/* A later mark takes over from a ramp. A step is smoothed, except at the very start. */
static Curve assemble_fade(Expander *expander) {
    const TempoMap *map = expander->map;
    Frame smoothing = frames_from_seconds(CHOKE_SECONDS, map->rate_hz);
    CurveBuilder curve = {0};
    CurvePoint held[2] = {{0, 1}, {0, 1}};
    curve_builder_append(expander->arena, &curve, held, 1, 0);
    for (const FadeMark *mark = map->fades.items, *end = mark + map->fades.count; mark < end;
         mark++) {
        Frame start = expander_frame(expander, mark->start);
        Frame next = mark + 1 < end ? expander_frame(expander, mark[1].start) : INT64_MAX / 2;
        CurvePoint ramp[2] = {
            {start, fraction_is_valid(mark->from) ? fraction_to_double(mark->from)
                                                  : curve_value(held, 2, start, false)},
            {expander_frame(expander, mark->end) + frames_from_seconds(mark->seconds, map->rate_hz),
             fraction_to_double(mark->to)}};
        const Frame corners[] = {start, frame_min(ramp[1].frame, next), next};
        CurvePoint points[ARRAY_COUNT(corners)];
        for (size_t i = 0; i < ARRAY_COUNT(corners); i++) {
            points[i] = (CurvePoint){corners[i], curve_value(ramp, 2, corners[i], false)};
        }
        curve_builder_append(expander->arena, &curve, points, ARRAY_COUNT(points),
                             start ? smoothing : 0);
        held[0] = ramp[0];
        held[1] = ramp[1];
    }
    return curve_builder_finish(expander->arena, &curve, INT64_MAX, &expander->curves);
}

static void assemble_media(Expander *expander, Score *score) {
    const Media *media = expander->program->media;
    MediaFile *files =
        ARENA_ARRAY(expander->score_arena, MediaFile, media->fonts.count + media->samples.count);
    for (size_t i = 0; i < media->fonts.count; i++) {
        files[score->media_count] = media->fonts.items[i].file->media;
        score->media_count += media->fonts.items[i].file->is_played;
    }
    for (size_t i = 0; i < media->samples.count; i++) {
        files[score->media_count] = media->samples.items[i]->media;
        score->media_count += media->samples.items[i]->is_played;
    }
    score->media = files;
}

void assemble_events(Expander *expander, Score *score) {
    score->fade = expander->map->fades.count ? assemble_fade(expander) : (Curve){0};
    assemble_media(expander, score);
    if (!are_tones_in_order(expander)) {
        sort_tones(expander);
    }
    score->tones = expander->tones.items;
    score->tone_count = expander->tones.count;
    score->points = expander->curves.points.items;
    if (!are_notes_in_order(expander)) {
        sort_items(expander->arena, expander->notes.items, expander->notes.count, &NOTE_ORDER,
                   NULL);
    }
    score->notes = expander->notes.items;
    score->note_count = expander->notes.count;
    sort_items(expander->arena, expander->keys.items, expander->keys.count, &KEY_ORDER, NULL);
    score->keys = expander->keys.items;
    score->key_count = expander->keys.count;
    score->sound_count = expander->sounds.entries.count;
    Sound *sounds = ARENA_ARRAY(expander->score_arena, Sound, score->sound_count);
    for (size_t i = 0; i < score->sound_count; i++) {
        sounds[i] = *(const Sound *)expander->sounds.entries.items[i].bytes;
    }
    score->sounds = sounds;
    score->paths = expander->paths.items;
    score->path_count = expander->paths.count;
    score->voices = expander->voice_names.items;
    score->voice_count = expander->voice_names.count;
}
