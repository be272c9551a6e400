/* The oscillators that draw random values. */
#ifndef DSP_NOISE_H
#define DSP_NOISE_H

#include "dsp/shapes.h"

/* `noise` and `binary`: a new value each cycle. */
void noise_draw_held(const Drawing *drawing);
void noise_draw_white(const Drawing *drawing);
void noise_draw_pink(const Drawing *drawing);

#endif
