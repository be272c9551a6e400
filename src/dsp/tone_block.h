/* Up to a block of a tone, on which its wave, filter and envelope work. */
#ifndef DSP_TONE_BLOCK_H
#define DSP_TONE_BLOCK_H

#include <string.h>

#include "dsp/kernels.h"
#include "score/score.h"

/* What is the same for every tone of a render. */
typedef struct RenderContext {
    const Score *score;
    const Kernels *kernels;
    /* Each is NULL if no tone needs it. */
    const BlepTables *bleps;
    const struct DriveFilters *drive;
    const SincTable *const *sincs; /* by stretch */
    PinkFilter pink;
} RenderContext;

typedef struct ToneBlock {
    const RenderContext *context;
    const Tone *tone;
    const Sound *sound;
    uint32_t rate_hz;
    Frame age; /* of the first frame, from the tone's start */
    size_t frames;
} ToneBlock;

/* A block's samples, times a gain that is yet to be applied: constant factors cost no pass. */
typedef struct ScaledBuffer {
    float *samples;
    double gain; /* if it is 0, the samples may be anything */
} ScaledBuffer;

/* Writes the samples out with the gain applied, which may be in place. */
static inline void scaled_buffer_write(const Kernels *kernels, ScaledBuffer buffer, size_t first,
                                       size_t count, float *out) {
    if (buffer.gain == 0) {
        kernels->gain->fill(out, count, 0);
    } else if (buffer.gain != 1 || buffer.samples + first != out) {
        kernels->gain->scale(out, buffer.samples + first, count, (float)buffer.gain);
    }
}

/* The frames of a ToneBlock that lie in some span of the tone. */
typedef struct Overlap {
    size_t first, count;
    Frame elapsed; /* from the span's start to `first` */
} Overlap;

static inline Frame tone_block_end(const ToneBlock *block) {
    return block->age + (Frame)block->frames;
}

static inline Overlap tone_block_overlap(const ToneBlock *block, Frame from, Frame to) {
    Frame first = frame_max(from, block->age), end = frame_min(to, tone_block_end(block));
    if (first >= end) {
        return (Overlap){0};
    }
    return (Overlap){(size_t)(first - block->age), (size_t)(end - first), first - from};
}

#endif
