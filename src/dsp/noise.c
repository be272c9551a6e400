#include "dsp/noise.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/random.h"

static float held_value(const Drawing *drawing, uint64_t cycle) {
    float value = (float)(random_at(drawing->noise_key, cycle) >> 40) * 0x1p-23F - 1;
    if (drawing->oscillator->shape == SHAPE_BINARY) {
        return value < 0 ? -1.0F : 1.0F;
    }
    return value;
}

void noise_draw_held(const Drawing *drawing) {
    const LanePhase *window = drawing->phases.listed - EDGE_REACH;
    float *out = drawing->out - EDGE_REACH;
    size_t frames = drawing->slice->frames, window_frames = frames + EDGE_TAPS;
    uint32_t mirror = drawing->ratio < 0 ? UINT32_MAX : 0;
    /* The phases cannot show more than one cycle a frame. */
    bool changes_every_frame = drawing->track->fastest_step * fabs(drawing->ratio) >= 1;

    uint16_t changes[PITCH_WINDOW_FRAMES + 1];
    size_t change_count = 0;
    for (size_t i = 1; i < window_frames; i++) {
        changes[change_count] = (uint16_t)i;
        change_count += changes_every_frame || (window[i] ^ mirror) < (window[i - 1] ^ mirror);
    }
    changes[change_count] = (uint16_t)window_frames;

    float values[PITCH_WINDOW_FRAMES];
    uint64_t first_cycle = drawing->state->cycle;
    for (size_t n = 0, first = 0; n <= change_count; first = changes[n++]) {
        values[n] = held_value(drawing, first_cycle + n);
        drawing->kernels->gain->fill(out + first, changes[n] - first, values[n]);
        drawing->state->cycle += changes[n] < frames;
    }
    /* By the next window's own first phase, which may differ from this one's in the last bit. */
    LanePhase next = phase_for_lane(drawing->state->phase);
    drawing->state->cycle += changes_every_frame || (next ^ mirror) < (window[frames - 1] ^ mirror);
    if (drawing->oscillator->is_raw || changes_every_frame) {
        return;
    }
    for (size_t n = 0; n < change_count; n++) {
        LanePhase after = window[changes[n]] ^ mirror, before = window[changes[n] - 1] ^ mirror;
        drawing->kernels->edge->smooth_edge(out + changes[n], &drawing->slice->studio->edges->step,
                                            (float)after / (float)(after - before),
                                            values[n + 1] - values[n]);
    }
}

void noise_draw_white(const Drawing *drawing) {
    drawing->kernels->wave->white(drawing->out, drawing->slice->frames, drawing->noise_key,
                                  (uint32_t)drawing->slice->age);
}

/* 1/sqrt(s) is the integral of 1 / (pi sqrt(t) (s + t)) over t, so a sum of one-pole low-passes two
 * octaves apart falls 3 dB an octave. The end terms also stand for those left out beyond them.
 * s becomes (1 + WARP) (1 - 1/z) / (1 + WARP/z), which holds nearly to half the rate. */
void noise_draw_pink(const Drawing *drawing) {
    static const double LOWEST_POLE_HZ = 10, WARP = 0.16, LEVEL = 0.2;
    const double weight = LEVEL * 2 * PORTABLE_LN2 / PORTABLE_PI;
    float gains[PINK_POLES], decays[PINK_POLES], poles[PINK_POLES];
    double t = 2 * PORTABLE_PI * LOWEST_POLE_HZ / drawing->slice->rate_hz / 4;
    for (size_t k = 0; k < PINK_POLES; k++) {
        t *= 4;
        gains[k] = (float)((k == 0 ? 2 : 1) * weight * sqrt(t) / (1 + WARP + t));
        decays[k] = (float)((1 + WARP - WARP * t) / (1 + WARP + t));
        poles[k] = drawing->state->pink_poles[k];
    }
    float direct = (float)(weight / sqrt(t)), last_white = drawing->state->last_white;
    float *out = drawing->out;
    noise_draw_white(drawing);
    for (size_t i = 0; i < drawing->slice->frames; i++) {
        float white = out[i], input = white + (float)WARP * last_white;
        for (size_t k = 0; k < PINK_POLES; k++) {
            poles[k] = poles[k] * decays[k] + input * gains[k];
        }
        out[i] = direct * white + (((poles[0] + poles[4]) + (poles[2] + poles[6])) +
                                   ((poles[1] + poles[5]) + (poles[3] + poles[7])));
        last_white = white;
    }
    for (size_t k = 0; k < PINK_POLES; k++) {
        drawing->state->pink_poles[k] = poles[k];
    }
    drawing->state->last_white = last_white;
}
