#include "dsp/resampler.h"

#include <math.h>

#include "base/portable_math.h"
#include "dsp/sinc.h"

enum {
    MOST_PHASE_BITS = 7,
    MOST_PHASES = 1 << MOST_PHASE_BITS
};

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

double stretch_limit(Stretch stretch) {
    return portable_exp2((stretch + TOLERANCE) / 12);
}

static int16_t nearest_short(float value) {
    return (int16_t)((int32_t)(value + 32768.5F) - 32768);
}

/* Each pair of taps gets the scale at which it fills 16 bits, so only the middle ones are coarse.
 */
static void add_fixed_point(Arena *arena, SincTable *table) {
    size_t count = table->tap_count, phases = (size_t)1 << table->phase_bits;
    size_t padded = count + -count % MAX_SHORT_LANES;
    int16_t *shorts = ARENA_ALIGNED(arena, int16_t, 2 * padded * phases);
    float *scales = ARENA_ALIGNED(arena, float, padded / 2);
    for (size_t pair = 0; pair < count; pair += 2) {
        float peak = 0;
        for (size_t phase = 0; phase < phases; phase++) {
            for (size_t i = pair; i < pair + 2; i++) {
                float early = table->taps[phase * count + i];
                float late = table->taps[(phase + 1) * count + i];
                float reach = fabsf(late + early) / 2 + fabsf(late - early);
                peak = reach > peak ? reach : peak;
            }
        }
        float gain = 32760 / peak;
        scales[pair / 2] = 0x1p-15F / gain;
        for (size_t phase = 0; phase < phases; phase++) {
            for (size_t i = pair; i < pair + 2; i++) {
                float early = gain * table->taps[phase * count + i];
                float late = gain * table->taps[(phase + 1) * count + i];
                /* The half makes up for the kernel's rounding down. */
                shorts[2 * phase * padded + i] = nearest_short((early + late) / 2 + 0.5F);
                shorts[(2 * phase + 1) * padded + i] = nearest_short(late - early);
            }
        }
    }
    table->short_taps = shorts;
    table->pair_scales = scales;
    table->short_count = (uint32_t)padded;
}

const SincTable *sinc_table_new(Arena *arena, Stretch stretch) {
    double step = portable_exp2(stretch / 12.0);
    uint32_t count = MAX_LANES * (uint32_t)ceil(LEAST_TAPS_PER_FRAME * step / MAX_LANES);
    /* A stretched sinc is smoother, and so needs fewer phases. */
    uint32_t bits = stretch < 6 * 12 ? MOST_PHASE_BITS - stretch / 12 : 1, phases = 1U << bits;
    size_t size = (size_t)(phases + 1) * count;
    float *taps = ARENA_ALIGNED(arena, float, size);
    double stop = stretch ? 0.5 / step : UNSTRETCHED_STOP;
    WindowedSinc sinc = sinc_design(stop - TRANSITION / count / 2, count / 2.0, KAISER_BETA);
    /* The table reads the same backwards. */
    for (size_t i = 0; i < count / 2; i++) {
        double column[MOST_PHASES + 1];
        sinc_sample(&sinc, (double)i + 1 - sinc.reach, -1.0 / phases, column, phases + 1);
        for (size_t phase = 0; phase <= phases; phase++) {
            taps[phase * count + i] = taps[size - 1 - phase * count - i] = (float)column[phase];
        }
    }
    SincTable *table = ARENA_NEW(arena, SincTable);
    *table = (SincTable){.taps = taps, .tap_count = count, .phase_bits = bits};
    add_fixed_point(arena, table);
    return table;
}
