#include "dsp/sinc.h"

#include <string.h>

#include "base/portable_math.h"

enum {
    BATCH = 16
};

WindowedSinc sinc_design(double cutoff, double reach, double beta) {
    WindowedSinc sinc = {cutoff, reach, {1}};
    double peak = 1;
    for (int term = 1; term < BESSEL_TERMS; term++) {
        sinc.window[term] = sinc.window[term - 1] * beta * beta / (4 * term * term);
        peak += sinc.window[term];
    }
    for (int term = 0; term < BESSEL_TERMS; term++) {
        sinc.window[term] /= peak;
    }
    return sinc;
}

/* Horner's rule for a batch of times, which the compiler vectorises. */
static void find_windows(const WindowedSinc *sinc, double first, double spacing, double *windows) {
    double x[BATCH], sums[BATCH] = {0};
    for (int i = 0; i < BATCH; i++) {
        double share = (first + i * spacing) / sinc->reach;
        x[i] = 1 - share * share;
    }
    for (int term = BESSEL_TERMS - 1; term >= 0; term--) {
#pragma GCC unroll 16
        for (int i = 0; i < BATCH; i++) {
            sums[i] = sums[i] * x[i] + sinc->window[term];
        }
    }
    memcpy(windows, sums, sizeof sums);
}

/* The sine is that of a point which is turned round a circle. */
void sinc_sample(const WindowedSinc *sinc, double first, double spacing, double *out,
                 size_t count) {
    double sine = portable_sin_turns(sinc->cutoff * first);
    double cosine = portable_cos_turns(sinc->cutoff * first);
    double turn_sine = portable_sin_turns(sinc->cutoff * spacing);
    double turn_cosine = portable_cos_turns(sinc->cutoff * spacing), windows[BATCH];
    for (size_t i = 0; i < count; i++) {
        double time = first + (double)i * spacing;
        if (i % BATCH == 0) {
            find_windows(sinc, time, spacing, windows);
        }
        out[i] = windows[i % BATCH] * (time != 0 ? sine / (PORTABLE_PI * time) : 2 * sinc->cutoff);
        double next_sine = sine * turn_cosine + cosine * turn_sine;
        cosine = cosine * turn_cosine - sine * turn_sine;
        sine = next_sine;
    }
}
