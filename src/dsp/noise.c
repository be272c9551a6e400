#include "dsp/noise.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/random.h"

static float held_value(const OscillatorJob *job, uint64_t cycle) {
    float value = (float)(random_at(job->noise_seed, cycle) >> 40) * 0x1p-23F - 1;
    if (job->oscillator->shape == SHAPE_BINARY) {
        return value < 0 ? -1.0F : 1.0F;
    }
    return value;
}

void noise_generate_held(const OscillatorJob *job) {
    const LanePhase *window = job->phases.listed - BLEP_REACH;
    float *out = job->out - BLEP_REACH;
    size_t frames = job->block->frames, window_frames = frames + BLEP_TAPS;
    uint32_t mirror = job->ratio < 0 ? UINT32_MAX : 0;
    /* The phases cannot show more than one cycle a frame. */
    bool changes_every_frame = job->track->fastest_step * fabs(job->ratio) >= 1;

    uint16_t changes[PITCH_WINDOW_FRAMES + 1];
    size_t change_count = 0;
    for (size_t i = 1; i < window_frames; i++) {
        changes[change_count] = (uint16_t)i;
        change_count += changes_every_frame || (window[i] ^ mirror) < (window[i - 1] ^ mirror);
    }
    changes[change_count] = (uint16_t)window_frames;

    float values[PITCH_WINDOW_FRAMES];
    uint64_t first_cycle = job->state->cycle;
    for (size_t n = 0, first = 0; n <= change_count; first = changes[n++]) {
        values[n] = held_value(job, first_cycle + n);
        job->kernels->gain->fill(out + first, changes[n] - first, values[n]);
        job->state->cycle += changes[n] < frames;
    }
    /* By the next window's own first phase, which may differ from this one's in the last bit. */
    LanePhase next = phase_for_lane(job->state->phase);
    job->state->cycle += changes_every_frame || (next ^ mirror) < (window[frames - 1] ^ mirror);
    if (job->oscillator->is_raw || changes_every_frame) {
        return;
    }
    for (size_t n = 0; n < change_count; n++) {
        LanePhase after = window[changes[n]] ^ mirror, before = window[changes[n] - 1] ^ mirror;
        job->kernels->blep->add_one(out + changes[n], &job->block->context->bleps->blep,
                                    (float)after / (float)(after - before),
                                    values[n + 1] - values[n]);
    }
}

void noise_generate_white(const OscillatorJob *job) {
    job->kernels->wave->white(job->out, job->block->frames, job->noise_seed,
                              (uint32_t)job->block->age);
}

/* 1/sqrt(s) is the integral of 1 / (pi sqrt(t) (s + t)) over t, so a sum of one-pole low-passes two
 * octaves apart falls 3 dB an octave. The end terms also stand for those left out beyond them.
 * s becomes (1 + WARP) (1 - 1/z) / (1 + WARP/z), which holds nearly to half the rate. */
PinkFilter noise_pink_filter(uint32_t rate_hz) {
    static const double LOWEST_POLE_HZ = 10, WARP = 0.16, LEVEL = 0.2;
    const double weight = LEVEL * 2 * PORTABLE_LN2 / PORTABLE_PI;
    PinkFilter filter = {.warp = (float)WARP};
    double t = 2 * PORTABLE_PI * LOWEST_POLE_HZ / rate_hz / 4;
    for (size_t k = 0; k < PINK_POLES; k++) {
        t *= 4;
        filter.gains[k] = (float)((k == 0 ? 2 : 1) * weight * sqrt(t) / (1 + WARP + t));
        double decay = (float)((1 + WARP - WARP * t) / (1 + WARP + t)), power = 1;
        for (size_t i = 0; i < PINK_SEGMENT_FRAMES; i++) {
            filter.decays[i][k] = (float)(power *= decay);
        }
    }
    filter.direct = (float)(weight / sqrt(t));
    return filter;
}

void noise_generate_pink(const OscillatorJob *job) {
    noise_generate_white(job);
    job->kernels->wave->pink(job->out, job->block->frames, &job->block->context->pink,
                             &job->state->pink);
}
