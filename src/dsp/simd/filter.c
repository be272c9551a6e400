/* A trapezoidal state-variable filter, which stays stable however fast its cutoff moves.
 *
 * A recursion cannot be vectorised along time, but this one is linear. So each lane takes one
 * segment of the block and finds its response to the input and to each of the two states. A short
 * serial pass then carries the true state from segment to segment, and the responses are summed. */
#include "dsp/simd/lane_math.h"

enum {
    FRAMES = FILTER_SEGMENT_FRAMES,
    MAX_SEGMENTS = TONE_BLOCK_FRAMES / FRAMES
};

_Static_assert((int)FRAMES == (int)MAX_LANES, "as load_segments has them");

static const float LOWEST_GAIN = 0x1p-13F;

typedef struct LaneStates {
    Floats band, low;
} LaneStates;

/* The integrators' gain, tan(pi cutoff / rate). */
LANE_FUNCTION Floats gain_at(const float *cutoffs) {
    Floats x = 2 * power_of_two(
                       bounded(load(cutoffs), FILTER_KERNEL_LOWEST_CUTOFF, FILTER_HIGHEST_CUTOFF));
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

/* What LANES segments do to a unit in either state. */
typedef struct StateResponses {
    Coefficients frames[FRAMES];
    Floats to_band[FRAMES], to_low[FRAMES];
    LaneStates after_band, after_low;
} StateResponses;

/* And what they do to their input. */
typedef struct SegmentBatch {
    const StateResponses *responses;
    Floats to_input[FRAMES];
    LaneStates after_input;
    float bands[LANES], lows[LANES]; /* the true states at the segments' starts */
} SegmentBatch;

LANE_FUNCTION void carry_state(SegmentBatch *batch, size_t segment, FilterState *state) {
    const LaneStates *after_band = &batch->responses->after_band,
                     *after_low = &batch->responses->after_low;
    float band = batch->bands[segment] = state->band, low = batch->lows[segment] = state->low;
    state->band = batch->after_input.band[segment] + band * after_band->band[segment] +
                  low * after_low->band[segment];
    state->low = batch->after_input.low[segment] + band * after_band->low[segment] +
                 low * after_low->low[segment];
}

/* A loop of its own, so that the recursion never waits for a division. */
LANE_FUNCTION void find_coefficients(Coefficients *frames, const float *starts,
                                     const float *middles, float damping) {
    Floats curve = load(starts), middle = load(middles), end = load(starts + 1);
    Floats bend = ((curve - middle) + (end - middle)) * (4.0F / (FRAMES * FRAMES));
    Floats slope = (end - curve) * (1.0F / FRAMES) - bend * ((FRAMES - 1) / 2.0F);
    for (size_t i = 0; i < FRAMES; i++, curve += slope, slope += bend) {
        Floats gain = greater(curve, splat(LOWEST_GAIN));
        Floats feedback = 2 / (1 + gain * (gain + damping));
        frames[i] = (Coefficients){feedback - 1, feedback * gain, feedback * gain * gain};
    }
}

/* The serial pass through the previous batch, if any, runs alongside, which hides its latency.
 * `fresh` is the batch's own responses if those are still to be found, or else NULL. */
LANE_FUNCTION void find_responses(SegmentBatch *batch, StateResponses *fresh, float damping,
                                  FilterOutput output, SegmentBatch *previous, FilterState *state) {
    Floats none = splat(0), unit = splat(1);
    LaneStates input = {none, none}, band = {unit, none}, low = {none, unit};
    for (size_t i = 0; i < FRAMES; i++) {
        Coefficients c = batch->responses->frames[i];
        batch->to_input[i] = step(&input, batch->to_input[i], c, damping, output);
        if (fresh) {
            fresh->to_band[i] = step(&band, none, c, damping, output);
            fresh->to_low[i] = step(&low, none, c, damping, output);
        }
        if (previous && i < LANES) {
            carry_state(previous, i, state);
        }
    }
    batch->after_input = input;
    if (fresh) {
        fresh->after_band = band;
        fresh->after_low = low;
    }
}

LANE_FUNCTION void write_output(const SegmentBatch *batch, float *samples) {
    Floats band = load(batch->bands), low = load(batch->lows);
    for (size_t frame = 0; frame < FRAMES; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = batch->to_input[frame + i] + band * batch->responses->to_band[frame + i] +
                        low * batch->responses->to_low[frame + i];
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            store(samples + i * FRAMES + frame, square[i]);
        }
    }
}

LANE_FUNCTION void run_output(float *samples, size_t segments, const FilterSweep *sweep,
                              bool is_steady, FilterState *state, FilterOutput output) {
    float starts[MAX_SEGMENTS + LANES], middles[MAX_SEGMENTS + LANES];
    size_t distinct = is_steady ? 1 : segments;
    for (size_t i = 0; i < distinct + LANES && i <= MAX_SEGMENTS; i += LANES) {
        store(starts + i, gain_at(sweep->starts + i));
        store(middles + i, gain_at(sweep->middles + i));
    }
    StateResponses responses[2];
    SegmentBatch batches[2], *previous = NULL;
    FilterState carried = *state;
    size_t first = 0;
    do {
        SegmentBatch *batch = &batches[first / LANES % 2];
        load_segments(batch->to_input, samples + first * FRAMES);
        if (first < distinct) {
            StateResponses *fresh = &responses[first / LANES % 2];
            find_coefficients(fresh->frames, starts + first, middles + first, sweep->damping);
            batch->responses = fresh;
            find_responses(batch, fresh, sweep->damping, output, previous, &carried);
        } else {
            batch->responses = responses;
            find_responses(batch, NULL, sweep->damping, output, previous, &carried);
        }
        if (previous) {
            write_output(previous, samples + (first - LANES) * FRAMES);
        }
        previous = batch;
        first += LANES;
    } while (first < segments);
    store(previous->bands, splat(0));
    store(previous->lows, splat(0));
    for (size_t i = 0; first - LANES + i < segments; i++) {
        carry_state(previous, i, &carried);
    }
    write_output(previous, samples + (first - LANES) * FRAMES);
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
