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

/* `rows` is a square of LANES vectors. */
LANE_FUNCTION void transpose(Floats *rows) {
    UNROLLED
    for (int round = 1; round < LANES; round *= 2) {
        Floats zipped[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES / 2; i++) {
            zipped[2 * i] = zip_low(rows[i], rows[i + LANES / 2]);
            zipped[2 * i + 1] = zip_high(rows[i], rows[i + LANES / 2]);
        }
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            rows[i] = zipped[i];
        }
    }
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

/* What LANES segments do to the input, and to a unit in either state. */
typedef struct SegmentBatch {
    Floats to_input[FRAMES], to_band[FRAMES], to_low[FRAMES];
    LaneStates after_input, after_band, after_low;
    float bands[LANES], lows[LANES]; /* the true states at the segments' starts */
} SegmentBatch;

LANE_FUNCTION void carry_state(SegmentBatch *batch, size_t segment, FilterState *state) {
    float band = batch->bands[segment] = state->band, low = batch->lows[segment] = state->low;
    state->band = batch->after_input.band[segment] + band * batch->after_band.band[segment] +
                  low * batch->after_low.band[segment];
    state->low = batch->after_input.low[segment] + band * batch->after_band.low[segment] +
                 low * batch->after_low.low[segment];
}

LANE_FUNCTION void read_input(SegmentBatch *batch, const float *samples) {
    for (size_t frame = 0; frame < FRAMES; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = load(samples + i * FRAMES + frame);
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            batch->to_input[frame + i] = square[i];
        }
    }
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

/* The serial pass through the previous batch, if any, runs alongside, which hides its latency. */
LANE_FUNCTION void find_responses(SegmentBatch *batch, const Coefficients *frames, float damping,
                                  FilterOutput output, SegmentBatch *previous, FilterState *state) {
    Floats none = splat(0), unit = splat(1);
    LaneStates input = {none, none}, band = {unit, none}, low = {none, unit};
    for (size_t i = 0; i < FRAMES; i++) {
        Coefficients c = frames[i];
        batch->to_input[i] = step(&input, batch->to_input[i], c, damping, output);
        batch->to_band[i] = step(&band, none, c, damping, output);
        batch->to_low[i] = step(&low, none, c, damping, output);
        if (previous && i < LANES) {
            carry_state(previous, i, state);
        }
    }
    batch->after_input = input;
    batch->after_band = band;
    batch->after_low = low;
}

LANE_FUNCTION void write_output(const SegmentBatch *batch, float *samples) {
    Floats band = load(batch->bands), low = load(batch->lows);
    for (size_t frame = 0; frame < FRAMES; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = batch->to_input[frame + i] + band * batch->to_band[frame + i] +
                        low * batch->to_low[frame + i];
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            store(samples + i * FRAMES + frame, square[i]);
        }
    }
}

LANE_FUNCTION void run_output(float *samples, size_t segments, const FilterSweep *sweep,
                              FilterState *state, FilterOutput output) {
    float starts[MAX_SEGMENTS + LANES], middles[MAX_SEGMENTS + LANES];
    for (size_t i = 0; i < segments + LANES && i <= MAX_SEGMENTS; i += LANES) {
        store(starts + i, gain_at(sweep->starts + i));
        store(middles + i, gain_at(sweep->middles + i));
    }
    SegmentBatch batches[2], *previous = NULL;
    FilterState carried = *state;
    size_t first = 0;
    do {
        SegmentBatch *batch = &batches[first / LANES % 2];
        Coefficients frames[FRAMES];
        find_coefficients(frames, starts + first, middles + first, sweep->damping);
        read_input(batch, samples + first * FRAMES);
        find_responses(batch, frames, sweep->damping, output, previous, &carried);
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

static void run(float *samples, size_t segments, const FilterSweep *sweep, FilterState *state) {
    if (sweep->output == OUTPUT_LOWPASS) {
        run_output(samples, segments, sweep, state, OUTPUT_LOWPASS);
    } else if (sweep->output == OUTPUT_HIGHPASS) {
        run_output(samples, segments, sweep, state, OUTPUT_HIGHPASS);
    } else {
        run_output(samples, segments, sweep, state, OUTPUT_BANDPASS);
    }
}

const FilterKernels KERNEL_TABLE(filter_kernels) = {run};
