/* Phases, the plain shapes, and the corrections that band-limit them. */
#include <math.h>

#include "dsp/simd/lane_math.h"

/* Each strip starts from the exact phase, so rounding never builds up. */
LANE_FUNCTION void spin_steadily(LanePhase *phases, size_t count, Phase start, Phase step) {
    Words offsets[STRIP_FRAMES / LANES];
    UNROLLED
    for (uint32_t i = 0; i < STRIP_FRAMES / LANES; i++) {
        Words frame = lane_numbers() + i * LANES;
        offsets[i] = phase_for_lane(step) * frame + (((uint32_t)step >> 16) * frame >> 16);
    }
    for (size_t first = 0; first < count; first += STRIP_FRAMES, start += STRIP_FRAMES * step) {
        UNROLLED
        for (size_t i = 0; i < STRIP_FRAMES / LANES; i++) {
            store_words(phases + first + i * LANES, phase_for_lane(start) + offsets[i]);
        }
    }
}

/* What rounding takes from the chirp is given to the step, so that the strip still ends right. */
LANE_FUNCTION void spin_one_strip(LanePhase *phases, Phase start, Phase step, Phase chirp) {
    Words frame = lane_numbers();
    uint32_t growth = phase_for_lane(chirp);
    uint32_t first_step = phase_for_lane(step + (Phase)(uint32_t)chirp * (STRIP_FRAMES - 1) / 2);
    Words phase = phase_for_lane(start) + first_step * frame + growth * (frame * (frame - 1) >> 1);
    Words stride = first_step * LANES + growth * (frame * LANES + LANES * (LANES - 1) / 2);
    UNROLLED
    for (size_t i = 0; i < STRIP_FRAMES; i += LANES) {
        store_words(phases + i, phase);
        phase += stride;
        stride += growth * LANES * LANES;
    }
}

static Phase spin(LanePhase *phases, const PitchRun *runs, size_t run_count, double ratio,
                  Phase start, size_t kept) {
    Phase kept_phase = start;
    for (const PitchRun *run = runs; run < runs + run_count; run++) {
        Phase step = phase_from_cycles(run->step * ratio), chirp = 0;
        if (run->chirp == 0) {
            spin_steadily(phases + run->first, run->frames, start, step);
        } else {
            chirp = phase_from_cycles(run->chirp * ratio);
            spin_one_strip(phases + run->first, start, step, chirp);
        }
        uint64_t frames = run->frames, within = kept - run->first;
        if (within < frames) {
            kept_phase = start + step * within + chirp * (within * (within - 1) / 2);
        }
        start += step * frames + chirp * (frames * (frames - 1) / 2);
    }
    return kept_phase;
}

static void sine(float *out, const LanePhase *phases, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, sine_of(load_words(phases + i)));
    }
}

static void modulated_sine(float *samples, const LanePhase *phases, size_t count,
                           float cycles_per_unit) {
    for (size_t i = 0; i < count; i += LANES) {
        Floats cycles = load(samples + i) * cycles_per_unit;
        Words shift = nearest((cycles - to_floats(nearest(cycles))) * 0x1p31F) << 1;
        store(samples + i, sine_of(load_words(phases + i) + shift));
    }
}

static void add_partial(float *samples, const LanePhase *phases, size_t count, uint32_t multiple,
                        LanePhase shift, float amplitude) {
    for (size_t i = 0; i < count; i += LANES) {
        Floats partial = sine_of(load_words(phases + i) * multiple + shift);
        store(samples + i, load(samples + i) + partial * amplitude);
    }
}

LANE_FUNCTION Floats ramp_of(Words phase) {
    return to_floats(phase ^ LANE_HALF_CYCLE) * 0x1p-31F;
}

static void saw(float *out, const LanePhase *phases, size_t count) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, ramp_of(load_words(phases + i)));
    }
}

static void triangle(float *out, const LanePhase *phases, size_t count) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, 1 - 2 * magnitude(ramp_of(load_words(phases + i))));
    }
}

static void pulse(float *out, const LanePhase *phases, size_t count, LanePhase rise, float low) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, choose(load_words(phases + i) < rise, splat(low), splat(low + 2)));
    }
}

static void white(float *out, size_t count, uint64_t key, uint32_t first_index) {
    /* Multiply and shift three times; each half of the key enters at a round of its own, so that no
     * two keys give the same run at another offset. */
    Words counter = (lane_numbers() + first_index) * 0x9E3779B9U + (uint32_t)key;
    for (size_t i = 0; i < count; i += LANES, counter += LANES * 0x9E3779B9U) {
        Words x = (counter ^ (counter >> 16)) * 0x85EBCA6BU + (uint32_t)(key >> 32);
        x = (x ^ (x >> 13)) * 0xC2B2AE35U;
        x = (x ^ (x >> 16)) * 0x9E3779B9U;
        store(out + i, to_floats(x & 0xFFFFFF00U) * 0x1p-31F);
    }
}

LANE_FUNCTION void add_correction(float *sample, const EdgeTable *table, float lead, float size) {
    float place = lead * EDGE_POSITIONS;
    int position = (int)place < EDGE_POSITIONS ? (int)place : EDGE_POSITIONS - 1;
    float u = place - (float)position;
    const float(*terms)[EDGE_TAPS] = table->terms[position];
    float *taps = sample - EDGE_REACH;
    UNROLLED
    for (size_t i = 0; i < EDGE_TAPS; i += LANES) {
        Floats upper = load(terms[2] + i) + u * load(terms[3] + i);
        Floats tap = load(terms[0] + i) + u * (load(terms[1] + i) + u * upper);
        store(taps + i, load(taps + i) + tap * size);
    }
}

static void smooth_edge(float *sample, const EdgeTable *table, float lead, float size) {
    add_correction(sample, table, lead, size);
}

/* Finding the edges in the very phases that drew the shape means that both always agree on which
 * side a frame is. The search leaps over the frames that could not reach the next edge even at the
 * fastest step. Mirroring the phases turns backwards into forwards. */
static void smooth_crossings(float *samples, const LanePhase *phases, size_t count,
                             const EdgeTables *tables, const Edge *edge, double fastest) {
    const double rounding_margin = 300 * 0x1p-32;
    const LanePhase *window = phases - EDGE_REACH;
    const EdgeTable *table = edge->is_corner ? &tables->corner : &tables->step;
    uint32_t mirror = fastest < 0 ? UINT32_MAX : 0;
    uint64_t frames_a_cycle = (uint64_t)(0x1p8 / (fabs(fastest) + rounding_margin));
    LanePhase at = edge->phase, after = (window[0] - at) ^ mirror;
    float step_size = mirror ? -edge->size : edge->size, corner_size = edge->size * 0x1p-32F;
    size_t last = count + EDGE_TAPS - 1;
    for (size_t i = 0; (i += 1 + (~after * frames_a_cycle >> 40)) <= last;) {
        /* With vibrato a leap often falls one frame short. */
        i += (((window[i] - at) ^ mirror) >> 31) & (i < last);
        LanePhase before = (window[i - 1] - at) ^ mirror;
        after = (window[i] - at) ^ mirror;
        if (before & ~after & LANE_HALF_CYCLE) {
            float advance = (float)(after - before);
            add_correction(samples - EDGE_REACH + i, table, (float)after / advance,
                           edge->is_corner ? corner_size * advance : step_size);
        }
    }
}

typedef double Doubles __attribute__((vector_size(4 * LANES)));
typedef uint64_t DoubleBits __attribute__((vector_size(4 * LANES)));

/* A float's rounding of the frequency would show as noise beside each harmonic. */
static void pitch_ratios(double *octaves, const double *turns, size_t count, double depth) {
    const double rounder = 0x1.8p52; /* leaves the nearest whole number in the low bits */
    for (size_t i = 0; i < count; i += LANES / 2) {
        Doubles exponent, halves;
        memcpy(&exponent, octaves + i, sizeof exponent);
        memcpy(&halves, turns + i, sizeof halves);
        halves += halves;
        Doubles crossing = halves + rounder;
        Doubles x = (halves - (crossing - rounder)) * 3.141592653589793, series = 1 - (Doubles){0};
        UNROLLED
        for (int power = 13; power > 1; power -= 2) {
            series = 1 - x * x * (1.0 / (power * (power - 1))) * series;
        }
        exponent += depth * (Doubles)((DoubleBits)(x * series) ^ (DoubleBits)crossing << 63);
        Doubles whole = exponent + rounder, ratio = 1 - (Doubles){0};
        x = (exponent - (whole - rounder)) * 0.6931471805599453;
        UNROLLED
        for (int power = 10; power > 0; power--) {
            ratio = 1 + x * (1.0 / power) * ratio;
        }
        ratio = (Doubles)((DoubleBits)ratio + ((DoubleBits)whole << 52));
        memcpy(octaves + i, &ratio, sizeof ratio);
    }
}

const WaveKernels KERNEL_TABLE(wave_kernels) = {
    spin,  sine,  modulated_sine,   add_partial, saw,         triangle,
    pulse, white, smooth_crossings, smooth_edge, pitch_ratios};
