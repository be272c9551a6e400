/* What a preset plays for a key and a velocity. A score has no controllers, so they stay at rest,
 * and every modulator can be settled when the note starts. */
#ifndef SAMPLER_REGIONS_H
#define SAMPLER_REGIONS_H

#include "soundfont/soundfont.h"

enum {
    MAX_NOTE_REGIONS = 32
};

typedef struct Strike {
    uint8_t key, velocity;
} Strike;

/* A zone of a preset together with a zone of its instrument. */
typedef struct Region {
    size_t sample;
    uint8_t key;              /* the one struck, unless the zone fixes another */
    double values[GEN_COUNT]; /* with the modulators added, and not yet clamped */
} Region;

/* Returns how many there are, and fills up to MAX_NOTE_REGIONS. */
size_t regions_find(const SoundFont *font, const Preset *preset, Strike strike, Region *regions);

#endif
