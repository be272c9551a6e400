/* Resampling, and the filters and the curve of `drive`. */
#include "dsp/simd/lane_math.h"

typedef int16_t ShortLanes __attribute__((vector_size(2 * LANES), aligned(2)));

static void widen(float *out, const int16_t *points, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        Ints wide = __builtin_convertvector(*(const ShortLanes *)(points + i), Ints);
        store(out + i, to_floats((Words)wide) * 0x1p-15F);
    }
    for (; i < count; i++) {
        out[i] = (float)points[i] * 0x1p-15F;
    }
}

enum {
    PARTS = MAX_LANES / LANES,
    BLEND_BITS = 19,
    CHUNK_RUNS = 8 /* whose places stay in the nearest cache */
};

/* A dot product is summed in MAX_LANES columns and those by halves, whatever the width. */
LANE_FUNCTION Floats sum_parts(Floats *sums) {
    UNROLLED
    for (size_t half = PARTS / 2; half > 0; half /= 2) {
        UNROLLED
        for (size_t i = 0; i < half; i++) {
            sums[i] += sums[i + half];
        }
    }
    return sums[0];
}

LANE_FUNCTION Floats weigh(const float *points, const float *taps, size_t tap_count,
                           uint32_t blend_bits) {
    Floats sums[PARTS], blend = (Floats)(blend_bits + (Words){0});
    UNROLLED
    for (size_t i = 0; i < PARTS; i++) {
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
    return sum_parts(sums);
}

LANE_FUNCTION Floats weigh_shorts(const int16_t *points, const int16_t *taps, const float *scales,
                                  size_t tap_count, uint32_t blend_bits) {
    Floats sums[PARTS] = {0};
    Shorts blend = (Shorts)(blend_bits + (Words){0});
    size_t first = 0;
    do {
        UNROLLED
        for (size_t i = 0; i < PARTS; i++) {
            size_t at = first + 2 * i * LANES;
            Shorts blended =
                load_shorts(taps + at) + upper_product(load_shorts(taps + tap_count + at), blend);
            Floats part =
                to_floats(pair_products(load_shorts(points + at), blended)) * load(scales + at / 2);
            sums[i] = first ? sums[i] + part : part;
        }
    } while ((first += MAX_SHORT_LANES) < tap_count);
    return sum_parts(sums);
}

#define KEPT(lane, half) ((lane) + ((lane) & (half) ? LANES : 0))
#define CROSSED(lane, half) ((lane) & (half) ? LANES + (lane) - (half) : (lane) + (half))
/* Makes one row of two, by adding the lanes that lie `half` apart. */
#define FOLD(a, b, half)                                                                           \
    (SHUFFLE(a, b, EACH_LANE(KEPT, (half) % LANES)) +                                              \
     SHUFFLE(a, b, EACH_LANE(CROSSED, (half) % LANES)))

/* Lane i of the result is the sum of row i. */
LANE_FUNCTION Floats sum_rows(Floats *rows) {
    UNROLLED
    for (size_t half = LANES / 2; half > 0; half /= 2) {
        UNROLLED
        for (size_t i = 0; i < half; i++) {
            Floats a = rows[i], b = rows[i + half];
            rows[i] = half == 8   ? FOLD(a, b, 8)
                      : half == 4 ? FOLD(a, b, 4)
                      : half == 2 ? FOLD(a, b, 2)
                                  : FOLD(a, b, 1);
        }
    }
    return rows[0];
}

/* Where a run's frames fall: their first points, from the run's own; their rows of taps; and the
 * blend to the next row. */
typedef struct RunPlaces {
    uint32_t points[RESAMPLE_RUN_FRAMES], taps[RESAMPLE_RUN_FRAMES];
    uint32_t blends[RESAMPLE_RUN_FRAMES]; /* a float, or a short twice over */
} RunPlaces;

/* A place fits in a lane, since a table for longer steps has fewer phases. */
LANE_FUNCTION void find_places(RunPlaces *places, ResampleRun run, uint32_t phase_bits,
                               uint32_t row_length, bool are_shorts) {
    uint32_t dropped = 32 - phase_bits - BLEND_BITS;
    UNROLLED
    for (uint32_t first = 0; first < RESAMPLE_RUN_FRAMES; first += LANES) {
        Words frame = lane_numbers() + first;
        Words place = ((uint32_t)run.position >> dropped) + (uint32_t)(run.step >> dropped) * frame;
        if (run.chirp) {
            /* Rounded towards zero, so that no place falls before the run's first. */
            uint64_t chirp = run.chirp + (run.chirp >> 63) * ((1U << dropped) - 1);
            place += (uint32_t)(chirp >> dropped) * (frame * (frame - 1) >> 1);
        }
        Words row = place >> BLEND_BITS, blend = place << (32 - BLEND_BITS);
        store_words(places->points + first, row >> phase_bits);
        store_words(places->taps + first, (row & ((1U << phase_bits) - 1)) * row_length);
        store_words(places->blends + first,
                    are_shorts ? ((blend & 0xFFFF0000U) | blend >> 16) ^ 0x80008000U
                               : (Words)(to_floats(blend >> 8) * 0x1p-24F));
    }
}

/* It reads `shorts` or `floats`. */
LANE_FUNCTION void resample_with(float *restrict out, const int16_t *shorts, const float *floats,
                                 bool are_shorts, const SincTable *given, const ResampleRun *runs,
                                 size_t run_count, uint32_t tap_count) {
    const SincTable table = *given;
    for (size_t done = 0; done < run_count; done += CHUNK_RUNS) {
        RunPlaces all[CHUNK_RUNS];
        size_t count = run_count - done < CHUNK_RUNS ? run_count - done : CHUNK_RUNS;
        for (size_t run = 0; run < count; run++) {
            find_places(&all[run], runs[done + run], table.phase_bits,
                        are_shorts ? 2 * tap_count : tap_count, are_shorts);
        }
        for (size_t run = 0; run < count; run++) {
            const RunPlaces *places = &all[run];
            size_t origin = (size_t)(runs[done + run].position >> 32);
            for (size_t first = 0; first < RESAMPLE_RUN_FRAMES; first += LANES, out += LANES) {
                Floats rows[LANES];
                UNROLLED
                for (size_t i = 0; i < LANES; i++) {
                    uint32_t point = places->points[first + i], tap = places->taps[first + i];
                    uint32_t blend = places->blends[first + i];
                    rows[i] =
                        are_shorts
                            ? weigh_shorts(shorts + origin + point, table.short_taps + tap,
                                           table.pair_scales, tap_count, blend)
                            : weigh(floats + origin + point, table.taps + tap, tap_count, blend);
                }
                store(out, sum_rows(rows));
            }
        }
    }
}

/* The usual lengths get loops that are unrolled. */
static void resample(float *out, const float *points, const SincTable *table,
                     const ResampleRun *runs, size_t run_count) {
    if (table->tap_count == 32) {
        resample_with(out, NULL, points, false, table, runs, run_count, 32);
    } else {
        resample_with(out, NULL, points, false, table, runs, run_count, table->tap_count);
    }
}

static void resample_shorts(float *out, const int16_t *points, const SincTable *table,
                            const ResampleRun *runs, size_t run_count) {
    if (table->short_count == 32) {
        resample_with(out, points, NULL, true, table, runs, run_count, 32);
    } else if (table->short_count == 64) {
        resample_with(out, points, NULL, true, table, runs, run_count, 64);
    } else {
        resample_with(out, points, NULL, true, table, runs, run_count, table->short_count);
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

const FirKernels KERNEL_TABLE(fir_kernels) = {widen, resample, resample_shorts, convolve, saturate};
