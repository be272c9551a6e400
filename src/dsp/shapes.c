#include "dsp/shapes.h"

#include "dsp/noise.h"

static void smooth(const Drawing *drawing, const Edge *edge) {
    if (!drawing->oscillator->is_raw) {
        drawing->kernels->edge->smooth_crossings(drawing->out, &drawing->phases,
                                                 drawing->slice->frames,
                                                 drawing->slice->studio->edges, edge);
    }
}

static void draw_sine(const Drawing *drawing) {
    const WaveKernels *wave = drawing->kernels->wave;
    if (drawing->oscillator->has_fm) {
        wave->modulated_sine(drawing->out, &drawing->phases, drawing->slice->frames,
                             drawing->fm_cycles_per_unit);
    } else {
        wave->sine(drawing->out, &drawing->phases, drawing->slice->frames);
    }
}

/* False if this partial, and so every higher one, is at or above half the rate. */
static bool add_partial(const Drawing *drawing, uint32_t number, LanePhase shift,
                        double amplitude) {
    const Kernels *kernels = drawing->kernels;
    size_t frames = drawing->slice->frames;
    double multiple = drawing->ratio * number;
    if (drawing->oscillator->is_raw || pitch_is_audible(drawing->track, multiple)) {
        kernels->wave->add_partial(drawing->out, &drawing->phases, frames, number, shift,
                                   (float)amplitude);
        return true;
    }
    if (pitch_is_silent(drawing->track, multiple)) {
        return false;
    }
    kernels->gain->fill(drawing->spare, frames, 0);
    kernels->wave->add_partial(drawing->spare, &drawing->phases, frames, number, shift, 1);
    pitch_mute_inaudible(drawing->track, multiple, drawing->slice, drawing->spare);
    kernels->gain->mix(drawing->out, (float)amplitude, drawing->spare, frames);
    return true;
}

/* sin^2 x = (1 - cos 2x) / 2 */
static void draw_sine2(const Drawing *drawing) {
    drawing->kernels->gain->fill(drawing->out, drawing->slice->frames, 0.5F);
    add_partial(drawing, 2, LANE_QUARTER_CYCLE, -0.5);
}

static void draw_harmonics(const Drawing *drawing) {
    const Oscillator *oscillator = drawing->oscillator;
    drawing->kernels->gain->fill(drawing->out, drawing->slice->frames, 0);
    for (uint32_t i = 0; i < oscillator->value_count; i++) {
        if (oscillator->values[i] != 0 && !add_partial(drawing, i + 1, 0, oscillator->values[i])) {
            break;
        }
    }
}

static void draw_rectangle(const Drawing *drawing, double width) {
    /* A width too fine for a lane's phase must not wrap round to the opposite. */
    double start = (1 - width) * 0x1p32;
    LanePhase rise = start < UINT32_MAX ? (LanePhase)start : UINT32_MAX;
    double low = drawing->oscillator->is_raw ? -1 : -2 * width;
    drawing->kernels->wave->pulse(drawing->out, &drawing->phases, drawing->slice->frames, rise,
                                  (float)low);
    smooth(drawing, &(Edge){.phase = 0, .size = -2});
    smooth(drawing, &(Edge){.phase = rise, .size = 2});
}

static void draw_square(const Drawing *drawing) {
    draw_rectangle(drawing, 0.5);
}

static void draw_pulse(const Drawing *drawing) {
    draw_rectangle(drawing, drawing->oscillator->width);
}

static void draw_saw(const Drawing *drawing) {
    drawing->kernels->wave->saw(drawing->out, &drawing->phases, drawing->slice->frames);
    smooth(drawing, &(Edge){.phase = 0, .size = -2});
}

static void draw_triangle(const Drawing *drawing) {
    drawing->kernels->wave->triangle(drawing->out, &drawing->phases, drawing->slice->frames);
    smooth(drawing, &(Edge){.phase = 0, .size = 8, .is_corner = true});
    smooth(drawing, &(Edge){.phase = LANE_HALF_CYCLE, .size = -8, .is_corner = true});
}

/* A frame may pass several of a table's points, so this walks the points, not one edge. */
static void smooth_table(const Drawing *drawing) {
    const double *values = drawing->oscillator->values;
    uint32_t points = drawing->oscillator->value_count;
    const LanePhase *window = drawing->phases.listed - EDGE_REACH;
    bool is_backwards = drawing->ratio < 0;
    uint32_t mirror = is_backwards ? UINT32_MAX : 0;
    for (size_t i = 0; i + 1 < drawing->slice->frames + EDGE_TAPS; i++) {
        LanePhase before = window[i] ^ mirror, advance = (window[i + 1] ^ mirror) - before;
        /* In points, with 32 bits of fraction. */
        uint64_t from = (uint64_t)before * points, distance = (uint64_t)advance * points;
        uint64_t to = advance < LANE_HALF_CYCLE ? from + distance : from;
        for (uint64_t at = (from | UINT32_MAX) + 1; at <= to; at += UINT64_C(0x100000000)) {
            uint32_t passed = (uint32_t)(at >> 32);
            uint32_t along = passed < points ? passed : passed - points;
            uint32_t point = is_backwards && along ? points - along : along;
            double bend = values[point ? point - 1 : points - 1] - 2 * values[point] +
                          values[point + 1 < points ? point + 1 : 0];
            double lead = (double)(to - at) / (double)distance;
            drawing->kernels->edge->smooth_edge(drawing->out - EDGE_REACH + i + 1,
                                                &drawing->slice->studio->edges->corner, (float)lead,
                                                (float)(bend * (double)distance * 0x1p-32));
        }
    }
}

static void draw_table(const Drawing *drawing) {
    const double *values = drawing->oscillator->values;
    uint32_t points = drawing->oscillator->value_count;
    for (size_t i = 0; i < drawing->slice->frames; i++) {
        uint64_t place = (uint64_t)drawing->phases.listed[i] * points;
        uint32_t point = (uint32_t)(place >> 32);
        double rise = values[point + 1 < points ? point + 1 : 0] - values[point];
        drawing->out[i] = (float)(values[point] + rise * ((uint32_t)place * 0x1p-32));
    }
    if (!drawing->oscillator->is_raw) {
        smooth_table(drawing);
    }
}

const ShapeTraits *shape_traits(Shape shape) {
    static const ShapeTraits traits[SHAPE_COUNT] = {
        [SHAPE_SINE] = {draw_sine, .is_one_pitch = true},
        [SHAPE_SINE2] = {.draw = draw_sine2},
        [SHAPE_SQUARE] = {draw_square, .is_one_pitch = true, .has_edges = true},
        [SHAPE_PULSE] = {draw_pulse, .is_one_pitch = true, .has_edges = true},
        [SHAPE_SAW] = {draw_saw, .is_one_pitch = true, .has_edges = true},
        [SHAPE_TRIANGLE] = {draw_triangle, .is_one_pitch = true, .has_edges = true},
        [SHAPE_NOISE] = {noise_draw_held, .needs_listed_phases = true, .has_edges = true,
                         .remembers = true},
        [SHAPE_BINARY] = {noise_draw_held, .needs_listed_phases = true, .has_edges = true,
                          .remembers = true},
        [SHAPE_WHITE] = {noise_draw_white, .is_unpitched = true},
        [SHAPE_PINK] = {noise_draw_pink, .is_unpitched = true, .remembers = true},
        [SHAPE_HARMONICS] = {.draw = draw_harmonics},
        [SHAPE_TABLE] = {draw_table, .needs_listed_phases = true, .is_one_pitch = true,
                         .has_edges = true},
    };
    return &traits[shape];
}
