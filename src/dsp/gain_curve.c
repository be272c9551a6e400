#include "dsp/gain_curve.h"

/* What one call of a kernel covers. Its curve is anchored at a multiple of CURVE_MAX_FIRST, since a
 * float cannot count the frames of a long span. */
typedef struct CurveRun {
    float *out;
    const float *in;
    size_t count;
    double anchor;
    uint32_t first;
} CurveRun;

static inline void move_up_to(Amplified *signal, size_t end) {
    if (signal->moved < end) {
        signal->block->context->kernels->gain->scale(
            signal->out + signal->moved, signal->samples + signal->moved, end - signal->moved, 1);
        signal->moved = end;
    }
}

const float *amplified_finish(Amplified *signal) {
    if (signal->moved == 0) {
        return signal->samples;
    }
    move_up_to(signal, signal->block->frames);
    return signal->out;
}

/* Takes the next run from `ages.start + *done` on. False if there is none. */
static inline bool next_run(Amplified *signal, Ages ages, Frame *done, CurveRun *run) {
    const ToneBlock *block = signal->block;
    Frame elapsed = frame_max(*done, block->age - ages.start), first = elapsed % CURVE_MAX_FIRST;
    Frame end = frame_min(ages.end, tone_block_end(block)) - ages.start;
    if (elapsed >= end) {
        return false;
    }
    *done = frame_min(end, elapsed - first + CURVE_MAX_FIRST);
    size_t count = (size_t)(*done - elapsed), offset = (size_t)(ages.start + elapsed - block->age);
    bool is_fresh = offset >= signal->moved;
    move_up_to(signal, is_fresh ? offset : offset + count);
    *run = (CurveRun){signal->out + offset, (is_fresh ? signal->samples : signal->out) + offset,
                      count, (double)(elapsed - first), (uint32_t)first};
    signal->moved = is_fresh ? offset + count : signal->moved;
    return true;
}

void gain_by_line(Amplified *signal, Ages ages, double start, double slope) {
    CurveRun run;
    for (Frame done = 0; (start != 1 || slope != 0) && next_run(signal, ages, &done, &run);) {
        LineSegment line = {(float)(start + slope * run.anchor), (float)slope, run.first};
        signal->block->context->kernels->gain->scale_by_line(run.out, run.in, run.count, line);
    }
}

void gain_by_exponential(Amplified *signal, Ages ages, Exponential curve) {
    CurveRun run;
    for (Frame done = 0; next_run(signal, ages, &done, &run);) {
        ExpSegment segment = {(float)curve.offset, (float)curve.amount,
                              (float)(curve.log2_attenuation + curve.log2_slope * run.anchor),
                              (float)curve.log2_slope, run.first};
        signal->block->context->kernels->gain->scale_by_exp(run.out, run.in, run.count, segment);
    }
}

void gain_by_sinusoid(Amplified *signal, Ages ages, Sinusoid curve) {
    CurveRun run;
    for (Frame done = 0; next_run(signal, ages, &done, &run);) {
        SineGain sine = {(float)curve.offset,
                         (float)(curve.amount + curve.slope * run.anchor),
                         (float)curve.slope,
                         (float)curve.bias,
                         phase_from_cycles(curve.turns + curve.turns_slope * run.anchor),
                         phase_from_cycles(curve.turns_slope),
                         run.first};
        signal->block->context->kernels->gain->scale_by_sine(run.out, run.in, run.count, sine);
    }
}
