#include "dsp/wave.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/random.h"

/* An oscillator that has decayed by 180 dB is no longer drawn. */
static const double SILENT_HALVINGS = 30;
/* Outweighs rounding, so that a frame exactly on a raw edge falls after it, as in the formula. */
static const Phase RAW_EDGE_BIAS = (Phase)1 << 38;

/* samples * scale + offset, or just the offset. Numbers in a wave thus cost no pass of their own.
 */
typedef struct Operand {
    float *samples; /* always a block that this operand may use */
    bool varies;
    double scale, offset;
} Operand;

struct WaveBench {
    Operand *stack;
    float *spare;
    LanePhase *phases;
    PitchTrack note_track, fixed_track;
};

void wave_add_needs(WaveNeeds *needs, const Wave *wave) {
    size_t oscillators = 0, depth = 0;
    for (const WaveStep *step = wave->steps; step < wave->steps + wave->step_count; step++) {
        if (step->operation == WAVE_OSCILLATOR) {
            const ShapeTraits *traits = shape_traits(step->oscillator.shape);
            needs->has_edges |= traits->has_edges && !step->oscillator.is_raw;
            needs->remembers |= traits->remembers;
            oscillators++;
            depth += !step->oscillator.has_fm;
        } else if (step->operation == WAVE_NUMBER) {
            depth++;
        } else if (step->operation != WAVE_NEGATE) {
            depth--;
        }
        needs->stack_depth = depth > needs->stack_depth ? depth : needs->stack_depth;
    }
    needs->oscillators = oscillators > needs->oscillators ? oscillators : needs->oscillators;
}

WaveBench *wave_bench_new(Arena *arena, const WaveNeeds *needs) {
    WaveBench *bench = ARENA_ALIGNED(arena, WaveBench, 1);
    bench->phases = ARENA_ALIGNED(arena, LanePhase, PITCH_WINDOW_FRAMES + STRIP_FRAMES);
    bench->spare = blocks_new(arena, 1 + needs->stack_depth);
    bench->stack = ARENA_ALIGNED(arena, Operand, needs->stack_depth);
    for (size_t i = 0; i < needs->stack_depth; i++) {
        bench->stack[i].samples = bench->spare + (1 + i) * BLOCK_STRIDE;
    }
    return bench;
}

/* Sets the drawing's phases, and takes the oscillator's on to the next window. */
static void advance(Drawing *drawing, LanePhase *list) {
    const PitchTrack *track = drawing->track;
    const Oscillator *oscillator = drawing->oscillator;
    OscillatorState *state = drawing->state;
    if (drawing->slice->age == 0) {
        Phase lead_in = phase_from_cycles(track->runs[0].step * drawing->ratio) * EDGE_REACH;
        Phase bias = oscillator->is_raw ? RAW_EDGE_BIAS : 0;
        *state = (OscillatorState){.phase = phase_from_cycles(oscillator->phase) - lead_in + bias};
    }
    Phases *phases = &drawing->phases;
    size_t frames = drawing->slice->frames;
    phases->fastest = track->fastest_step * drawing->ratio;
    bool is_steady = track->run_count == 1 && track->runs[0].chirp == 0;
    if (is_steady && fabs(phases->fastest) >= 0x1p-20 && fabs(phases->fastest) <= 0.49 &&
        !shape_traits(oscillator->shape)->needs_listed_phases) {
        phases->step = phase_from_cycles(phases->fastest);
        phases->start = state->phase + EDGE_REACH * phases->step;
        state->phase += frames * phases->step;
    } else {
        phases->listed = list + EDGE_REACH;
        state->phase = drawing->kernels->phase->spin(list, track->runs, track->run_count,
                                                     drawing->ratio, state->phase, frames);
    }
}

static Drawing drawing_for(WaveBench *bench, const Slice *slice, const Oscillator *oscillator,
                           OscillatorState *state) {
    Drawing drawing = {.slice = slice,
                       .kernels = slice->studio->kernels,
                       .oscillator = oscillator,
                       .state = state,
                       .track = &bench->note_track,
                       .ratio = oscillator->ratio,

                       .spare = bench->spare};
    if (oscillator->is_fixed) {
        pitch_hold(&bench->fixed_track, slice, 1.0 / slice->rate_hz);
        drawing.track = &bench->fixed_track;
    }
    return drawing;
}

/* Leaves the operand as samples times a scale. */
static void settle(Operand *operand, const Slice *slice) {
    const GainKernels *gain = slice->studio->kernels->gain;
    if (!operand->varies) {
        gain->fill(operand->samples, slice->frames, (float)operand->offset);
    } else if (operand->offset != 0) {
        gain->affine(operand->samples, slice->frames, (float)operand->scale,
                     (float)operand->offset);
    } else {
        return;
    }
    *operand = (Operand){operand->samples, true, 1, 0};
}

static void oscillate(WaveBench *bench, Drawing *drawing, Operand *result) {
    const Slice *slice = drawing->slice;
    const Oscillator *oscillator = drawing->oscillator;
    const ShapeTraits *traits = shape_traits(oscillator->shape);
    double halvings_per_frame = 0;
    if (oscillator->decay_seconds > 0) {
        double frames = oscillator->decay_seconds * slice->rate_hz;
        halvings_per_frame = HALVINGS_IN_60_DB / (frames > 0.01 ? frames : 0.01);
    }
    double halvings = halvings_per_frame * (double)slice->age;
    if (halvings > SILENT_HALVINGS) {
        *result = (Operand){.samples = result->samples};
        return;
    }
    if (!traits->is_unpitched) {
        advance(drawing, bench->phases);
    } else if (slice->age == 0) {
        *drawing->state = (OscillatorState){0};
    }
    bool can_fall_silent = traits->is_one_pitch && !oscillator->is_raw;
    if (can_fall_silent && pitch_is_silent(drawing->track, drawing->ratio)) {
        *result = (Operand){.samples = result->samples};
        return;
    }
    if (oscillator->has_fm) {
        settle(result, slice);
        drawing->fm_cycles_per_unit = (float)(result->scale / (2 * PORTABLE_PI));
    }
    drawing->out = result->samples;
    traits->draw(drawing);
    *result = (Operand){result->samples, true, 1, 0};
    if (can_fall_silent) {
        pitch_mute_inaudible(drawing->track, drawing->ratio, slice, result->samples);
    }
    if (halvings_per_frame > 0) {
        drawing->kernels->gain->scale_by_fall(
            result->samples, slice->frames,
            (Fall){0, 1, (float)halvings, (float)halvings_per_frame});
    }
}

static void rescale(Operand *operand, double factor) {
    operand->scale *= factor;
    operand->offset *= factor;
}

/* Both operations commute, so a constant can always be the second operand. */
static void combine(Operand *a, Operand *b, bool is_product, const Slice *slice) {
    const GainKernels *gain = slice->studio->kernels->gain;
    if (!a->varies) {
        Operand constant = *a;
        *a = *b;
        *b = constant;
    }
    if (!is_product) {
        if (b->varies) {
            gain->combine(a->samples, (float)a->scale, b->samples, (float)b->scale, slice->frames);
            a->scale = 1;
        }
        a->offset += b->offset;
    } else if (b->varies) {
        settle(a, slice);
        settle(b, slice);
        gain->multiply(a->samples, b->samples, slice->frames);
        a->scale *= b->scale;
    } else {
        rescale(a, b->offset);
    }
}

Signal wave_render(WaveBench *bench, const Slice *slice, OscillatorState *states) {
    const Wave *wave = &slice->sound->wave;
    uint64_t noise_key = random_at(slice->tone->key, slice->studio->score->master.seed);
    Operand *stack = bench->stack;
    size_t depth = 0, oscillators = 0;
    pitch_follow(&bench->note_track, slice);
    for (const WaveStep *step = wave->steps; step < wave->steps + wave->step_count; step++) {
        if (step->operation == WAVE_OSCILLATOR) {
            Drawing drawing = drawing_for(bench, slice, &step->oscillator, &states[oscillators]);
            drawing.noise_key = random_at(noise_key, oscillators++);
            depth += !step->oscillator.has_fm;
            oscillate(bench, &drawing, &stack[depth - 1]);
        } else if (step->operation == WAVE_NUMBER) {
            stack[depth] = (Operand){.samples = stack[depth].samples, .offset = step->number};
            depth++;
        } else if (step->operation == WAVE_NEGATE) {
            rescale(&stack[depth - 1], -1);
        } else {
            depth--;
            rescale(&stack[depth], step->operation == WAVE_SUBTRACT ? -1 : 1);
            combine(&stack[depth - 1], &stack[depth], step->operation == WAVE_MULTIPLY, slice);
        }
    }
    settle(stack, slice);
    pitch_mute_inaudible(&bench->note_track, 1, slice, stack->samples);
    return (Signal){stack->samples, stack->scale};
}

void wave_skip(WaveBench *bench, const Slice *slice, OscillatorState *states) {
    const Wave *wave = &slice->sound->wave;
    pitch_follow(&bench->note_track, slice);
    for (const WaveStep *step = wave->steps; step < wave->steps + wave->step_count; step++) {
        if (step->operation == WAVE_OSCILLATOR) {
            Drawing drawing = drawing_for(bench, slice, &step->oscillator, states++);
            advance(&drawing, bench->phases);
        }
    }
}
