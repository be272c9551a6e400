#include "syntax/unit.h"

#include <string.h>

#include "base/vector.h"

static const Unit UNITS[UNIT_UNKNOWN] = {
    [UNIT_NONE] = {"", DIMENSION_PLAIN, {1, 1}},
    [UNIT_PERCENT] = {"%", DIMENSION_PERCENT, {1, 100}},
    [UNIT_DB] = {"db", DIMENSION_DECIBELS, {1, 1}},
    [UNIT_MS] = {"ms", DIMENSION_TIME, {1, 1000}},
    [UNIT_S] = {"s", DIMENSION_TIME, {1, 1}},
    [UNIT_HZ] = {"hz", DIMENSION_FREQUENCY, {1, 1}},
    [UNIT_KHZ] = {"khz", DIMENSION_FREQUENCY, {1000, 1}},
    [UNIT_ST] = {"st", DIMENSION_INTERVAL, {1, 1}},
    [UNIT_CT] = {"ct", DIMENSION_INTERVAL, {1, 100}},
    [UNIT_FRAMES] = {"frames", DIMENSION_FRAMES, {1, 1}},
    [UNIT_LUFS] = {"lufs", DIMENSION_LOUDNESS, {1, 1}},
    [UNIT_BARS] = {"bars", DIMENSION_BARS, {1, 1}},
    [UNIT_BAR] = {"bar", DIMENSION_BARS, {1, 1}},
};

const Unit *unit_get(UnitId unit) {
    return &UNITS[unit];
}

UnitId unit_find(const char *word, size_t length) {
    for (size_t unit = 0; unit < ARRAY_COUNT(UNITS); unit++) {
        if (strlen(UNITS[unit].word) == length && memcmp(UNITS[unit].word, word, length) == 0) {
            return (UnitId)unit;
        }
    }
    return UNIT_UNKNOWN;
}
