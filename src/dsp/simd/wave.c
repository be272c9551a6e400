/* Phases, the plain shapes, and the corrections that band-limit them. */
#include "dsp/simd/lane_math.h"

/* One 32-bit slice of a spin, stepped a vector at a time. The sums are exact modulo 2^32. */
typedef struct SpinSlice {
    Words value, stride;
    uint32_t growth;
} SpinSlice;

LANE_FUNCTION SpinSlice slice_start(uint32_t start, uint32_t step, uint32_t chirp) {
    Words frame = lane_numbers();
    return (SpinSlice){start + step * frame + chirp * (frame * (frame - 1) >> 1),
                       step * LANES + chirp * (frame * LANES + LANES * (LANES - 1) / 2),
                       chirp * LANES * LANES};
}

LANE_FUNCTION Words slice_next(SpinSlice *slice) {
    Words value = slice->value;
    slice->value += slice->stride;
    slice->stride += slice->growth;
    return value;
}

LANE_FUNCTION uint32_t bits_below_lane(Phase phase) {
    return (uint32_t)phase >> 16;
}

/* The upper 32 bits alone would slip by 2^-23 of a cycle in a block, which shows at -120 dB. */
LANE_FUNCTION void spin_slices(LanePhase *phases, size_t count, Spin spin) {
    SpinSlice coarse = slice_start(phase_for_lane(spin.start), phase_for_lane(spin.step),
                                   phase_for_lane(spin.chirp));
    SpinSlice fine = slice_start(bits_below_lane(spin.start), bits_below_lane(spin.step),
                                 bits_below_lane(spin.chirp));
    for (size_t i = 0; i < count; i += LANES) {
        store_words(phases + i, slice_next(&coarse) + (slice_next(&fine) >> 16));
    }
}

static void spin(LanePhase *phases, size_t count, Spin spin) {
    if (spin.chirp) {
        spin_slices(phases, count, spin);
    } else {
        spin_slices(phases, count, (Spin){spin.start, spin.step, 0});
    }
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
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, ramp_of(load_words(phases + i)));
    }
}

static void triangle(float *out, const LanePhase *phases, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, 1 - 2 * magnitude(ramp_of(load_words(phases + i))));
    }
}

static void pulse(float *out, const LanePhase *phases, size_t count, LanePhase rise, float low) {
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
        Floats tap = load(terms[0] + i) + u * (load(terms[1] + i) + u * load(terms[2] + i));
        store(taps + i, load(taps + i) + tap * size);
    }
}

static void smooth_edge(float *sample, const EdgeTable *table, float lead, float size) {
    add_correction(sample, table, lead, size);
}

/* Lists each i below `count` after which the phase passes the edge. Finding edges in the very
 * phases that drew the shape means that both always agree on which side a frame is. */
LANE_FUNCTION size_t find_crossings(uint16_t *crossings, const LanePhase *phases, size_t count,
                                    LanePhase edge, uint32_t mirror) {
    size_t found = 0;
    uint64_t last_side = 0;
    for (size_t first = 0; first <= count; first += 64) {
        uint64_t sides = 0; /* a bit a frame: in the half cycle before the edge */
        UNROLLED
        for (size_t i = 0; i < 64; i += LANES) {
            sides |= top_bits((load_words(phases + first + i) - edge) ^ mirror) << i;
        }
        uint64_t passed = (sides << 1 | last_side) & ~sides;
        last_side = sides >> 63;
        passed &= count - first < 63 ? ((uint64_t)2 << (count - first)) - 1 : UINT64_MAX;
        for (; passed; passed &= passed - 1) {
            crossings[found++] = (uint16_t)(first + (size_t)__builtin_ctzll(passed) - 1);
        }
    }
    return found;
}

static void smooth_crossings(float *samples, const LanePhase *phases, size_t count,
                             const EdgeTables *tables, Edge edge, bool is_backwards) {
    const LanePhase *window = phases - EDGE_REACH;
    uint32_t mirror = is_backwards ? UINT32_MAX : 0;
    uint16_t crossings[(BLOCK_FRAMES + EDGE_TAPS) / 2];
    size_t found = find_crossings(crossings, window, count + EDGE_TAPS - 1, edge.phase, mirror);
    const EdgeTable *table = edge.is_corner ? &tables->corner : &tables->step;
    float step_size = is_backwards ? -edge.size : edge.size;
    for (size_t n = 0; n < found; n++) {
        size_t i = crossings[n];
        LanePhase before = (window[i] - edge.phase) ^ mirror;
        LanePhase after = (window[i + 1] - edge.phase) ^ mirror;
        float advance = (float)(after - before);
        add_correction(samples - EDGE_REACH + i + 1, table, (float)after / advance,
                       edge.is_corner ? edge.size * advance * 0x1p-32F : step_size);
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
