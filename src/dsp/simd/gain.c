/* Arithmetic on signals: gain curves and mixing. */
#include "dsp/simd/lane_math.h"

/* Cached samples are seldom in the processor's own caches, so they are fetched this far ahead. */
enum {
    PREFETCH_FRAMES = 256,
    SOURCE_PREFETCH_FRAMES = 768 /* where a kernel reads only one signal */
};

static void fill(float *out, size_t count, float value) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, splat(value));
    }
}

static void scale(float *out, const float *samples, size_t count, float gain) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        __builtin_prefetch(samples + i + SOURCE_PREFETCH_FRAMES);
        store(out + i, load(samples + i) * gain);
    }
}

static void affine(float *samples, size_t count, float gain, float offset) {
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i += LANES) {
        store(samples + i, load(samples + i) * gain + offset);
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

static void scale_by_line(float *out, const float *samples, size_t count, LineSegment line) {
    Floats frame = to_floats(lane_numbers() + line.first);
    for (size_t i = 0; i < count; i += LANES, frame += LANES) {
        store_within(out, i, count, load(samples + i) * (line.start + line.slope * frame));
    }
}

enum {
    STRIP_ROWS = STRIP_FRAMES / LANES
};

/* What every strip of an exponential has in common. */
typedef struct ExpRows {
    Floats within[STRIP_ROWS];
    Ints is_in_next[STRIP_ROWS];
    float offset;
} ExpRows;

LANE_FUNCTION void scale_strip(float *out, const float *samples, size_t count, const float *across,
                               const ExpRows *rows) {
    UNROLLED
    for (size_t row = 0; row < STRIP_ROWS; row++) {
        size_t i = row * LANES;
        if (i < count) {
            __builtin_prefetch(samples + i + SOURCE_PREFETCH_FRAMES);
            /* NOLINTNEXTLINE(clang-analyzer-core.*): it cannot follow the caller's vector stores */
            Floats level = choose(rows->is_in_next[row], splat(across[1]), splat(across[0]));
            store_within(out, i, count,
                         load(samples + i) * (rows->offset + level * rows->within[row]));
        }
    }
}

/* The exponential is the product of one across the curve's strips and one within a strip. Each
 * STRIP_FRAMES of the samples lie in two of those strips. */
static void scale_by_exp(float *out, const float *samples, size_t count, ExpSegment segment) {
    float across[BLOCK_FRAMES / STRIP_FRAMES + MAX_LANES];
    Floats strip = to_floats(lane_numbers() + segment.first / STRIP_FRAMES);
    for (size_t i = 0; i <= (count + STRIP_FRAMES - 1) / STRIP_FRAMES; i += LANES, strip += LANES) {
        Floats log2_attenuation =
            segment.log2_attenuation + strip * (segment.log2_slope * STRIP_FRAMES);
        store(across + i, segment.amount * power_of_two(-log2_attenuation));
    }
    ExpRows rows;
    rows.offset = segment.offset;
    UNROLLED
    for (uint32_t row = 0; row < STRIP_ROWS; row++) {
        Words frame = lane_numbers() + (segment.first % STRIP_FRAMES + row * LANES);
        rows.is_in_next[row] = frame >= STRIP_FRAMES;
        rows.within[row] = power_of_two(to_floats(frame % STRIP_FRAMES) * -segment.log2_slope);
    }
    size_t first = 0;
    for (; first + STRIP_FRAMES <= count; first += STRIP_FRAMES) {
        scale_strip(out + first, samples + first, STRIP_FRAMES, across + first / STRIP_FRAMES,
                    &rows);
    }
    scale_strip(out + first, samples + first, count - first, across + first / STRIP_FRAMES, &rows);
}

/* The phase is kept to 48 bits, so that it is the same sum wherever the call starts. */
static void scale_by_sine(float *out, const float *samples, size_t count, SineGain sine) {
    Phase step = sine.step & ~(Phase)0xFFFF,
          start = (sine.phase & ~(Phase)0xFFFF) + step * sine.first;
    Words coarse = phase_for_lane(start) + phase_for_lane(step) * lane_numbers();
    Words fine = ((uint32_t)start >> 16) + ((uint32_t)step >> 16) * lane_numbers();
    Floats frame = to_floats(lane_numbers() + sine.first);
    for (size_t i = 0; i < count; i += LANES, frame += LANES) {
        Floats swing = sine.bias + sine_of(coarse + (fine >> 16));
        store_within(out, i, count,
                     load(samples + i) *
                         (sine.offset + (sine.amount + sine.slope * frame) * swing));
        coarse += phase_for_lane(step) * LANES;
        fine += ((uint32_t)step >> 16) * LANES;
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

LANE_FUNCTION void mix_so_many(float *const *buses, size_t bus_count, const MixBatch *given,
                               size_t count, size_t first, size_t end, bool replaces) {
    const MixBatch batch = *given;
    for (size_t i = first; i < end; i += LANES) {
        Floats sums[2];
        UNROLLED
        for (size_t bus = 0; bus < bus_count; bus++) {
            __builtin_prefetch(buses[bus] + i + PREFETCH_FRAMES, 1);
            sums[bus] = replaces ? splat(0) : load(buses[bus] + i);
        }
        UNROLLED
        for (size_t signal = 0; signal < count; signal++) {
            Floats samples = load(batch.samples[signal] + i);
            __builtin_prefetch(batch.samples[signal] + i + PREFETCH_FRAMES);
            UNROLLED
            for (size_t bus = 0; bus < bus_count; bus++) {
                sums[bus] += samples * batch.gains[signal][bus];
            }
        }
        UNROLLED
        for (size_t bus = 0; bus < bus_count; bus++) {
            store(buses[bus] + i, sums[bus]);
        }
    }
}

/* Each count gets a loop of its own, with the gains in registers. */
static void mix_batch(float *left, float *right, const MixBatch *batch, size_t first, size_t end,
                      bool replaces) {
    float *const buses[] = {left, right};
    UNROLLED
    for (size_t count = 0; count <= MIX_BATCH; count++) {
        if (batch->count == count && right) {
            mix_so_many(buses, 2, batch, count, first, end, replaces);
        } else if (batch->count == count) {
            mix_so_many(buses, 1, batch, count, first, end, replaces);
        }
    }
}

const GainKernels KERNEL_TABLE(gain_kernels) = {
    fill,          scale,        affine,        combine, multiply,
    scale_by_line, scale_by_exp, scale_by_sine, mix,     mix_batch};
