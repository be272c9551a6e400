/* The noise oscillators. */
#ifndef DSP_NOISE_H
#define DSP_NOISE_H

#include "dsp/shapes.h"

/* `noise` and `binary`: sample and hold, with a new value each cycle. */
void noise_generate_held(const OscillatorJob *job);
void noise_generate_white(const OscillatorJob *job);
void noise_generate_pink(const OscillatorJob *job);

PinkFilter noise_pink_filter(uint32_t rate_hz);

#endif
