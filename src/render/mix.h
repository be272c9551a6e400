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

/* A bus is cleared when it is first used, so silence costs neither time nor memory. */
typedef struct Mix {
    float *first_bus;
    size_t bus_stride;
    bool is_used[BUS_COUNT];
} Mix;

static inline float *mix_samples(const Mix *mix, Bus bus) {
    return mix->first_bus + bus * mix->bus_stride;
}

static inline float *mix_use(Mix *mix, Bus bus, const Kernels *kernels) {
    if (!mix->is_used[bus]) {
        kernels->gain->fill(mix_samples(mix, bus), BLOCK_FRAMES, 0);
        mix->is_used[bus] = true;
    }
    return mix_samples(mix, bus);
}

#endif
