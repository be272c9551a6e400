/* Parts a sum into the terms that are the same for every note of a pitch, and those with noise. */
#ifndef DSP_WAVE_SPLIT_H
#define DSP_WAVE_SPLIT_H

#include "dsp/wave.h"

/* Either may have no steps. */
typedef struct SplitWave {
    Wave tonal, noisy;
    Frame noise_frames; /* after which the noisy part has no oscillator left, or INT64_MAX */
} SplitWave;

SplitWave wave_split(Arena *arena, Wave wave, uint32_t rate_hz);

#endif
