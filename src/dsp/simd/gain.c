/* Arithmetic on signals: gain curves and mixing. */
#include "dsp/simd/lane_math.h"

static void fill(float *out, size_t count, float value) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, splat(value));
    }
}

static void affine(float *samples, size_t count, float scale, float offset) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(samples + i, load(samples + i) * scale + offset);
    }
}

static void combine(float *a, float a_scale, const float *b, float b_scale, size_t count) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(a + i, load(a + i) * a_scale + load(b + i) * b_scale);
    }
}

static void multiply(float *a, const float *b, size_t count) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(a + i, load(a + i) * load(b + i));
    }
}

/* For the exact kernels: stores at `i`, and leaves alone what lies past `count`. */
LANE_FUNCTION void store_within(float *samples, size_t i, size_t count, Floats value) {
    if (__builtin_expect(i + LANES <= count, 1)) {
        store(samples + i, value);
    } else {
        store_first(samples + i, value, count - i);
    }
}

static void scale_by_line(float *samples, size_t count, float start, float slope) {
    Floats frame = to_floats(lane_numbers());
    for (size_t i = 0; i < count; i += LANES, frame += LANES) {
        store_within(samples, i, count, load(samples + i) * (start + slope * frame));
    }
}

/* The exponential is the product of one across strips and one within a strip. */
static void scale_by_exp(float *samples, size_t count, ExpSegment segment) {
    enum {
        STRIPS = BLOCK_FRAMES / STRIP_FRAMES
    };
    float across[STRIPS], within[STRIP_FRAMES];
    Floats frame = to_floats(lane_numbers());
    for (size_t i = 0; i < STRIP_FRAMES; i += LANES, frame += LANES) {
        Floats log2_attenuation = frame * segment.log2_slope;
        store(within + i, power_of_two(-log2_attenuation));
        if (i < STRIPS) {
            store(across + i, segment.amount * power_of_two(-segment.log2_attenuation -
                                                            log2_attenuation * STRIP_FRAMES));
        }
    }
    size_t first = 0;
    for (; first + STRIP_FRAMES <= count; first += STRIP_FRAMES) {
        float level = across[first / STRIP_FRAMES], *strip = samples + first;
        UNROLLED
        for (size_t i = 0; i < STRIP_FRAMES; i += LANES) {
            store(strip + i, load(strip + i) * (segment.offset + level * load(within + i)));
        }
    }
    for (size_t i = first; i < count; i += LANES) {
        Floats gain = segment.offset + across[first / STRIP_FRAMES] * load(within + (i - first));
        store_within(samples, i, count, load(samples + i) * gain);
    }
}

static void scale_by_sine(float *samples, size_t count, SineGain sine) {
    Words phase = sine.phase + sine.step * lane_numbers();
    Floats frame = to_floats(lane_numbers());
    for (size_t i = 0; i < count; i += LANES, phase += sine.step * LANES, frame += LANES) {
        Floats gain =
            sine.offset + (sine.amount + sine.slope * frame) * (sine.bias + sine_of(phase));
        store_within(samples, i, count, load(samples + i) * gain);
    }
}

static void mix(float *bus, float gain, const float *samples, size_t count) {
    size_t whole = count - count % LANES;
    UNROLLED_BY_4
    for (size_t i = 0; i < whole; i += LANES) {
        store(bus + i, load(bus + i) + load(samples + i) * gain);
    }
    if (whole < count) {
        store_first(bus + whole, load(bus + whole) + load(samples + whole) * gain, count - whole);
    }
}

static void mix_stereo(float *left, float left_gain, float *right, float right_gain,
                       const float *samples, size_t count) {
    size_t whole = count - count % LANES;
    UNROLLED_BY_4
    for (size_t i = 0; i < whole; i += LANES) {
        Floats sample = load(samples + i), old_left = load(left + i), old_right = load(right + i);
        store(left + i, old_left + sample * left_gain);
        store(right + i, old_right + sample * right_gain);
    }
    if (whole < count) {
        mix(left + whole, left_gain, samples + whole, count - whole);
        mix(right + whole, right_gain, samples + whole, count - whole);
    }
}

const GainKernels KERNEL_TABLE(gain_kernels) = {
    fill, affine, combine, multiply, scale_by_line, scale_by_exp, scale_by_sine, mix, mix_stereo};
