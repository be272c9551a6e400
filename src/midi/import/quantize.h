/* Places in an imported piece, and the note values that they are rounded to. */
#ifndef MIDI_IMPORT_QUANTIZE_H
#define MIDI_IMPORT_QUANTIZE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A part of a tick, so small that every grid is a whole number of them. */
typedef int64_t Pulse;

enum {
    GRID_PULSES_PER_TICK = 64 * 9 * 5 * 7
};

static inline Pulse pulse_min(Pulse a, Pulse b) {
    return a < b ? a : b;
}

static inline Pulse pulse_max(Pulse a, Pulse b) {
    return a > b ? a : b;
}

/* The nearest multiple of `step`. */
Pulse grid_round(Pulse at, Pulse step);
/* The first multiple of `step` that is not before `at`. */
Pulse grid_ceiling(Pulse at, Pulse step);
/* Whether it is a number of sixty-fourths, or of triplet thirty-seconds. */
bool grid_is_plain(Pulse at, Pulse whole);
/* The simplest place within `tolerance`. Places keep their order. */
Pulse grid_snap(Pulse at, Pulse whole, Pulse tolerance);

/* How many items lie before `at`, in a sorted array of structs that start with a Pulse. */
size_t grid_count_before(const void *items, size_t count, size_t item_size, Pulse at);

#define MARKS_BEFORE(vector, at)                                                                   \
    grid_count_before((vector)->items, (vector)->count, sizeof *(vector)->items, at)
/* The mark in force, of a list that starts at 0. */
#define MARK_AT(vector, at) (&(vector)->items[MARKS_BEFORE(vector, (at) + 1) - 1])

#endif
