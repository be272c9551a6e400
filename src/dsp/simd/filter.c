/* A trapezoidal state-variable filter, which stays stable however fast its cutoff moves.
 *
 * A recursion cannot be vectorised along time, but this one is linear. So each lane takes one
 * segment of the block and finds its response to the input and to each of the two states. A short
 * serial pass then carries the true state from segment to segment, and the responses are summed. */
#include "dsp/simd/lane_math.h"

enum {
    FRAMES = FILTER_SEGMENT_FRAMES,
    MAX_KNOTS = TONE_BLOCK_FRAMES / FILTER_KNOT_FRAMES,
    BATCHES = 4 /* taken together, since one recursion alone waits for itself */
};

_Static_assert(TONE_BLOCK_FRAMES % (BATCHES * MAX_LANES * FRAMES) == 0, "whole batches fit");

static const float LOWEST_GAIN = 0x1p-13F;

typedef struct LaneStates {
    Floats band, low;
} LaneStates;

/* The integrators' gain, tan(pi cutoff / rate). */
LANE_FUNCTION Floats gain_at(Floats cutoffs) {
    Floats x =
        2 * power_of_two(bounded(cutoffs, FILTER_KERNEL_LOWEST_CUTOFF, FILTER_HIGHEST_CUTOFF));
    return quarter_sine(x) / quarter_sine(1 - x);
}

/* One frame of the filter as a matrix, which has a shorter chain of operations than its circuit. */
typedef struct Coefficients {
    Floats keep, cross, rise;
} Coefficients;

/* Returns twice the output: an integrator's is the mean of its states before and after. */
LANE_FUNCTION Floats step(LaneStates *states, Floats input, Coefficients c, float damping,
                          FilterOutput output) {
    Floats lag = states->low - input;
    LaneStates next = {c.keep * states->band - c.cross * lag,
                       (states->low + c.cross * states->band) - c.rise * lag};
    Floats band = (states->band + next.band) * damping, low = states->low + next.low;
    *states = next;
    return output == OUTPUT_LOWPASS    ? low
           : output == OUTPUT_BANDPASS ? band
                                       : (input + input) - band - low;
}

LANE_FUNCTION Coefficients coefficients_for(Floats gain, float damping) {
    gain = greater(gain, splat(LOWEST_GAIN));
    Floats feedback = 2 / (1 + gain * (gain + damping));
    return (Coefficients){feedback - 1, feedback * gain, feedback * gain * gain};
}

/* Of a batch of segments, one in each lane. */
typedef struct Response {
    Floats outputs[FRAMES];
    LaneStates after;
} Response;

/* To a unit in either state. */
typedef struct StateResponses {
    Response band, low;
} StateResponses;

/* The gain from one knot to the next, as forward differences. */
typedef struct Parabola {
    Floats value, slope, bend;
} Parabola;

/* For each of LANES segments, from every other place of the gains. */
LANE_FUNCTION Parabola parabola_through(const float *starts, const float *middles) {
    enum {
        STEPS = FILTER_KNOT_FRAMES
    };
    Floats start = even_lanes(load(starts), load(starts + LANES));
    Floats middle = even_lanes(load(middles), load(middles + LANES));
    Floats end = odd_lanes(load(starts), load(starts + LANES));
    Floats bend = ((start - middle) + (end - middle)) * (4.0F / (STEPS * STEPS));
    return (Parabola){start, (end - start) * (1.0F / STEPS) - bend * ((STEPS - 1) / 2.0F), bend};
}

/* On entry `input` holds the samples. */
LANE_FUNCTION void respond_to_sweep(Response *input, StateResponses *units, const float *starts,
                                    const float *middles, float damping, FilterOutput output) {
    Floats none = splat(0), unit = splat(1);
    LaneStates own = {none, none}, band = {unit, none}, low = {none, unit};
    for (size_t knot = 0, i = 0; i < FRAMES; knot++) {
        Parabola gain = parabola_through(starts + knot, middles + knot);
        Coefficients next = coefficients_for(gain.value, damping);
        for (size_t end = i + FILTER_KNOT_FRAMES; i < end; i++, gain.slope += gain.bend) {
            /* A frame ahead, so that the recursion never waits for a division. */
            Coefficients c = next;
            next = coefficients_for(gain.value += gain.slope, damping);
            input->outputs[i] = step(&own, input->outputs[i], c, damping, output);
            units->band.outputs[i] = step(&band, none, c, damping, output);
            units->low.outputs[i] = step(&low, none, c, damping, output);
        }
    }
    input->after = own;
    units->band.after = band;
    units->low.after = low;
}

/* Takes `count` recursions through a segment, each from its `after`. */
LANE_FUNCTION void respond_steadily(Response *const *responses, size_t count, Coefficients c,
                                    float damping, FilterOutput output) {
    LaneStates states[BATCHES];
    UNROLLED
    for (size_t k = 0; k < count; k++) {
        states[k] = responses[k]->after;
    }
    for (size_t i = 0; i < FRAMES; i++) {
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            Floats *frame = &responses[k]->outputs[i];
            *frame = step(&states[k], *frame, c, damping, output);
        }
    }
    UNROLLED
    for (size_t k = 0; k < count; k++) {
        responses[k]->after = states[k];
    }
}

/* Carries the state through so many of the batch's segments, and writes their true output. */
LANE_FUNCTION void finish(const Response *input, const StateResponses *units, size_t segments,
                          FilterState *state, float *samples) {
    float bands[LANES] = {0}, lows[LANES] = {0};
    UNROLLED
    for (size_t i = 0; i < LANES; i++) {
        if (i < segments) {
            float band = bands[i] = state->band, low = lows[i] = state->low;
            state->band = input->after.band[i] + band * units->band.after.band[i] +
                          low * units->low.after.band[i];
            state->low = input->after.low[i] + band * units->band.after.low[i] +
                         low * units->low.after.low[i];
        }
    }
    Floats band = load(bands), low = load(lows);
    for (size_t frame = 0; frame < FRAMES; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = 0.5F * (input->outputs[frame + i] + band * units->band.outputs[frame + i] +
                                low * units->low.outputs[frame + i]);
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            store(samples + i * FRAMES + frame, square[i]);
        }
    }
}

LANE_FUNCTION void run_swept(float *samples, size_t segments, const FilterSweep *sweep,
                             FilterState *state, FilterOutput output) {
    float starts[MAX_KNOTS + LANES], middles[MAX_KNOTS + LANES];
    for (size_t i = 0; i <= 2 * (segments + -segments % LANES); i += LANES) {
        store(starts + i, gain_at(load(sweep->starts + i)));
        store(middles + i, gain_at(load(sweep->middles + i)));
    }
    for (size_t first = 0; first < segments; first += LANES) {
        Response input;
        StateResponses units;
        load_segments(input.outputs, samples + first * FRAMES, FRAMES);
        respond_to_sweep(&input, &units, starts + 2 * first, middles + 2 * first, sweep->damping,
                         output);
        finish(&input, &units, segments - first, state, samples + first * FRAMES);
    }
}

LANE_FUNCTION void run_steady(float *samples, size_t segments, const FilterSweep *sweep,
                              FilterState *state, FilterOutput output) {
    Coefficients c = coefficients_for(gain_at(splat(*sweep->starts)), sweep->damping);
    StateResponses units = {.band.after.band = splat(1), .low.after.low = splat(1)};
    respond_steadily((Response *[]){&units.band, &units.low}, 2, c, sweep->damping, output);
    for (size_t first = 0; first < segments;) {
        Response inputs[BATCHES];
        for (size_t k = 0; k < BATCHES; k++) {
            load_segments(inputs[k].outputs, samples + (first + k * LANES) * FRAMES, FRAMES);
            inputs[k].after = (LaneStates){0};
        }
        respond_steadily((Response *[]){inputs, inputs + 1, inputs + 2, inputs + 3}, BATCHES, c,
                         sweep->damping, output);
        for (size_t k = 0; k < BATCHES && first < segments; k++, first += LANES) {
            finish(&inputs[k], &units, segments - first, state, samples + first * FRAMES);
        }
    }
}

LANE_FUNCTION void run_output(float *samples, size_t segments, const FilterSweep *sweep,
                              bool is_steady, FilterState *state, FilterOutput output) {
    FilterState carried = *state;
    if (is_steady) {
        run_steady(samples, segments, sweep, &carried, output);
    } else {
        run_swept(samples, segments, sweep, &carried, output);
    }
    *state = carried;
}

static void run(float *samples, size_t segments, const FilterSweep *sweep, bool is_steady,
                FilterState *state) {
    if (sweep->output == OUTPUT_LOWPASS) {
        run_output(samples, segments, sweep, is_steady, state, OUTPUT_LOWPASS);
    } else if (sweep->output == OUTPUT_HIGHPASS) {
        run_output(samples, segments, sweep, is_steady, state, OUTPUT_HIGHPASS);
    } else {
        run_output(samples, segments, sweep, is_steady, state, OUTPUT_BANDPASS);
    }
}

static FloatRange range(const float *cutoffs, size_t count) {
    Floats first = splat(*cutoffs), lowest = first, highest = first;
    for (size_t i = 0; i < count; i += LANES) {
        Floats values =
            choose((Ints)lane_numbers() < (int32_t)(count - i), load(cutoffs + i), first);
        lowest = lesser(lowest, values);
        highest = greater(highest, values);
    }
    UNROLLED
    for (int round = 1; round < LANES; round *= 2) {
        lowest = lesser(zip_low(lowest, lowest), zip_high(lowest, lowest));
        highest = greater(zip_low(highest, highest), zip_high(highest, highest));
    }
    return (FloatRange){lowest[0], highest[0]};
}

const FilterKernels KERNEL_TABLE(filter_kernels) = {range, run};
