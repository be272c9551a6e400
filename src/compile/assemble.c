#include "compile/assemble.h"

#include <stdlib.h>
#include <string.h>

/* Compares two pointers to items. Equal items keep their order, by their addresses. */
typedef int Comparison(const void *left, const void *right);

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_notes(const void *left, const void *right) {
    const Note *a = *(const Note *const *)left, *b = *(const Note *const *)right;
    int order = fraction_compare(a->start, b->start);
    order = order ? order : ORDER(a->voice, b->voice);
    order = order ? order : ORDER(a->hz, b->hz);
    return order ? order : ORDER(a, b);
}

/* Tones of no length go last, to be cut off. */
static int compare_tones(const void *left, const void *right) {
    const Tone *a = *(const Tone *const *)left, *b = *(const Tone *const *)right;
    int order = ORDER(a->end_frame <= a->start_frame, b->end_frame <= b->start_frame);
    order = order ? order : ORDER(a->start_frame, b->start_frame);
    return order ? order : ORDER(a, b);
}

static int compare_keys(const void *left, const void *right) {
    const KeyMark *a = *(const KeyMark *const *)left, *b = *(const KeyMark *const *)right;
    int order = fraction_compare(a->position, b->position);
    return order ? order : ORDER(a, b);
}

/* Sorts in place, and returns each item's new index by its old one. */
static uint32_t *sort(Arena *arena, void *items, size_t count, size_t size, Comparison *compare) {
    char *bytes = items, **order = ARENA_ARRAY(arena, char *, count);
    bool is_sorted = true;
    for (size_t i = 0; i < count; i++) {
        order[i] = bytes + i * size;
        is_sorted = is_sorted && (i == 0 || compare(&order[i - 1], &order[i]) < 0);
    }
    if (!is_sorted) {
        qsort(order, count, sizeof *order, compare);
    }
    uint32_t *new_index = ARENA_ARRAY(arena, uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        new_index[(size_t)(order[i] - bytes) / size] = (uint32_t)i;
    }
    char *spare = arena_allocate(arena, 1, size);
    for (size_t first = 0; first < count && !is_sorted; first++) {
        char *start = bytes + first * size, *hole = start;
        if (order[first] == start) {
            continue;
        }
        memcpy(spare, start, size);
        for (bool is_round = false; !is_round;) {
            char **entry = &order[(size_t)(hole - bytes) / size], *filler = *entry;
            is_round = filler == start;
            *entry = memcpy(hole, is_round ? spare : filler, size);
            hole = filler;
        }
    }
    return new_index;
}

static void assemble_tones(Performer *performer, Score *score) {
    Arena *arena = arena_new_child(performer->arena);
    Tone *tones = performer->tones.items;
    size_t count = performer->tones.count;
    const uint32_t *new_index = sort(arena, tones, count, sizeof(Tone), compare_tones);
    while (count > 0 && tones[count - 1].end_frame <= tones[count - 1].start_frame) {
        count--;
    }
    for (size_t i = 0; i < performer->notes.count; i++) {
        ToneId *tone = &performer->notes.items[i].tone;
        *tone = new_index[*tone] < count ? new_index[*tone] : NO_TONE;
    }
    arena_free(arena);
    score->tones = tones;
    score->tone_count = count;
    score->points = performer->curves.points.items;
}

void assemble_events(Performer *performer, Score *score) {
    assemble_tones(performer, score);
    sort(performer->arena, performer->notes.items, performer->notes.count, sizeof(Note),
         compare_notes);
    score->notes = performer->notes.items;
    score->note_count = performer->notes.count;
    sort(performer->arena, performer->keys.items, performer->keys.count, sizeof(KeyMark),
         compare_keys);
    score->keys = performer->keys.items;
    score->key_count = performer->keys.count;
    score->sound_count = performer->sounds.entries.count;
    Sound *sounds = ARENA_ARRAY(performer->lasting, Sound, score->sound_count);
    for (size_t i = 0; i < score->sound_count; i++) {
        sounds[i] = *(const Sound *)performer->sounds.entries.items[i].bytes;
    }
    score->sounds = sounds;
    score->voices = performer->voice_names.items;
    score->voice_count = performer->voice_names.count;
}
