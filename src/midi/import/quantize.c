#include "midi/import/quantize.h"

#include <stdlib.h>

#include "base/search.h"
#include "base/vector.h"

SubTick quantize_nearest(SubTick at, SubTick step) {
    return (at + step / 2) / step * step;
}

SubTick quantize_up(SubTick at, SubTick step) {
    return (at + step - 1) / step * step;
}

bool quantize_is_exact(SubTick at, SubTick whole) {
    return at % (whole / 64) == 0 || at % (whole / 48) == 0;
}

SubTick quantize_within(SubTick at, SubTick whole, SubTick tolerance) {
    /* Divisions of the whole note, most likely first. */
    static const int DIVISIONS[] = {4, 8, 16, 12, 32, 24, 64, 48, 20, 40, 28, 128, 96, 36, 56};
    if (quantize_is_exact(at, whole)) {
        return at;
    }
    for (size_t i = 0; i < ARRAY_COUNT(DIVISIONS); i++) {
        SubTick rounded = quantize_nearest(at, whole / DIVISIONS[i]);
        if (llabs(rounded - at) <= tolerance) {
            return rounded;
        }
    }
    return at;
}

size_t marks_count_before(const void *items, size_t count, size_t item_size, SubTick at) {
    size_t i;
    PARTITION_POINT(i, count,
                    *(const SubTick *)(const void *)((const char *)items + i * item_size) < at);
    return i;
}
