/* Places in an imported piece, and the note values that they are rounded to. */
#ifndef MIDI_IMPORT_QUANTIZE_H
#define MIDI_IMPORT_QUANTIZE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A part of a tick, so small that every grid is a whole number of them. */
typedef int64_t SubTick;

enum {
    SUBTICKS_PER_TICK = 64 * 9 * 5 * 7
};

static inline SubTick subtick_min(SubTick a, SubTick b) {
    return a < b ? a : b;
}

static inline SubTick subtick_max(SubTick a, SubTick b) {
    return a > b ? a : b;
}

/* The nearest multiple of `step`. */
SubTick quantize_nearest(SubTick at, SubTick step);
/* The first multiple of `step` that is not before `at`. */
SubTick quantize_up(SubTick at, SubTick step);
/* Whether it is a number of sixty-fourths, or of triplet thirty-seconds. */
bool quantize_is_exact(SubTick at, SubTick whole);
/* The simplest place within `tolerance`. Places keep their order. */
SubTick quantize_within(SubTick at, SubTick whole, SubTick tolerance);

/* How many items lie before `at`, in a sorted array of structs that start with a SubTick. */
size_t marks_count_before(const void *items, size_t count, size_t item_size, SubTick at);

#define MARKS_BEFORE(vector, at)                                                                   \
    marks_count_before((vector)->items, (vector)->count, sizeof *(vector)->items, at)
/* The mark in force, of a list that starts at 0. */
#define MARK_AT(vector, at) (&(vector)->items[MARKS_BEFORE(vector, (at) + 1) - 1])

#endif
