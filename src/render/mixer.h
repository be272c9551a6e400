/* Adds tones to a mix in order, several in one pass over its buses. */
#ifndef RENDER_MIXER_H
#define RENDER_MIXER_H

#include <string.h>

#include "render/mix.h"

/* A tone's part of a block. */
typedef struct MixInput {
    /* From the block's start. Unless they are in the mixer's slot, a vector of silence adjoins. */
    const float *samples;
    size_t first, end;
    const float *gains; /* one for each bus */
} MixInput;

typedef struct Mixer {
    const Kernels *kernels;
    Mix *mix;
    float *slots;
    MixInput waiting[MIX_BATCH];
    float gains[MIX_BATCH][BUS_COUNT];
    size_t count;
} Mixer;

Mixer *mixer_new(Arena *arena, const Kernels *kernels);
/* A block in which to make the next input. */
static inline float *mixer_slot(const Mixer *mixer) {
    return mixer->slots + mixer->count * BLOCK_STRIDE;
}
/* Adds those that are still waiting. */
void mixer_flush(Mixer *mixer);

static inline void mixer_add(Mixer *mixer, MixInput input) {
    memcpy(mixer->gains[mixer->count], input.gains, sizeof *mixer->gains);
    mixer->waiting[mixer->count] = input;
    if (++mixer->count == MIX_BATCH) {
        mixer_flush(mixer);
    }
}

#endif
