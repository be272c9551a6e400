/* Resampling, and the filters and the curve of `drive`. */
#include "dsp/simd/lane_math.h"

typedef int16_t LooseShorts __attribute__((vector_size(2 * LANES), aligned(2)));

static void widen(float *out, const int16_t *points, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        Ints wide = __builtin_convertvector(*(const LooseShorts *)(points + i), Ints);
        store(out + i, to_floats((Words)wide) * 0x1p-15F);
    }
    for (; i < count; i++) {
        out[i] = (float)points[i] * 0x1p-15F;
    }
}

/* A dot product is summed in MAX_LANES columns and those by halves, whatever the width. */
LANE_FUNCTION Floats weigh(const float *points, const float *taps, size_t tap_count, float blend) {
    Floats sums[MAX_LANES / LANES];
    UNROLLED
    for (size_t i = 0; i < MAX_LANES / LANES; i++) {
        size_t at = i * LANES;
        Floats some = load(points + at);
        Floats early = some * load(taps + at), late = some * load(taps + tap_count + at);
        UNROLLED_BY_4
        for (at += MAX_LANES; at < tap_count; at += MAX_LANES) {
            some = load(points + at);
            early += some * load(taps + at);
            late += some * load(taps + tap_count + at);
        }
        sums[i] = early + (late - early) * blend;
    }
    UNROLLED
    for (size_t half = MAX_LANES / LANES / 2; half > 0; half /= 2) {
        UNROLLED
        for (size_t i = 0; i < half; i++) {
            sums[i] += sums[i + half];
        }
    }
    return sums[0];
}

/* Lane i of the result is the sum of row i. */
LANE_FUNCTION Floats sum_rows(Floats *rows) {
    UNROLLED
    for (size_t half = LANES / 2; half > 0; half /= 2) {
        UNROLLED
        for (size_t i = 0; i < half; i++) {
            rows[i] = zip_low(rows[i], rows[i + half]) + zip_high(rows[i], rows[i + half]);
        }
    }
    return rows[0];
}

/* Where a run's frames fall: their first points, their rows of taps, and the blend to the next. */
typedef struct RunPlaces {
    uint32_t points[RESAMPLE_RUN_FRAMES], taps[RESAMPLE_RUN_FRAMES];
    float blends[RESAMPLE_RUN_FRAMES];
} RunPlaces;

/* In lanes of 32 bits, with 8 of them for the carry out of each part of the fraction. */
LANE_FUNCTION void find_places(RunPlaces *places, ResampleRun run, const SincTable *table) {
    UNROLLED
    for (uint32_t first = 0; first < RESAMPLE_RUN_FRAMES; first += LANES) {
        Words frame = lane_numbers() + first, chirps = frame * (frame - 1) >> 1;
#define PART(shift, mask)                                                                          \
    (((uint32_t)(run.position >> (shift)) & (mask)) +                                              \
     ((uint32_t)(run.step >> (shift)) & (mask)) * frame +                                          \
     ((uint32_t)(run.chirp >> (shift)) & (mask)) * chirps)
        Words fraction = PART(8, 0xFFFFFFU) + (PART(0, 0xFFU) >> 8);
        store_words(places->points + first, PART(32, UINT32_MAX) + (fraction >> 24));
#undef PART
        fraction <<= 8;
        store_words(places->taps + first,
                    (fraction >> (32 - table->phase_bits)) * table->tap_count);
        store(places->blends + first, to_floats(fraction << table->phase_bits >> 8) * 0x1p-24F);
    }
}

LANE_FUNCTION void resample_with(float *out, const float *points, const SincTable *table,
                                 const ResampleRun *runs, size_t run_count, size_t tap_count) {
    RunPlaces all[TONE_BLOCK_FRAMES / RESAMPLE_RUN_FRAMES];
    for (size_t run = 0; run < run_count; run++) {
        find_places(&all[run], runs[run], table);
    }
    const float *taps = table->taps;
    for (const RunPlaces *places = all; places < all + run_count; places++) {
        for (size_t first = 0; first < RESAMPLE_RUN_FRAMES; first += LANES, out += LANES) {
            Floats rows[LANES];
            UNROLLED
            for (size_t i = 0; i < LANES; i++) {
                rows[i] = weigh(points + places->points[first + i], taps + places->taps[first + i],
                                tap_count, places->blends[first + i]);
            }
            store(out, sum_rows(rows));
        }
    }
}

/* The usual lengths get loops that are unrolled. */
static void resample(float *out, const float *points, const SincTable *table,
                     const ResampleRun *runs, size_t run_count) {
    if (table->tap_count == 32) {
        resample_with(out, points, table, runs, run_count, 32);
    } else if (table->tap_count == 48) {
        resample_with(out, points, table, runs, run_count, 48);
    } else {
        resample_with(out, points, table, runs, run_count, table->tap_count);
    }
}

static void convolve(float *out, const float *in, size_t count, const float *taps,
                     size_t tap_count) {
    enum {
        ROWS = 4
    };
    for (size_t first = 0; first < count; first += ROWS * (size_t)LANES) {
        Floats sums[ROWS];
        UNROLLED
        for (size_t i = 0; i < ROWS; i++) {
            sums[i] = load(out + first + i * LANES);
        }
        for (size_t tap = 0; tap < tap_count; tap++) {
            UNROLLED
            for (size_t i = 0; i < ROWS; i++) {
                sums[i] += load(in + first + i * LANES + tap) * taps[tap];
            }
        }
        UNROLLED
        for (size_t i = 0; i < ROWS; i++) {
            store(out + first + i * LANES, sums[i]);
        }
    }
}

/* tanh x = (1 - e^-2x) / (1 + e^-2x) */
static void saturate(float *samples, size_t count, float gain) {
    const float two_over_ln_2 = 2.88539008F;
    for (size_t i = 0; i < count; i += LANES) {
        Floats x = load(samples + i), power = power_of_two(magnitude(x) * (-gain * two_over_ln_2));
        Floats level = (1 - power) / (1 + power);
        store(samples + i, choose(x < 0, -level, level));
    }
}

const FirKernels KERNEL_TABLE(fir_kernels) = {widen, resample, convolve, saturate};
