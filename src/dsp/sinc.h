/* The impulse response of an ideal low-pass, under a Kaiser window. */
#ifndef DSP_SINC_H
#define DSP_SINC_H

enum {
    BESSEL_TERMS = 24
};

typedef struct WindowedSinc {
    double cutoff, reach;        /* in cycles a frame, and in frames each side */
    double window[BESSEL_TERMS]; /* a power series in 1 - (time / reach)^2 */
} WindowedSinc;

/* `beta` trades the depth of the stopband against the width of the transition. */
WindowedSinc sinc_design(double cutoff, double reach, double beta);
/* Its values a frame apart sum to 1. */
double sinc_at(const WindowedSinc *sinc, double time);

#endif
