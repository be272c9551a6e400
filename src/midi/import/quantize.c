#include "midi/import/quantize.h"

#include <stdlib.h>

#include "base/vector.h"

Pulse grid_round(Pulse at, Pulse step) {
    return (at + step / 2) / step * step;
}

Pulse grid_ceiling(Pulse at, Pulse step) {
    return (at + step - 1) / step * step;
}

bool grid_is_plain(Pulse at, Pulse whole) {
    return at % (whole / 64) == 0 || at % (whole / 48) == 0;
}

Pulse grid_snap(Pulse at, Pulse whole, Pulse tolerance) {
    /* Divisions of the whole note, most likely first. */
    static const int DIVISIONS[] = {4, 8, 16, 12, 32, 24, 64, 48, 20, 40, 28, 128, 96, 36, 56};
    if (grid_is_plain(at, whole)) {
        return at;
    }
    for (size_t i = 0; i < ARRAY_COUNT(DIVISIONS); i++) {
        Pulse rounded = grid_round(at, whole / DIVISIONS[i]);
        if (llabs(rounded - at) <= tolerance) {
            return rounded;
        }
    }
    return at;
}

size_t grid_count_before(const void *items, size_t count, size_t item_size, Pulse at) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const Pulse *place = (const void *)((const char *)items + middle * item_size);
        if (*place < at) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
