#include "dsp/wave.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/random.h"
#include "score/audio_length.h"

/* Outweighs rounding, so that a frame exactly on a raw discontinuity falls after it, as in the
 * formula. */
static const Phase RAW_PHASE_BIAS = (Phase)1 << 38;

/* samples * scale + offset, or just the offset. Numbers in a wave thus cost no pass of their own.
 */
typedef struct Operand {
    float *samples; /* always a block that this operand may use */
    bool varies;
    double scale, offset;
} Operand;

struct WaveScratch {
    Operand *stack;
    size_t stack_depth;
    float *spare;
    LanePhase *phases;
    PitchTrack note_track, fixed_track;
};

void wave_add_needs(WaveNeeds *needs, const Wave *wave) {
    size_t oscillators = 0, depth = 0;
    for (size_t i = 0; i < wave->step_count; i++) {
        const WaveStep *step = &wave->steps[i];
        if (step->operation == WAVE_OSCILLATOR) {
            const ShapeTraits *traits = shape_traits(step->oscillator.shape);
            needs->needs_blep |= traits->needs_blep && !step->oscillator.is_raw;
            needs->is_stateful |= traits->is_stateful;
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

WaveScratch *wave_scratch_new(Arena *arena, const WaveNeeds *needs) {
    WaveScratch *scratch = ARENA_ALIGNED(arena, WaveScratch, 1);
    scratch->phases = ARENA_ALIGNED(arena, LanePhase, PITCH_WINDOW_FRAMES + STRIP_FRAMES);
    scratch->spare = blocks_new(arena, 1 + needs->stack_depth);
    scratch->stack = ARENA_ALIGNED(arena, Operand, needs->stack_depth);
    scratch->stack_depth = needs->stack_depth;
    return scratch;
}

/* Sets the job's phases, and advances the oscillator's phase to the next window. */
static void advance(OscillatorJob *job, LanePhase *list) {
    const PitchTrack *track = job->track;
    const Oscillator *oscillator = job->oscillator;
    OscillatorState *state = job->state;
    if (job->block->age == 0) {
        Phase lead_in = phase_from_cycles(track->runs[0].step * job->ratio) * BLEP_REACH;
        Phase bias = oscillator->is_raw ? RAW_PHASE_BIAS : 0;
        *state = (OscillatorState){.phase = phase_from_cycles(oscillator->phase) - lead_in + bias};
    }
    Phases *phases = &job->phases;
    size_t frames = job->block->frames;
    phases->fastest = track->fastest_step * job->ratio;
    bool is_steady = track->run_count == 1 && track->runs[0].chirp == 0;
    if (is_steady && fabs(phases->fastest) >= 0x1p-20 && fabs(phases->fastest) <= 0.49 &&
        !shape_traits(oscillator->shape)->needs_listed_phases) {
        phases->step = phase_from_cycles(phases->fastest);
        phases->start = state->phase + BLEP_REACH * phases->step;
        state->phase += frames * phases->step;
    } else {
        phases->listed = list + BLEP_REACH;
        state->phase = job->kernels->phase->accumulate_phase(list, track->runs, track->run_count,
                                                             job->ratio, state->phase, frames);
    }
}

static OscillatorJob job_for(WaveScratch *scratch, const ToneBlock *block,
                             const Oscillator *oscillator, OscillatorState *state) {
    OscillatorJob job = {.block = block,
                         .kernels = block->context->kernels,
                         .oscillator = oscillator,
                         .state = state,
                         .track = &scratch->note_track,
                         .ratio = oscillator->ratio,
                         .spare = scratch->spare};
    if (oscillator->is_fixed) {
        pitch_hold(&scratch->fixed_track, block, 1.0 / block->rate_hz);
        job.track = &scratch->fixed_track;
    }
    return job;
}

/* Leaves the operand as samples times a scale. */
static void materialize(Operand *operand, const ToneBlock *block) {
    const GainKernels *gain = block->context->kernels->gain;
    if (!operand->varies) {
        gain->fill(operand->samples, block->frames, (float)operand->offset);
    } else if (operand->offset != 0) {
        gain->affine(operand->samples, block->frames, (float)operand->scale,
                     (float)operand->offset);
    } else {
        return;
    }
    *operand = (Operand){operand->samples, true, 1, 0};
}

Frame oscillator_life_frames(const Oscillator *oscillator, uint32_t rate_hz) {
    return oscillator->decay_seconds > 0
               ? 1 + frames_from_seconds(2 * oscillator->decay_seconds, rate_hz)
               : INT64_MAX;
}

static void oscillate(WaveScratch *scratch, OscillatorJob *job, Operand *result) {
    const ToneBlock *block = job->block;
    const Oscillator *oscillator = job->oscillator;
    const ShapeTraits *traits = shape_traits(oscillator->shape);
    if (block->age >= oscillator_life_frames(oscillator, block->rate_hz)) {
        *result = (Operand){.samples = result->samples};
        return;
    }
    if (!traits->is_unpitched) {
        advance(job, scratch->phases);
    } else if (block->age == 0) {
        *job->state = (OscillatorState){0};
    }
    bool can_fall_silent = traits->mutes_at_nyquist && !oscillator->is_raw;
    if (can_fall_silent && pitch_is_silent(job->track, job->ratio)) {
        *result = (Operand){.samples = result->samples};
        return;
    }
    if (oscillator->has_fm) {
        materialize(result, block);
        job->fm_cycles_per_unit = (float)(result->scale / (2 * PORTABLE_PI));
    }
    job->out = result->samples;
    traits->generate(job);
    *result = (Operand){result->samples, true, 1, 0};
    if (can_fall_silent) {
        pitch_mute_inaudible(job->track, job->ratio, block, result->samples);
    }
    Frame attack = frames_from_seconds(oscillator->attack_seconds, block->rate_hz);
    if (block->age < attack) {
        LineSegment line = {(float)((double)block->age / (double)attack),
                            (float)(1 / (double)attack), 0};
        job->kernels->gain->scale_by_line(result->samples, result->samples,
                                          tone_block_overlap(block, 0, attack).count, line);
    }
    if (oscillator->decay_seconds > 0) {
        double log2_slope = LOG2_OF_1000 / fmax(oscillator->decay_seconds * block->rate_hz, 0.01);
        double log2_attenuation = log2_slope * (double)block->age;
        job->kernels->gain->scale_by_exp(
            result->samples, result->samples, block->frames,
            (ExpSegment){0, 1, (float)log2_attenuation, (float)log2_slope, 0});
    }
}

static void rescale(Operand *operand, double factor) {
    operand->scale *= factor;
    operand->offset *= factor;
}

/* Both operations commute, so a constant can always be the second operand. */
static void combine(Operand *a, Operand *b, bool is_product, const ToneBlock *block) {
    const GainKernels *gain = block->context->kernels->gain;
    if (!a->varies) {
        Operand constant = *a;
        *a = *b;
        *b = constant;
    }
    if (!is_product) {
        if (b->varies) {
            gain->combine(a->samples, (float)a->scale, b->samples, (float)b->scale, block->frames);
            a->scale = 1;
        }
        a->offset += b->offset;
    } else if (b->varies) {
        materialize(a, block);
        materialize(b, block);
        gain->multiply(a->samples, b->samples, block->frames);
        a->scale *= b->scale;
    } else {
        rescale(a, b->offset);
    }
}

ScaledBuffer wave_render(WaveScratch *scratch, const ToneBlock *block, OscillatorState *states,
                         float *out) {
    const Wave *wave = &block->sound->wave;
    uint64_t noise_seed = random_at(block->tone->noise_seed, block->context->score->master.seed);
    Operand *stack = scratch->stack;
    for (size_t i = 0; i < scratch->stack_depth; i++) {
        stack[i].samples = i == 0 && out ? out : scratch->spare + (1 + i) * BLOCK_STRIDE;
    }
    size_t depth = 0;
    pitch_follow(&scratch->note_track, block);
    for (const WaveStep *step = wave->steps; step < wave->steps + wave->step_count; step++) {
        if (step->operation == WAVE_OSCILLATOR) {
            OscillatorJob job = job_for(scratch, block, &step->oscillator, states++);
            job.noise_seed = random_at(noise_seed, step->oscillator.number);
            depth += !step->oscillator.has_fm;
            oscillate(scratch, &job, &stack[depth - 1]);
        } else if (step->operation == WAVE_NUMBER) {
            stack[depth] = (Operand){.samples = stack[depth].samples, .offset = step->number};
            depth++;
        } else if (step->operation == WAVE_NEGATE) {
            rescale(&stack[depth - 1], -1);
        } else {
            depth--;
            rescale(&stack[depth], step->operation == WAVE_SUBTRACT ? -1 : 1);
            combine(&stack[depth - 1], &stack[depth], step->operation == WAVE_MULTIPLY, block);
        }
    }
    if (!stack->varies && stack->offset == 0) {
        return (ScaledBuffer){stack->samples, 0};
    }
    materialize(stack, block);
    pitch_mute_inaudible(&scratch->note_track, 1, block, stack->samples);
    return (ScaledBuffer){stack->samples, stack->scale};
}

void wave_skip(WaveScratch *scratch, const ToneBlock *block, OscillatorState *states) {
    const Wave *wave = &block->sound->wave;
    pitch_follow(&scratch->note_track, block);
    for (const WaveStep *step = wave->steps; step < wave->steps + wave->step_count; step++) {
        if (step->operation == WAVE_OSCILLATOR) {
            OscillatorJob job = job_for(scratch, block, &step->oscillator, states++);
            advance(&job, scratch->phases);
        }
    }
}
