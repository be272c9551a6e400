/* Turns a font's region, or a channel of a sample file, into the sound that a tone plays. */
#ifndef SAMPLER_LAYERS_H
#define SAMPLER_LAYERS_H

#include "sampler/files.h"
#include "sampler/regions.h"

/* Padding is zeroed, so that equal ones have equal bytes. */
typedef struct LayeredSound {
    Sound sound; /* whose `layer` is still to be set */
    Layer layer;
    uint32_t exclusive_class; /* or 0 */
    const char *repair;       /* what was wrong with its addresses, or NULL */
} LayeredSound;

typedef struct FontNote {
    Strike strike;
    double key_hz;     /* the pitch at which the key is not retuned */
    bool moves_cutoff; /* the score does, so the filter cannot be bypassed */
} FontNote;

/* False if the region has nothing to play. Its sample must be open. */
bool layer_of_region(const Sound *sound, const Region *region, FontNote note, LayeredSound *result);
void layer_of_channel(const Sound *sound, uint32_t channel, LayeredSound *result);

#endif
