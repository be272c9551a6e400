/* The naive shapes, before band-limiting. */
#include "dsp/simd/lane_math.h"
#include "dsp/simd/steady.h"

typedef enum WaveFormula {
    FORMULA_SINE,
    FORMULA_MODULATED_SINE,
    FORMULA_PARTIAL,
    FORMULA_SAW,
    FORMULA_TRIANGLE,
    FORMULA_PULSE
} WaveFormula;

/* Each formula reads only the arguments that it needs. */
typedef struct FormulaArguments {
    WaveFormula kind;
    uint32_t multiple;
    LanePhase phase;
    float amount;
    LanePhase lead; /* added to every phase first, which is free at a steady pitch */
} FormulaArguments;

/* Read as signed, a phase is a ramp from half a cycle on. */
LANE_FUNCTION Floats ramp_of(Words phase) {
    return to_floats(phase) * 0x1p-31F;
}

LANE_FUNCTION Words phase_of(Floats cycles) {
    return nearest((cycles - to_floats(nearest(cycles))) * 0x1p31F) << 1;
}

LANE_FUNCTION Floats evaluate(FormulaArguments formula, Words phase, const float *old) {
    switch (formula.kind) {
    case FORMULA_SINE:
        return sine_of(phase);
    case FORMULA_MODULATED_SINE:
        return sine_of(phase + phase_of(load(old) * formula.amount));
    case FORMULA_PARTIAL:
        return load(old) + sine_of(phase * formula.multiple + formula.phase) * formula.amount;
    case FORMULA_SAW:
        return ramp_of(phase);
    case FORMULA_TRIANGLE:
        return 1 - 2 * magnitude(ramp_of(phase));
    default:
        return choose(phase < formula.phase, splat(formula.amount), splat(formula.amount + 2));
    }
}

LANE_FUNCTION void generate(float *samples, const Phases *given, size_t count,
                            FormulaArguments formula) {
    const Phases phases = *given;
    if (phases.listed) {
        UNROLLED_BY_4
        for (size_t i = 0; i < count; i += LANES) {
            store(samples + i,
                  evaluate(formula, load_words(phases.listed + i) + formula.lead, samples + i));
        }
        return;
    }
    Words offsets[STRIP_FRAMES / LANES];
    steady_strip_offsets(phases.step, offsets);
    for (size_t first = 0; first < count; first += STRIP_FRAMES) {
        LanePhase start = steady_strip_start(&phases, first) + formula.lead;
        UNROLLED_BY_4
        for (size_t i = 0; i < STRIP_FRAMES / LANES; i++) {
            float *at = samples + first + i * LANES;
            store(at, evaluate(formula, start + offsets[i], at));
        }
    }
}

static void sine(float *out, const Phases *phases, size_t count) {
    generate(out, phases, count, (FormulaArguments){.kind = FORMULA_SINE});
}

static void modulated_sine(float *samples, const Phases *phases, size_t count,
                           float cycles_per_unit) {
    generate(samples, phases, count,
             (FormulaArguments){FORMULA_MODULATED_SINE, .amount = cycles_per_unit});
}

static void add_partial(float *samples, const Phases *phases, size_t count, uint32_t multiple,
                        LanePhase shift, float amplitude) {
    generate(samples, phases, count,
             (FormulaArguments){FORMULA_PARTIAL, multiple, shift, amplitude, 0});
}

static void saw(float *out, const Phases *phases, size_t count) {
    generate(out, phases, count, (FormulaArguments){FORMULA_SAW, .lead = LANE_HALF_CYCLE});
}

static void triangle(float *out, const Phases *phases, size_t count) {
    generate(out, phases, count, (FormulaArguments){FORMULA_TRIANGLE, .lead = LANE_HALF_CYCLE});
}

static void pulse(float *out, const Phases *phases, size_t count, LanePhase rise, float low) {
    generate(out, phases, count, (FormulaArguments){FORMULA_PULSE, .phase = rise, .amount = low});
}

static void white(float *out, size_t count, uint64_t seed, uint32_t first_index) {
    /* Multiply and shift three times; each half of the seed enters at a round of its own, so that
     * no two seeds give the same sequence at another offset. */
    Words counter = (lane_numbers() + first_index) * 0x9E3779B9U + (uint32_t)seed;
    for (size_t i = 0; i < count; i += LANES, counter += LANES * 0x9E3779B9U) {
        Words x = (counter ^ (counter >> 16)) * 0x85EBCA6BU + (uint32_t)(seed >> 32);
        x = (x ^ (x >> 13)) * 0xC2B2AE35U;
        x = (x ^ (x >> 16)) * 0x9E3779B9U;
        store(out + i, to_floats(x & 0xFFFFFF00U) * 0x1p-31F);
    }
}

/* As in filter.c, each lane takes a segment from rest, and a serial pass carries the state on. */
LANE_FUNCTION void pink_batch(float *samples, size_t segments, const PinkFilter *filter,
                              PinkState *state) {
    enum {
        FRAMES = PINK_SEGMENT_FRAMES
    };
    float lasts[LANES], ends[PINK_POLES][LANES], starts[PINK_POLES][LANES] = {0};
    for (size_t i = 0; i < LANES; i++) {
        lasts[i] = i ? samples[i * FRAMES - 1] : state->last_white;
    }
    state->last_white = samples[segments * FRAMES - 1];
    Floats frames[FRAMES], poles[PINK_POLES] = {0}, last = load(lasts);
    load_segments(frames, samples, FRAMES);
    for (size_t i = 0; i < FRAMES; i++) {
        Floats input = frames[i] + filter->warp * last, sum = filter->direct * frames[i];
        last = frames[i];
        UNROLLED
        for (size_t k = 0; k < PINK_POLES; k++) {
            poles[k] = poles[k] * filter->decays[0][k] + input * filter->gains[k];
            sum += poles[k];
        }
        frames[i] = sum;
    }
    UNROLLED
    for (size_t k = 0; k < PINK_POLES; k++) {
        store(ends[k], poles[k]);
    }
    PinkState carried = *state;
    for (size_t i = 0; i < segments; i++) {
        UNROLLED
        for (size_t k = 0; k < PINK_POLES; k++) {
            starts[k][i] = carried.poles[k];
            carried.poles[k] = carried.poles[k] * filter->decays[FRAMES - 1][k] + ends[k][i];
        }
    }
    *state = carried;
    for (size_t first = 0; first < FRAMES; first += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = frames[first + i];
            UNROLLED
            for (size_t k = 0; k < PINK_POLES; k++) {
                square[i] += load(starts[k]) * filter->decays[first + i][k];
            }
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            store(samples + i * FRAMES + first, square[i]);
        }
    }
}

static void pink(float *samples, size_t count, const PinkFilter *filter, PinkState *state) {
    for (size_t first = 0; first < count; first += LANES * (size_t)PINK_SEGMENT_FRAMES) {
        size_t segments = (count - first) / PINK_SEGMENT_FRAMES;
        pink_batch(samples + first, segments < LANES ? segments : LANES, filter, state);
    }
}

const WaveKernels KERNEL_TABLE(wave_kernels) = {sine,     modulated_sine, add_partial, saw,
                                                triangle, pulse,          pink,        white};
