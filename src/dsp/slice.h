/* The part of a tone that falls in one block: what each unit of a tone is given to work on. */
#ifndef DSP_SLICE_H
#define DSP_SLICE_H

#include "dsp/kernels.h"
#include "score/score.h"

/* What is the same for every tone of a render. */
typedef struct Studio {
    const Score *score;
    const Kernels *kernels;
    const EdgeTables *edges; /* NULL if no wave has an edge to smooth */
} Studio;

typedef struct Slice {
    const Studio *studio;
    const Tone *tone;
    const Sound *sound;
    uint32_t rate_hz;
    Frame age;     /* of the first frame, from the tone's start */
    size_t offset; /* of the first frame in its block */
    size_t frames;
} Slice;

/* A slice's samples, times a gain that is yet to be applied: constant factors cost no pass. */
typedef struct Signal {
    float *samples;
    double gain;
} Signal;

/* The frames of a slice that lie in some span of the tone. */
typedef struct Overlap {
    size_t first, count;
    Frame elapsed; /* from the span's start to `first` */
} Overlap;

static inline Frame slice_end(const Slice *slice) {
    return slice->age + (Frame)slice->frames;
}

static inline Overlap slice_overlap(const Slice *slice, Frame from, Frame to) {
    Frame first = frame_max(from, slice->age), end = frame_min(to, slice_end(slice));
    if (first >= end) {
        return (Overlap){0};
    }
    return (Overlap){(size_t)(first - slice->age), (size_t)(end - first), first - from};
}

#endif
