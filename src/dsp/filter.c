#include "dsp/filter.h"

#include <math.h>

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "dsp/envelope.h"
#include "score/audio_length.h"

enum {
    STRIDE = FILTER_KNOT_FRAMES,
    KNOTS = TONE_BLOCK_FRAMES / STRIDE + MAX_LANES /* with that at the end, in whole vectors */
};

/* With no input, a filter whose state has fallen to this, 120 dB down, is at rest. */
static const float RESTING_STATE = 0x1p-20F;
static const double MIDDLE_C_HZ = 261.6255653005986;

static void add_tracking(const ToneBlock *block, Frame age, float *cutoffs, size_t count) {
    for (size_t i = 0; i < count;) {
        CurvePiece piece = curve_piece_at(block->context->score, block->tone->style->pitch, age);
        double tracking = block->sound->filter.tracking;
        double octaves = tracking * portable_log2(piece.start_value / MIDDLE_C_HZ);
        double slope = tracking * curve_octave_slope(piece);
        if (piece.end == INT64_MAX) {
            block->context->kernels->gain->affine(cutoffs + i, count - i, 1, (float)octaves);
            return;
        }
        for (; i < count && age < piece.end; i++, age += STRIDE) {
            cutoffs[i] += (float)(octaves + slope * (double)(age - piece.start));
        }
    }
}

void filter_add_cutoff_curve(const ToneBlock *block, Frame age, float *cutoffs, size_t count) {
    for (size_t i = 0; i < count;) {
        CurvePiece piece = curve_piece_at(block->context->score, block->tone->style->cutoff, age);
        double octaves = piece.start_value / 12, slope = curve_slope(piece) / 12;
        if (octaves == 0 && piece.end == INT64_MAX) {
            return;
        }
        for (; i < count && age < piece.end; i++, age += STRIDE) {
            cutoffs[i] += (float)(octaves + slope * (double)(age - piece.start));
        }
    }
}

/* log2(cutoff / rate) every STRIDE frames from `age`. */
static void find_cutoffs(const ToneBlock *block, double base_cutoff, Frame age, float *cutoffs,
                         size_t count) {
    const Filter *filter = &block->sound->filter;
    const GainKernels *gain = block->context->kernels->gain;
    Frame decay = frames_from_seconds(filter->decay_seconds, block->rate_hz);
    gain->fill(cutoffs, KNOTS + MAX_LANES, 0);
    if (filter->envelope_semitones != 0 && decay > 0 && age < decay) {
        size_t falling = (size_t)frame_min((decay - age + STRIDE - 1) / STRIDE, (Frame)count);
        Exponential fall = envelope_fall(filter->envelope_semitones / 12, 0, decay);
        ExpSegment segment = {(float)fall.offset, (float)fall.amount,
                              (float)(fall.log2_slope * (double)age),
                              (float)(fall.log2_slope * STRIDE), 0};
        gain->fill(cutoffs, falling, 1);
        gain->fill(cutoffs + falling, count - falling, 0);
        gain->scale_by_exp(cutoffs, cutoffs, falling, segment);
    }
    gain->affine(cutoffs, count, 1, (float)base_cutoff);
    if (filter->tracking != 0) {
        add_tracking(block, age, cutoffs, count);
    }
    filter_add_cutoff_curve(block, age, cutoffs, count);
}

/* tan(pi cutoff / rate) */
static double integrator_gain(float cutoff) {
    double turns =
        portable_exp2(cutoff < FILTER_HIGHEST_CUTOFF ? cutoff : FILTER_HIGHEST_CUTOFF) / 2;
    return portable_sin_turns(turns) / portable_cos_turns(turns);
}

/* FilterKernels.run, a frame at a time in doubles. At a very low cutoff, a frame changes the state
 * by less than a float's last place. */
static void run_in_doubles(float *samples, size_t knots, const FilterSweep *sweep,
                           FilterState *state) {
    double band_state = state->band, low_state = state->low, damping = sweep->damping;
    double end = integrator_gain(sweep->starts[0]);
    for (size_t knot = 0; knot < knots; knot++) {
        double start = end, middle = integrator_gain(sweep->middles[knot]);
        end = integrator_gain(sweep->starts[knot + 1]);
        double bend = 2 * ((start - middle) + (end - middle));
        for (size_t i = 0; i < STRIDE; i++, samples++) {
            double t = (double)i / STRIDE, gain = start + t * (end - start + (t - 1) * bend);
            gain = gain > 0 ? gain : 0;
            double band =
                (band_state + gain * (*samples - low_state)) / (1 + gain * (gain + damping));
            double low = low_state + gain * band;
            band_state = 2 * band - band_state;
            low_state = 2 * low - low_state;
            double output = sweep->output == OUTPUT_LOWPASS    ? low
                            : sweep->output == OUTPUT_BANDPASS ? band * damping
                                                               : *samples - band * damping - low;
            *samples = (float)output;
        }
    }
    *state = (FilterState){(float)band_state, (float)low_state};
}

void filter_run(const ToneBlock *block, const FilterSweep *sweep, FilterState *state,
                ScaledBuffer *signal) {
    if (block->age == 0) {
        *state = (FilterState){0};
    }
    /* The state has to be in the same units in every block. */
    scaled_buffer_write(block->context->kernels, *signal, 0, block->frames, signal->samples);
    signal->gain = 1;
    size_t knots = block->frames / STRIDE;
    const Kernels *kernels = block->context->kernels;
    FloatRange starts = kernels->filter->range(sweep->starts, knots + 1);
    FloatRange middles = kernels->filter->range(sweep->middles, knots);
    float lowest = starts.lowest < middles.lowest ? starts.lowest : middles.lowest;
    bool is_steady = starts.highest == lowest && middles.highest == lowest;
    if (lowest < FILTER_KERNEL_LOWEST_CUTOFF) {
        run_in_doubles(signal->samples, knots, sweep, state);
    } else {
        kernels->filter->run(signal->samples, block->frames / FILTER_SEGMENT_FRAMES, sweep,
                             is_steady, state);
    }
}

static bool is_swept(const ToneBlock *block) {
    const Filter *filter = &block->sound->filter;
    return block->tone->style->cutoff.count > 1 ||
           (filter->tracking != 0 && block->tone->style->pitch.count > 1) ||
           (filter->envelope_semitones != 0 &&
            block->age < frames_from_seconds(filter->decay_seconds, block->rate_hz));
}

void filter_apply(const ToneBlock *block, FilterState *state, ScaledBuffer *signal) {
    static const FilterOutput outputs[] = {[FILTER_LOWPASS] = OUTPUT_LOWPASS,
                                           [FILTER_HIGHPASS] = OUTPUT_HIGHPASS,
                                           [FILTER_BANDPASS] = OUTPUT_BANDPASS};
    const Filter *filter = &block->sound->filter;
    if (signal->gain == 0 &&
        (block->age == 0 || fabsf(state->band) + fabsf(state->low) < RESTING_STATE)) {
        *state = (FilterState){0};
        return;
    }
    size_t knots = block->frames / STRIDE;
    double base_cutoff = portable_log2(filter->cutoff_hz / block->rate_hz);
    float starts[KNOTS + MAX_LANES], middles[KNOTS + MAX_LANES];
    FilterSweep sweep = {outputs[filter->kind], (float)(1 / filter->q), starts, middles};
    if (is_swept(block)) {
        find_cutoffs(block, base_cutoff, block->age, starts, knots + 1);
        find_cutoffs(block, base_cutoff, block->age + STRIDE / 2, middles, knots);
    } else {
        find_cutoffs(block, base_cutoff, block->age, middles, 1);
        block->context->kernels->gain->fill(starts, KNOTS, middles[0]);
        sweep.middles = starts;
    }
    filter_run(block, &sweep, state, signal);
}
