/* The inner loops, which simd/ implements once for every vector width. A lane's result never
 * depends on the width, so all instruction sets give the same bits.
 *
 * `count` is at most a block unless a kernel says otherwise. Kernels work in whole vectors: they
 * read and write into the slack past `count`, and those marked "exact" put back what they found
 * there. */
#ifndef DSP_KERNELS_H
#define DSP_KERNELS_H

#include <stdbool.h>

#include "dsp/blep.h"

/* A jump in value or in slope that a shape has once a cycle. */
typedef struct Discontinuity {
    LanePhase phase;
    float size; /* the change of value, or of slope per cycle, going forwards */
    bool is_in_slope;
} Discontinuity;

typedef struct PhaseKernels {
    /* Lists the phases of `ratio` times the runs' frequency, from `start`. The runs may cover
     * BLEP_TAPS more than a block. Returns the exact phase on frame `kept`. */
    Phase (*accumulate_phase)(LanePhase *phases, const PitchRun *runs, size_t run_count,
                              double ratio, Phase start, size_t kept);
    /* octaves[i] = 2^(octaves[i] + depths[i] * sin(2 pi turns[i])). Any count; `depths` may be
     * NULL. */
    void (*pitch_ratios)(double *octaves, const double *turns, const double *depths, size_t count);
} PhaseKernels;

/* An oscillator's phase on each frame of a ToneBlock, and for BLEP_REACH more each side. */
typedef struct Phases {
    const LanePhase *listed; /* or NULL if the step is steady, and from 2^-20 to 0.49 of a cycle */
    Phase start, step;       /* if they are not listed */
    double fastest;          /* the largest step in cycles; negative if they run backwards */
} Phases;

enum {
    PINK_POLES = 8,
    PINK_SEGMENT_FRAMES = 16
};

/* Each pole is p = p * decay + gain * (x + warp * last x). The output is their sum + direct * x. */
typedef struct PinkFilter {
    float gains[PINK_POLES], direct, warp;
    float decays[PINK_SEGMENT_FRAMES][PINK_POLES]; /* after 1, 2, 3... frames */
} PinkFilter;

typedef struct PinkState {
    float poles[PINK_POLES], last_white;
} PinkState;

typedef struct WaveKernels {
    void (*sine)(float *out, const Phases *phases, size_t count);
    /* On entry `samples` times `cycles_per_unit` is what to add to the phase. */
    void (*modulated_sine)(float *samples, const Phases *phases, size_t count,
                           float cycles_per_unit);
    /* Adds amplitude * sin(multiple * phase + shift). */
    void (*add_partial)(float *samples, const Phases *phases, size_t count, uint32_t multiple,
                        LanePhase shift, float amplitude);
    void (*saw)(float *out, const Phases *phases, size_t count);
    void (*triangle)(float *out, const Phases *phases, size_t count);
    /* `low` before `rise`, and `low + 2` from there on. */
    void (*pulse)(float *out, const Phases *phases, size_t count, LanePhase rise, float low);
    /* Filters a tone's block of white noise in place. */
    void (*pink)(float *samples, size_t count, const PinkFilter *filter, PinkState *state);
    /* Uniform in [-1, 1), a function of the seed and the index. Any count. */
    void (*white)(float *out, size_t count, uint64_t seed, uint32_t first_index);
} WaveKernels;

typedef struct BlepKernels {
    /* Adds a residual wherever the phase crosses the discontinuity. */
    void (*add_at_crossings)(float *samples, const Phases *phases, size_t count,
                             const BlepTables *tables, const Discontinuity *discontinuity);
    /* Adds the residual of one discontinuity that lies `lead` frames, 0 to 1, before `sample`. */
    void (*add_one)(float *sample, const BlepTable *table, float lead, float size);
} BlepKernels;

/* Curves of gain. Their i counts from `first`, which is below CURVE_MAX_FIRST. A frame's gain does
 * not depend on where in the call it falls. */
enum {
    CURVE_MAX_FIRST = 1 << 16,
    MIX_BATCH = 8
};

/* start + slope * i */
typedef struct LineSegment {
    float start, slope;
    uint32_t first;
} LineSegment;

/* offset + amount * 2^-(log2_attenuation + log2_slope * i) */
typedef struct ExpSegment {
    float offset, amount, log2_attenuation, log2_slope;
    uint32_t first;
} ExpSegment;

/* offset + (amount + slope * i) * (bias + sin(phase + step * i)) */
typedef struct SineGain {
    float offset, amount, slope, bias;
    Phase phase, step;
    uint32_t first;
} SineGain;

/* Signals to add in turn to a bus or a pair, which saves loading and storing it for each. */
typedef struct MixBatch {
    const float *samples[MIX_BATCH];
    float gains[MIX_BATCH][2];
    size_t count;
} MixBatch;

typedef struct GainKernels {
    void (*fill)(float *out, size_t count, float value);
    /* out = samples * gain */
    void (*scale)(float *out, const float *samples, size_t count, float gain);
    /* samples = samples * scale + offset */
    void (*affine)(float *samples, size_t count, float scale, float offset);
    /* a = a * a_scale + b * b_scale */
    void (*combine)(float *a, float a_scale, const float *b, float b_scale, size_t count);
    void (*multiply)(float *a, const float *b, size_t count);
    /* These multiply the samples by a curve. Exact. */
    void (*scale_by_line)(float *out, const float *samples, size_t count, LineSegment line);
    void (*scale_by_exp)(float *out, const float *samples, size_t count, ExpSegment segment);
    void (*scale_by_sine)(float *out, const float *samples, size_t count, SineGain sine);
    /* Adds the samples, times a gain, to a bus. Exact. */
    void (*mix)(float *bus, float gain, const float *samples, size_t count);
    /* From `first` to `end`, both multiples of MAX_LANES. `right` may be NULL. With `replaces`, the
     * buses count as silent. */
    void (*mix_batch)(float *left, float *right, const MixBatch *batch, size_t first, size_t end,
                      bool replaces);
} GainKernels;

enum {
    FILTER_KNOT_FRAMES = 16,
    FILTER_SEGMENT_FRAMES = 2 * FILTER_KNOT_FRAMES
};

/* As log2(cutoff / rate). Below the lowest, 2.7 Hz at 44.1 kHz, the kernel's floats are too coarse.
 * The highest is 0.49 of the rate. */
#define FILTER_KERNEL_LOWEST_CUTOFF (-14.0F)
#define FILTER_HIGHEST_CUTOFF (-1.03F)

typedef enum FilterOutput {
    OUTPUT_LOWPASS,
    OUTPUT_HIGHPASS,
    OUTPUT_BANDPASS
} FilterOutput;

/* The integrators of a state-variable filter. */
typedef struct FilterState {
    float band, low;
} FilterState;

/* Cutoffs are log2(cutoff / rate), followed along a parabola from knot to knot. */
typedef struct FilterSweep {
    FilterOutput output;
    float damping;        /* 1 / q */
    const float *starts;  /* at each knot, to the end of the last segment */
    const float *middles; /* half-way from each to the next */
} FilterSweep;

typedef struct FloatRange {
    float lowest, highest;
} FloatRange;

typedef struct FilterKernels {
    FloatRange (*range)(const float *cutoffs, size_t count);
    /* It may change the rest of the block too. Knowing that all the cutoffs are equal saves time,
     * and changes no sample. */
    void (*run)(float *samples, size_t segments, const FilterSweep *sweep, bool is_steady,
                FilterState *state);
} FilterKernels;

enum {
    RESAMPLE_RUN_FRAMES = 16,
    MAX_SHORT_LANES = 2 * MAX_LANES
};

/* A low-pass for each of 2^phase_bits places between two points, and for the second point. */
typedef struct SincTable {
    const float *taps;
    uint32_t tap_count; /* a multiple of MAX_LANES */
    uint32_t phase_bits;
    /* The same in fixed point. Each phase has the taps half-way to the next, then their slopes. */
    const int16_t *short_taps;
    const float *pair_scales; /* from two neighbouring taps times their points, to full scale */
    uint32_t short_count;     /* filled out with zeros to a multiple of MAX_SHORT_LANES */
} SincTable;

/* In points, with 32 bits of fraction. The step grows by the chirp each frame. */
typedef struct ResampleRun {
    uint64_t position, step, chirp;
} ResampleRun;

typedef struct FirKernels {
    /* Scales full scale to 1. Exact, and any count. */
    void (*widen)(float *out, const int16_t *points, size_t count);
    /* Each frame is its taps times the points from its position on. */
    void (*resample)(float *out, const float *points, const SincTable *table,
                     const ResampleRun *runs, size_t run_count);
    /* The same from 16-bit points, of which a vector holds twice as many. */
    void (*resample_shorts)(float *out, const int16_t *points, const SincTable *table,
                            const ResampleRun *runs, size_t run_count);
    /* out[i] += the sum of taps[t] * in[i + t]. In whole strips. */
    void (*convolve)(float *out, const float *in, size_t count, const float *taps,
                     size_t tap_count);
    /* samples = tanh(gain * samples) */
    void (*saturate)(float *samples, size_t count, float gain);
} FirKernels;

enum {
    REVERB_LINES = 16,
    REVERB_LONGEST_STEP = 256,
    DELAY_MIRROR_FRAMES = REVERB_LONGEST_STEP + 32, /* a step and the damping FIR */
    DAMPING_REACH = 3                               /* taps each side of the centre */
};

/* A tap on a ring of mask + 1 frames, whose start is repeated after its end. */
typedef struct DelayTap {
    float *ring;
    uint32_t mask, delay_frames;
    float gain;
    float damping_gain; /* of the triangular FIR low-pass around the tap */
} DelayTap;

/* Each stage delays 16 signals and mixes them with a Hadamard matrix. The last feeds itself. */
typedef struct ReverbNetwork {
    DelayTap spread[REVERB_LINES]; /* all on one ring, which holds the input */
    DelayTap scatter[REVERB_LINES], diffuse[REVERB_LINES];
    DelayTap loop[REVERB_LINES];
    uint32_t damping_spacing;
    uint32_t step_frames; /* a power of two: how many frames each stage takes at a time */
    uint32_t position;
} ReverbNetwork;

/* These take a whole block. In mono, `left` and `right` are the same buffer. */
typedef struct MasterKernels {
    void (*reverberate)(ReverbNetwork *network, const float *input, float *left, float *right);
    /* log2 of how far the louder channel is above the threshold, or 0. */
    void (*excess)(float *out, const float *left, const float *right, float threshold);
    /* samples = 2^-samples */
    void (*exp2_negative)(float *samples);
    float (*peak)(const float *samples);
    void (*clamp)(float *samples, float ceiling);
    void (*interleave)(float *out, const float *left, const float *right);
} MasterKernels;

/* Both scale, round to nearest with ties to even, and saturate. Any count. */
typedef struct PcmKernels {
    void (*quantize)(int32_t *out, const float *samples, size_t count, uint32_t bits);
    /* Writes no byte past `count`. */
    void (*store_16)(uint8_t *bytes, const float *samples, size_t count, bool is_big_endian);
} PcmKernels;

typedef struct Kernels {
    const char *name;
    const PhaseKernels *phase;
    const WaveKernels *wave;
    const BlepKernels *blep;
    const GainKernels *gain;
    const FilterKernels *filter;
    const FirKernels *fir;
    const MasterKernels *master;
    const PcmKernels *pcm;
} Kernels;

/* The best that this processor runs, up to the set named in $SCOREC_CPU. */
const Kernels *kernels_choose(void);

#endif
