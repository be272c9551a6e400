#include "compile/expand/assemble.h"

#include "compile/expand/radix_sort.h"
#include "syntax/parse.h"

_Static_assert(PARSE_MAX_STATEMENTS < 1 << SORT_INDEX_BITS, "every note must have an index");

static const uint64_t LAST_RANK = (UINT64_C(1) << SORT_RANK_BITS) - 1;

/* In whole 1024ths of a whole note. */
static uint64_t rank_position(Fraction position) {
    __extension__ __int128 rank = (__int128)position.numerator * 1024 / position.denominator;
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
    order = order ? order : ORDER(a->voice, b->voice);
    order = order ? order : ORDER(a->hz, b->hz);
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

static void assemble_tones(Expander *expander, Score *score) {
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
    score->tones = tones;
    score->tone_count = count;
    score->points = expander->curves.points.items;
}

void assemble_events(Expander *expander, Score *score) {
    assemble_tones(expander, score);
    sort_items(expander->arena, expander->notes.items, expander->notes.count, &NOTE_ORDER, NULL);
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
