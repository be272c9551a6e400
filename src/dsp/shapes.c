#include "dsp/shapes.h"

#include "dsp/noise.h"

static void band_limit(const OscillatorJob *job, const Discontinuity *discontinuity) {
    if (!job->oscillator->is_raw) {
        job->kernels->blep->add_at_crossings(job->out, &job->phases, job->block->frames,
                                             job->block->context->bleps, discontinuity);
    }
}

static void generate_sine(const OscillatorJob *job) {
    const WaveKernels *wave = job->kernels->wave;
    if (job->oscillator->has_fm) {
        wave->modulated_sine(job->out, &job->phases, job->block->frames, job->fm_cycles_per_unit);
    } else {
        wave->sine(job->out, &job->phases, job->block->frames);
    }
}

/* False if this partial, and so every higher one, is at or above half the rate. */
static bool add_partial(const OscillatorJob *job, uint32_t number, LanePhase shift,
                        double amplitude) {
    const Kernels *kernels = job->kernels;
    size_t frames = job->block->frames;
    double multiple = job->ratio * number;
    if (job->oscillator->is_raw || pitch_is_audible(job->track, multiple)) {
        kernels->wave->add_partial(job->out, &job->phases, frames, number, shift, (float)amplitude);
        return true;
    }
    if (pitch_is_silent(job->track, multiple)) {
        return false;
    }
    kernels->gain->fill(job->spare, frames, 0);
    kernels->wave->add_partial(job->spare, &job->phases, frames, number, shift, 1);
    pitch_mute_inaudible(job->track, multiple, job->block, job->spare);
    kernels->gain->mix(job->out, (float)amplitude, job->spare, frames);
    return true;
}

/* sin^2 x = (1 - cos 2x) / 2 */
static void generate_sine2(const OscillatorJob *job) {
    job->kernels->gain->fill(job->out, job->block->frames, 0.5F);
    add_partial(job, 2, LANE_QUARTER_CYCLE, -0.5);
}

static void generate_harmonics(const OscillatorJob *job) {
    const Oscillator *oscillator = job->oscillator;
    job->kernels->gain->fill(job->out, job->block->frames, 0);
    for (uint32_t i = 0; i < oscillator->value_count; i++) {
        if (oscillator->values[i] != 0 && !add_partial(job, i + 1, 0, oscillator->values[i])) {
            break;
        }
    }
}

static void generate_rectangle(const OscillatorJob *job, double width) {
    /* A width too fine for a lane's phase must not wrap round to the opposite. */
    double start = (1 - width) * 0x1p32;
    LanePhase rise = start < UINT32_MAX ? (LanePhase)start : UINT32_MAX;
    double low = job->oscillator->is_raw ? -1 : -2 * width;
    job->kernels->wave->pulse(job->out, &job->phases, job->block->frames, rise, (float)low);
    band_limit(job, &(Discontinuity){.phase = 0, .size = -2});
    band_limit(job, &(Discontinuity){.phase = rise, .size = 2});
}

static void generate_square(const OscillatorJob *job) {
    generate_rectangle(job, 0.5);
}

static void generate_pulse(const OscillatorJob *job) {
    generate_rectangle(job, job->oscillator->width);
}

static void generate_saw(const OscillatorJob *job) {
    job->kernels->wave->saw(job->out, &job->phases, job->block->frames);
    band_limit(job, &(Discontinuity){.phase = 0, .size = -2});
}

static void generate_triangle(const OscillatorJob *job) {
    job->kernels->wave->triangle(job->out, &job->phases, job->block->frames);
    band_limit(job, &(Discontinuity){.phase = 0, .size = 8, .is_in_slope = true});
    band_limit(job, &(Discontinuity){.phase = LANE_HALF_CYCLE, .size = -8, .is_in_slope = true});
}

/* Adds a BLAMP at each of the table's points. One frame may pass several of them. */
static void add_table_blamps(const OscillatorJob *job) {
    const double *values = job->oscillator->values;
    uint32_t points = job->oscillator->value_count;
    const LanePhase *window = job->phases.listed - BLEP_REACH;
    bool is_backwards = job->ratio < 0;
    uint32_t mirror = is_backwards ? UINT32_MAX : 0;
    for (size_t i = 0; i + 1 < job->block->frames + BLEP_TAPS; i++) {
        LanePhase before = window[i] ^ mirror, advance = (window[i + 1] ^ mirror) - before;
        /* In points, with 32 bits of fraction. */
        uint64_t from = (uint64_t)before * points, distance = (uint64_t)advance * points;
        uint64_t to = advance < LANE_HALF_CYCLE ? from + distance : from;
        for (uint64_t at = (from | UINT32_MAX) + 1; at <= to; at += UINT64_C(0x100000000)) {
            uint32_t passed = (uint32_t)(at >> 32);
            uint32_t along = passed < points ? passed : passed - points;
            uint32_t point = is_backwards && along ? points - along : along;
            double slope_change = values[point ? point - 1 : points - 1] - 2 * values[point] +
                                  values[point + 1 < points ? point + 1 : 0];
            double lead = (double)(to - at) / (double)distance;
            job->kernels->blep->add_one(job->out - BLEP_REACH + i + 1,
                                        &job->block->context->bleps->blamp, (float)lead,
                                        (float)(slope_change * (double)distance * 0x1p-32));
        }
    }
}

static void generate_table(const OscillatorJob *job) {
    const double *values = job->oscillator->values;
    uint32_t points = job->oscillator->value_count;
    for (size_t i = 0; i < job->block->frames; i++) {
        uint64_t place = (uint64_t)job->phases.listed[i] * points;
        uint32_t point = (uint32_t)(place >> 32);
        double rise = values[point + 1 < points ? point + 1 : 0] - values[point];
        job->out[i] = (float)(values[point] + rise * ((uint32_t)place * 0x1p-32));
    }
    if (!job->oscillator->is_raw) {
        add_table_blamps(job);
    }
}

const ShapeTraits *shape_traits(Shape shape) {
    static const ShapeTraits traits[SHAPE_COUNT] = {
        [SHAPE_SINE] = {generate_sine, .mutes_at_nyquist = true},
        [SHAPE_SINE2] = {.generate = generate_sine2},
        [SHAPE_SQUARE] = {generate_square, .mutes_at_nyquist = true, .needs_blep = true},
        [SHAPE_PULSE] = {generate_pulse, .mutes_at_nyquist = true, .needs_blep = true},
        [SHAPE_SAW] = {generate_saw, .mutes_at_nyquist = true, .needs_blep = true},
        [SHAPE_TRIANGLE] = {generate_triangle, .mutes_at_nyquist = true, .needs_blep = true},
        [SHAPE_NOISE] = {noise_generate_held, .is_random = true, .needs_listed_phases = true,
                         .needs_blep = true, .is_stateful = true},
        [SHAPE_BINARY] = {noise_generate_held, .is_random = true, .needs_listed_phases = true,
                          .needs_blep = true, .is_stateful = true},
        [SHAPE_WHITE] = {noise_generate_white, .is_unpitched = true, .is_random = true},
        [SHAPE_PINK] = {noise_generate_pink, .is_unpitched = true, .is_random = true,
                        .is_stateful = true},
        [SHAPE_HARMONICS] = {.generate = generate_harmonics},
        [SHAPE_TABLE] = {generate_table, .needs_listed_phases = true, .mutes_at_nyquist = true,
                         .needs_blep = true},
    };
    return &traits[shape];
}
