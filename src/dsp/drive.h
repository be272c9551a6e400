/* Saturation at four times the rate, so that its harmonics are filtered out before they alias. */
#ifndef DSP_DRIVE_H
#define DSP_DRIVE_H

#include "dsp/tone_block.h"

enum {
    /* Frames of input that an output may depend on, each side. Whole segments for the filter. */
    DRIVE_REACH = 2 * FILTER_SEGMENT_FRAMES
};

typedef struct DriveFilters DriveFilters;

/* The latest input. */
typedef struct DriveState {
    float history[2 * DRIVE_REACH];
} DriveState;

const DriveFilters *drive_filters_new(Arena *arena);

/* The input runs DRIVE_REACH frames ahead of the output, so this takes that many first. */
void drive_start(const Kernels *kernels, DriveState *state, ScaledBuffer input);
/* `spare` is two blocks. */
void drive_apply(const ToneBlock *block, DriveState *state, float *spare, ScaledBuffer *signal);

#endif
