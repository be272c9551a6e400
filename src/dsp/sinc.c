#include "dsp/sinc.h"

#include "base/portable_math.h"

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

double sinc_at(const WindowedSinc *sinc, double time) {
    double share = time / sinc->reach, x = 1 - share * share, even = 0, odd = 0;
    /* Horner's rule in two halves, which can overlap. */
    for (int term = BESSEL_TERMS - 2; term >= 0; term -= 2) {
        even = even * (x * x) + sinc->window[term];
        odd = odd * (x * x) + sinc->window[term + 1];
    }
    return (even + odd * x) * (time != 0
                                   ? portable_sin_turns(sinc->cutoff * time) / (PORTABLE_PI * time)
                                   : 2 * sinc->cutoff);
}
