#include "dsp/resampler.h"

#include <math.h>

#include "base/portable_math.h"
#include "dsp/sinc.h"

/* A stopband of 97 dB, after a transition of this many cycles divided by the taps. */
static const double KAISER_BETA = 9.8, TRANSITION = 6.3;
static const double LEAST_TAPS_PER_FRAME = 28;
/* A recording that is read no faster than its rate cannot alias, so its stopband may begin this
 * far past its own half rate, where recordings have next to nothing to mirror. */
static const double UNSTRETCHED_STOP = 0.546;
/* In semitones. It keeps a step of exactly so many from taking the next table. */
static const double TOLERANCE = 0.01;

Stretch stretch_for_step(double step) {
    double semitones = step > 1 ? ceil(12 * portable_log2(step) - TOLERANCE) : 0;
    return semitones < STRETCH_COUNT ? (Stretch)fabs(semitones) : STRETCH_COUNT - 1;
}

const SincTable *sinc_table_new(Arena *arena, Stretch stretch) {
    double step = portable_exp2(stretch / 12.0);
    uint32_t count = MAX_LANES * (uint32_t)ceil(LEAST_TAPS_PER_FRAME * step / MAX_LANES);
    /* A stretched sinc is smoother, and so needs fewer phases. */
    uint32_t bits = stretch < 6 * 12 ? 7 - stretch / 12 : 1, phases = 1U << bits;
    size_t size = (size_t)(phases + 1) * count;
    float *taps = ARENA_ALIGNED(arena, float, size);
    double stop = stretch ? 0.5 / step : UNSTRETCHED_STOP;
    WindowedSinc sinc = sinc_design(stop - TRANSITION / count / 2, count / 2.0, KAISER_BETA);
    /* The table reads the same backwards. */
    for (size_t i = 0; i < size / 2; i++) {
        size_t phase = i / count;
        taps[i] = taps[size - 1 - i] =
            (float)sinc_at(&sinc, (double)(i % count) + 1 - sinc.reach - (double)phase / phases);
    }
    SincTable *table = ARENA_NEW(arena, SincTable);
    *table = (SincTable){taps, count, bits};
    return table;
}
