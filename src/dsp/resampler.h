/* Band-limited resampling by a polyphase windowed sinc. Reading a recording faster than its rate
 * stretches the sinc, in semitone steps, so that nothing passes half the output's rate. */
#ifndef DSP_RESAMPLER_H
#define DSP_RESAMPLER_H

#include "dsp/kernels.h"

enum {
    STRETCH_COUNT = 8 * 12 + 1 /* up to LAYER_MAX_STEP */
};

typedef uint32_t Stretch;

/* The least that is enough for so many points a frame. */
Stretch stretch_for_step(double step);
/* The most points a frame that it is enough for. */
double stretch_limit(Stretch stretch);
const SincTable *sinc_table_new(Arena *arena, Stretch stretch);

#endif
