/* One block of the buses that tones are added to. */
#ifndef RENDER_MIX_H
#define RENDER_MIX_H

#include "dsp/kernels.h"

/* A right bus follows its left, which serves alone in mono. */
typedef enum Bus {
    BUS_LEFT,
    BUS_RIGHT,
    BUS_ECHO_LEFT,
    BUS_ECHO_RIGHT,
    BUS_REVERB,
    BUS_COUNT
} Bus;

/* A bus is cleared when it is first used, so silence costs no time. */
typedef struct Mix {
    float *samples[BUS_COUNT]; /* NULL for a bus that the score never uses */
    bool is_used[BUS_COUNT];
} Mix;

static inline float *mix_use(Mix *mix, Bus bus, const Kernels *kernels) {
    if (!mix->is_used[bus]) {
        kernels->gain->fill(mix->samples[bus], BLOCK_FRAMES, 0);
        mix->is_used[bus] = true;
    }
    return mix->samples[bus];
}

#endif
