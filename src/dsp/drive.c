#include "dsp/drive.h"

#include <string.h>

#include "base/portable_math.h"
#include "dsp/sinc.h"

enum {
    FACTOR = 4,
    UP_REACH = 16,
    DOWN_REACH = 32,
    FIRST_INPUT = DRIVE_REACH - UP_REACH - DOWN_REACH + 1
};

/* The filter on the way down is 88 dB down from half the rate on. */
static const double KAISER_BETA = 8.8, DOWN_CUTOFF = 0.455;

/* Polyphase: one row for each of the samples within a frame. */
struct DriveFilters {
    float up[FACTOR][2 * UP_REACH], down[FACTOR][2 * DOWN_REACH];
};

const DriveFilters *drive_filters_new(Arena *arena) {
    DriveFilters *filters = ARENA_NEW(arena, DriveFilters);
    WindowedSinc up = sinc_design(0.5, UP_REACH, KAISER_BETA);
    WindowedSinc down = sinc_design(DOWN_CUTOFF, DOWN_REACH, KAISER_BETA);
    for (int phase = 0; phase < FACTOR; phase++) {
        double lag = (double)phase / FACTOR, values[2 * DOWN_REACH];
        sinc_sample(&up, 1 - UP_REACH - lag, 1, values, 2 * (size_t)UP_REACH);
        for (int tap = 0; tap < 2 * UP_REACH; tap++) {
            filters->up[phase][tap] = (float)values[tap];
        }
        sinc_sample(&down, lag - DOWN_REACH, 1, values, 2 * (size_t)DOWN_REACH);
        for (int tap = 0; tap < 2 * DOWN_REACH; tap++) {
            filters->down[phase][tap] = (float)(values[tap] / FACTOR);
        }
    }
    return filters;
}

void drive_start(const Kernels *kernels, DriveState *state, ScaledBuffer input) {
    memset(state, 0, sizeof *state);
    scaled_buffer_write(kernels, input, 0, DRIVE_REACH, state->history + DRIVE_REACH);
}

void drive_apply(const ToneBlock *block, DriveState *state, float *spare, ScaledBuffer *signal) {
    const Kernels *kernels = block->context->kernels;
    const DriveFilters *filters = block->context->drive;
    size_t frames = block->frames, wide_frames = frames + 2 * (size_t)DOWN_REACH;
    float *input = spare, *phase_samples = spare + BLOCK_STRIDE;
    memcpy(input, state->history, sizeof state->history);
    scaled_buffer_write(kernels, *signal, 0, frames, input + 2 * (size_t)DRIVE_REACH);
    memcpy(state->history, input + frames, sizeof state->history);
    kernels->gain->fill(signal->samples, frames, 0);
    for (size_t phase = 0; phase < FACTOR; phase++) {
        kernels->gain->fill(phase_samples, wide_frames, 0);
        kernels->fir->convolve(phase_samples, input + FIRST_INPUT, wide_frames, filters->up[phase],
                               2 * (size_t)UP_REACH);
        kernels->fir->saturate(phase_samples, wide_frames, (float)block->sound->drive);
        kernels->fir->convolve(signal->samples, phase_samples, frames, filters->down[phase],
                               2 * (size_t)DOWN_REACH);
    }
    double power = portable_exp2(-2 * block->sound->drive / PORTABLE_LN2);
    signal->gain = (1 + power) / (1 - power);
}
