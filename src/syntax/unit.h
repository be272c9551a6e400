#ifndef SYNTAX_UNIT_H
#define SYNTAX_UNIT_H

#include <stddef.h>

#include "base/fraction.h"

/* What a number measures. Flags, so that a setting can take several. */
typedef enum Dimension {
    DIMENSION_PLAIN = 1 << 0,
    DIMENSION_PERCENT = 1 << 1,
    DIMENSION_DECIBELS = 1 << 2,
    DIMENSION_TIME = 1 << 3,
    DIMENSION_FREQUENCY = 1 << 4,
    DIMENSION_INTERVAL = 1 << 5,
    DIMENSION_BARS = 1 << 6,
    DIMENSION_FRAMES = 1 << 7,
    DIMENSION_LOUDNESS = 1 << 8
} Dimension;

typedef enum __attribute__((packed)) UnitId {
    UNIT_NONE,
    UNIT_PERCENT,
    UNIT_DB,
    UNIT_MS,
    UNIT_S,
    UNIT_HZ,
    UNIT_KHZ,
    UNIT_ST,
    UNIT_CT,
    UNIT_FRAMES,
    UNIT_LUFS,
    UNIT_BARS,
    UNIT_BAR,
    UNIT_UNKNOWN
} UnitId;

typedef struct Unit {
    const char *word;
    Dimension dimension;
    Fraction scale; /* to seconds, hertz, semitones or a share of 1 */
} Unit;

/* For any unit but UNIT_UNKNOWN. */
const Unit *unit_get(UnitId unit);
/* An empty word is UNIT_NONE. */
UnitId unit_find(const char *word, size_t length);

#endif
