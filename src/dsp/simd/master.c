/* The loops of the effects and the master chain. */
#include "dsp/simd/lane_math.h"

LANE_FUNCTION const float *tap_start(const DelayTap *tap, uint32_t position) {
    return tap->ring + ((position - tap->delay_frames) & tap->mask);
}

LANE_FUNCTION float *ring_head(const DelayTap *tap, uint32_t position) {
    return tap->ring + (position & tap->mask);
}

/* After `frames` were written at the head. */
LANE_FUNCTION void ring_mirror(const DelayTap *tap, uint32_t position, uint32_t frames) {
    uint32_t first = position & tap->mask;
    for (uint32_t i = first; i < first + frames && i < DELAY_MIRROR_FRAMES; i += LANES) {
        store(tap->ring + tap->mask + 1 + i, load(tap->ring + i));
    }
}

/* The damping is a 7-tap FIR, since an IIR filter cannot be vectorised along time. */
LANE_FUNCTION Floats damped(const DelayTap *tap, const float *at, size_t spacing) {
    Floats centre = load(at + 3 * spacing);
    Floats filtered = (load(at) + load(at + 6 * spacing)) +
                      2 * (load(at + spacing) + load(at + 5 * spacing)) +
                      3 * (load(at + 2 * spacing) + load(at + 4 * spacing)) + 4 * centre;
    return centre * tap->gain + filtered * tap->damping_gain;
}

/* Unscaled: it multiplies the level by 4. */
LANE_FUNCTION void hadamard(Floats *lines) {
    UNROLLED
    for (size_t distance = 1; distance < REVERB_LINES; distance *= 2) {
        UNROLLED
        for (size_t i = 0; i < REVERB_LINES; i++) {
            if (!(i & distance)) {
                Floats a = lines[i], b = lines[i + distance];
                lines[i] = a + b;
                lines[i + distance] = a - b;
            }
        }
    }
}

/* The output of one line alone would have an audible echo at that line's delay. These signs, a bent
 * function, share the output equally among all the delays, and leave the sides uncorrelated. */
LANE_FUNCTION void add_output(const Floats *lines, float *left, float *right) {
    Floats halves[2] = {0};
    UNROLLED
    for (unsigned i = 0; i < REVERB_LINES; i++) {
        halves[i % 2] += __builtin_parity(i & i >> 2) ? -lines[i] : lines[i];
    }
    Floats wet_left = load(left) + (halves[0] + halves[1]);
    Floats wet_right = load(right) + (halves[0] - halves[1]);
    /* In mono the second store replaces the first. */
    store(right, wet_right);
    store(left, wet_left);
}

/* Takes a step's frames from one set of delays, through the matrix, into the next. The loop, which
 * is the stage with an output, also reads itself. */
LANE_FUNCTION void run_stage(const ReverbNetwork *network, const DelayTap *from, const DelayTap *to,
                             bool is_loop, float *left, float *right) {
    const float *taps[REVERB_LINES], *loop_taps[REVERB_LINES];
    float *heads[REVERB_LINES];
    uint32_t position = network->position, frames = network->step_frames;
    uint32_t spacing = network->damping_spacing;
    for (size_t i = 0; i < REVERB_LINES; i++) {
        taps[i] = tap_start(from + i, position);
        loop_taps[i] = tap_start(to + i, position - DAMPING_REACH * spacing);
        heads[i] = ring_head(to + i, position);
    }
    for (size_t frame = 0; frame < frames; frame += LANES) {
        Floats lines[REVERB_LINES];
        UNROLLED
        for (size_t i = 0; i < REVERB_LINES; i++) {
            lines[i] = load(taps[i] + frame) * from[i].gain;
            if (is_loop) {
                lines[i] += damped(to + i, loop_taps[i] + frame, spacing);
            }
        }
        hadamard(lines);
        UNROLLED
        for (size_t i = 0; i < REVERB_LINES; i++) {
            store(heads[i] + frame, lines[i]);
        }
        if (is_loop) {
            add_output(lines, left + frame, right + frame);
        }
    }
    for (size_t i = 0; i < REVERB_LINES; i++) {
        ring_mirror(to + i, position, frames);
    }
}

/* Every delay in the loop is longer than a step, so the lanes can be successive frames. */
static void reverberate(ReverbNetwork *network, const float *input, float *left, float *right) {
    uint32_t step = network->step_frames;
    for (size_t frame = 0; frame < BLOCK_FRAMES; frame += step, network->position += step) {
        memcpy(ring_head(network->spread, network->position), input + frame, step * sizeof(float));
        ring_mirror(network->spread, network->position, step);
        run_stage(network, network->spread, network->scatter, false, NULL, NULL);
        run_stage(network, network->scatter, network->diffuse, false, NULL, NULL);
        run_stage(network, network->diffuse, network->loop, true, left + frame, right + frame);
    }
}

static void excess(float *out, const float *left, const float *right, float threshold) {
    for (size_t i = 0; i < BLOCK_FRAMES; i += LANES) {
        Floats level = greater(magnitude(load(left + i)), magnitude(load(right + i)));
        store(out + i, log_base_two(greater(level / threshold, splat(1))));
    }
}

static void exp2_negative(float *samples) {
    for (size_t i = 0; i < BLOCK_FRAMES; i += LANES) {
        store(samples + i, power_of_two(-load(samples + i)));
    }
}

/* This is the first to read a block of kept audio, so it fetches the next. */
static float peak(const float *samples) {
    Floats even = splat(0), odd = splat(0);
    UNROLLED_BY_4
    for (size_t i = 0; i < BLOCK_FRAMES; i += 2 * LANES) {
        __builtin_prefetch(samples + i + BLOCK_FRAMES);
        __builtin_prefetch(samples + i + LANES + BLOCK_FRAMES);
        even = greater(even, magnitude(load(samples + i)));
        odd = greater(odd, magnitude(load(samples + i + LANES)));
    }
    Floats highest = greater(even, odd);
    for (int round = 1; round < LANES; round *= 2) {
        highest = greater(zip_low(highest, highest), zip_high(highest, highest));
    }
    return highest[0];
}

static void clamp(float *samples, float ceiling) {
    for (size_t i = 0; i < BLOCK_FRAMES; i += LANES) {
        store(samples + i, bounded(load(samples + i), -ceiling, ceiling));
    }
}

static void interleave(float *out, const float *left, const float *right) {
    UNROLLED_BY_4
    for (size_t i = 0; i < BLOCK_FRAMES; i += LANES) {
        store(out + 2 * i, zip_low(load(left + i), load(right + i)));
        store(out + 2 * i + LANES, zip_high(load(left + i), load(right + i)));
    }
}

const MasterKernels KERNEL_TABLE(master_kernels) = {reverberate, excess, exp2_negative,
                                                    peak,        clamp,  interleave};
