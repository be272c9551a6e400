/* The impulse response of an ideal low-pass, under a Kaiser window. */
#ifndef DSP_SINC_H
#define DSP_SINC_H

#include <stddef.h>

enum {
    BESSEL_TERMS = 24
};

typedef struct WindowedSinc {
    double cutoff, reach;        /* in cycles a frame, and in frames each side */
    double window[BESSEL_TERMS]; /* a power series in 1 - (time / reach)^2 */
} WindowedSinc;

/* `beta` trades the depth of the stopband against the width of the transition. */
WindowedSinc sinc_design(double cutoff, double reach, double beta);
/* Its values at `first` and at each `spacing` after it. Those a frame apart sum to 1. */
void sinc_sample(const WindowedSinc *sinc, double first, double spacing, double *out, size_t count);

#endif
