/* The loops of the effects and the master chain. */
#include "dsp/simd/lane_math.h"

LANE_FUNCTION void ring_write(const DelayTap *tap, uint32_t position, Floats value) {
    uint32_t index = position & tap->mask;
    store(tap->ring + index, value);
    if (index < DELAY_MIRROR_FRAMES) {
        store(tap->ring + tap->mask + 1 + index, value);
    }
}

LANE_FUNCTION Floats ring_read(const DelayTap *tap, uint32_t position) {
    return load(tap->ring + ((position - tap->delay_frames) & tap->mask)) * tap->gain;
}

/* The damping is a short symmetric filter, since a recursive one could not run along the lanes. */
LANE_FUNCTION Floats ring_read_damped(const DelayTap *tap, uint32_t position, size_t spacing) {
    uint32_t first = position - tap->delay_frames - DAMPING_REACH * (uint32_t)spacing;
    const float *at = tap->ring + (first & tap->mask);
    Floats centre = load(at + 3 * spacing);
    Floats blur = (load(at) + load(at + 6 * spacing)) +
                  2 * (load(at + spacing) + load(at + 5 * spacing)) +
                  3 * (load(at + 2 * spacing) + load(at + 4 * spacing)) + 4 * centre;
    return centre * tap->gain + blur * tap->blur_gain;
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

/* Every delay in the loop is longer than a vector, so the lanes can be successive frames. */
static void reverberate(ReverbNetwork *network, const float *input, float *left, float *right) {
    for (uint32_t frame = 0; frame < BLOCK_FRAMES; frame += LANES) {
        uint32_t position = network->position + frame;
        Floats lines[REVERB_LINES];
        ring_write(network->spread, position, load(input + frame));
        UNROLLED
        for (size_t i = 0; i < REVERB_LINES; i++) {
            lines[i] = ring_read(network->spread + i, position);
        }
        hadamard(lines);
        UNROLLED
        for (size_t i = 0; i < REVERB_LINES; i++) {
            ring_write(network->scatter + i, position, lines[i]);
            lines[i] = ring_read(network->scatter + i, position);
        }
        hadamard(lines);
        UNROLLED
        for (size_t i = 0; i < REVERB_LINES; i++) {
            ring_write(network->diffuse + i, position, lines[i]);
            lines[i] = ring_read(network->diffuse + i, position) +
                       ring_read_damped(network->loop + i, position, network->blur_spacing);
        }
        hadamard(lines);
        UNROLLED
        for (size_t i = 0; i < REVERB_LINES; i++) {
            ring_write(network->loop + i, position, lines[i]);
        }
        /* One line alone would come back through its own delay as a slap. These signs, a bent
         * function, share the output equally among all the delays, and the sides are uncorrelated.
         */
        Floats halves[2] = {0};
        UNROLLED
        for (unsigned i = 0; i < REVERB_LINES; i++) {
            halves[i % 2] += __builtin_parity(i & i >> 2) ? -lines[i] : lines[i];
        }
        Floats wet_left = load(left + frame) + (halves[0] + halves[1]);
        Floats wet_right = load(right + frame) + (halves[0] - halves[1]);
        /* In mono the second store replaces the first. */
        store(right + frame, wet_right);
        store(left + frame, wet_left);
    }
    network->position += BLOCK_FRAMES;
}

static void excess(float *out, const float *left, const float *right, float threshold) {
    for (size_t i = 0; i < BLOCK_FRAMES; i += LANES) {
        Floats level = greater(magnitude(load(left + i)), magnitude(load(right + i)));
        store(out + i, log_base_two(greater(level / threshold, splat(1))));
    }
}

static void halve(float *samples) {
    for (size_t i = 0; i < BLOCK_FRAMES; i += LANES) {
        store(samples + i, power_of_two(-load(samples + i)));
    }
}

static float peak(const float *samples) {
    Floats even = splat(0), odd = splat(0);
    UNROLLED_BY_4
    for (size_t i = 0; i < BLOCK_FRAMES; i += 2 * LANES) {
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

const MasterKernels KERNEL_TABLE(master_kernels) = {reverberate, excess, halve,
                                                    peak,        clamp,  interleave};
