#include "snapshot/snapshot.h"

const char *const FIELD_NAMES[FIELD_COUNT] = {
    "rate",  "channels",   "bits",   "dither", "end",  "loop",
    "peaks", "compressor", "reverb", "echo",   "seed", "loudness",
};

const char *const ATTRIBUTE_NAMES[ATTRIBUTE_COUNT] = {"volume", "gate", "tuning", "reverb", "echo"};

const NoteAttributes DEFAULT_ATTRIBUTES = {{
    [ATTRIBUTE_VOLUME] = ATTRIBUTE_ONE,
    [ATTRIBUTE_GATE] = ATTRIBUTE_ONE,
    [ATTRIBUTE_TUNING] = 440 * ATTRIBUTE_ONE,
}};

Timeline snapshot_timeline(const Snapshot *snapshot) {
    const MetreMark *metres = snapshot->metres.items;
    bool has_pickup = metres[0].bar == 0 && snapshot->metres.count > 1;
    return (Timeline){.metres = metres,
                      .metre_count = snapshot->metres.count,
                      .pickup = has_pickup ? metres[1].position : FRACTION_ZERO};
}
