/* A trapezoidal state-variable filter, which stays stable however fast its cutoff moves.
 *
 * A recursion cannot be vectorised along time, but this one is linear. So each lane takes one
 * segment of the block and finds its response to the input and to each of the two states. A short
 * serial pass then carries the true state from segment to segment, and the responses are summed. */
#include "dsp/simd/lane_math.h"

enum {
    FRAMES = FILTER_SEGMENT_FRAMES,
    MAX_SEGMENTS = BLOCK_FRAMES / FRAMES
};

/* As log2(cutoff / rate): 2.7 Hz at 44.1 kHz, and 0.49 of the rate. */
static const float LOWEST_CUTOFF = -14, HIGHEST_CUTOFF = -1.03F;
static const float LOWEST_GAIN = 0x1p-13F;

typedef struct States {
    Floats band, low;
} States;

/* The integrators' gain, tan(pi cutoff / rate). */
LANE_FUNCTION Floats gain_at(const float *cutoffs) {
    Floats x = 2 * power_of_two(bounded(load(cutoffs), LOWEST_CUTOFF, HIGHEST_CUTOFF));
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

LANE_FUNCTION Floats step(States *states, Floats input, Floats gain, Floats feedback, float damping,
                          FilterOutput output) {
    Floats band = (states->band + gain * (input - states->low)) * feedback;
    Floats rise = gain * band, low = states->low + rise;
    states->band = band + band - states->band;
    states->low = low + rise;
    return output == OUTPUT_LOWPASS    ? low
           : output == OUTPUT_BANDPASS ? band * damping
                                       : input - band * damping - low;
}

/* What LANES segments do to the input, and to a unit in either state. */
typedef struct Responses {
    Floats to_input[FRAMES], to_band[FRAMES], to_low[FRAMES];
    States after_input, after_band, after_low;
} Responses;

LANE_FUNCTION void find_responses(Responses *responses, const float *samples, const float *starts,
                                  const float *middles, float damping, FilterOutput output) {
    for (size_t frame = 0; frame < FRAMES; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = load(samples + i * FRAMES + frame);
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            responses->to_input[frame + i] = square[i];
        }
    }
    Floats curve = load(starts), middle = load(middles), end = load(starts + 1);
    Floats bend = ((curve - middle) + (end - middle)) * (4.0F / (FRAMES * FRAMES));
    Floats slope = (end - curve) * (1.0F / FRAMES) - bend * ((FRAMES - 1) / 2.0F);
    Floats none = splat(0), unit = splat(1);
    States input = {none, none}, band = {unit, none}, low = {none, unit};
    for (size_t i = 0; i < FRAMES; i++, curve += slope, slope += bend) {
        Floats gain = greater(curve, splat(LOWEST_GAIN));
        Floats feedback = 1 / (1 + gain * (gain + damping));
        Floats sample = responses->to_input[i];
        responses->to_input[i] = step(&input, sample, gain, feedback, damping, output);
        responses->to_band[i] = step(&band, none, gain, feedback, damping, output);
        responses->to_low[i] = step(&low, none, gain, feedback, damping, output);
    }
    responses->after_input = input;
    responses->after_band = band;
    responses->after_low = low;
}

LANE_FUNCTION void sum_responses(float *samples, const Responses *responses, size_t segments,
                                 FilterState *state) {
    float bands[LANES] = {0}, lows[LANES] = {0}, band = state->band, low = state->low;
    for (size_t i = 0; i < segments; i++) {
        bands[i] = band;
        lows[i] = low;
        band = responses->after_input.band[i] + bands[i] * responses->after_band.band[i] +
               lows[i] * responses->after_low.band[i];
        low = responses->after_input.low[i] + bands[i] * responses->after_band.low[i] +
              lows[i] * responses->after_low.low[i];
    }
    *state = (FilterState){band, low};
    for (size_t frame = 0; frame < FRAMES; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = responses->to_input[frame + i] +
                        load(bands) * responses->to_band[frame + i] +
                        load(lows) * responses->to_low[frame + i];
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
    for (size_t i = 0; i < segments; i += LANES) {
        Responses responses;
        float *group = samples + i * FRAMES;
        find_responses(&responses, group, starts + i, middles + i, sweep->damping, output);
        sum_responses(group, &responses, segments - i < LANES ? segments - i : LANES, state);
    }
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
