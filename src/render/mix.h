/* One block of the buses that tones are added to. */
#ifndef RENDER_MIX_H
#define RENDER_MIX_H

#include "dsp/kernels.h"
#include "render/schedule.h"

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
    unsigned used_buses;       /* a bit for each; 0 empties the mix */
} Mix;

Mix *mixes_new(Arena *arena, size_t count, const Master *master, const Schedule *schedule);
/* A finished bus, which is cleared if it is unused. */
float *mix_bus(Mix *mix, Bus bus);

#endif
