/* Multiplies part of a tone by a curve of gain. Each curve is taken from the start of its own span,
 * so a frame's gain does not depend on the block that it falls in. */
#ifndef DSP_GAIN_CURVE_H
#define DSP_GAIN_CURVE_H

#include "dsp/tone_block.h"

/* The samples may be shared, so the first curve to touch each one moves it to `out`. */
typedef struct Amplified {
    const ToneBlock *block;
    const float *samples;
    float *out;
    size_t moved; /* so many from the start */
} Amplified;

static inline Amplified amplified_from(const ToneBlock *block, const float *samples, float *out) {
    return (Amplified){block, samples, out, samples == out ? block->frames : 0};
}

/* Returns where all the samples are. */
const float *amplified_finish(Amplified *signal);

/* From one age of the tone up to another. */
typedef struct Ages {
    Frame start, end;
} Ages;

/* offset + amount * 2^-(log2_attenuation + log2_slope * t) */
typedef struct Exponential {
    double offset, amount, log2_attenuation, log2_slope;
} Exponential;

/* offset + (amount + slope * t) * (bias + sin(2 pi (turns + turns_slope * t))) */
typedef struct Sinusoid {
    double offset, amount, slope, bias, turns, turns_slope;
} Sinusoid;

static inline bool amplified_meets(const Amplified *signal, Ages ages) {
    return frame_max(ages.start, signal->block->age) <
           frame_min(ages.end, tone_block_end(signal->block));
}

void gain_by_line(Amplified *signal, Ages ages, double start, double slope);
void gain_by_exponential(Amplified *signal, Ages ages, Exponential curve);
void gain_by_sinusoid(Amplified *signal, Ages ages, Sinusoid curve);

#endif
