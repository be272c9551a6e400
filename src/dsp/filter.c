#include "dsp/filter.h"

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "dsp/envelope.h"
#include "score/audio_length.h"

enum {
    STRIDE = FILTER_SEGMENT_FRAMES,
    KNOTS = BLOCK_FRAMES / STRIDE + MAX_LANES /* one more than the segments, in whole vectors */
};

static const double MIDDLE_C_HZ = 261.6255653005986;

static void add_tracking(const ToneBlock *block, Frame age, float *cutoffs, size_t count) {
    for (size_t i = 0; i < count;) {
        CurvePiece piece =
            curve_piece_at(block->context->score, block->tone->pitch, frame_max(age, 0));
        double tracking = block->sound->filter.tracking;
        double octaves = tracking * portable_log2(piece.start_value / MIDDLE_C_HZ);
        double slope = tracking * curve_octave_slope(piece);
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
    gain->fill(cutoffs, KNOTS, 0);
    if (filter->envelope_semitones != 0 && decay > 0 && age < decay) {
        size_t falling = (size_t)frame_min((decay - age + STRIDE - 1) / STRIDE, (Frame)count);
        ExpSegment segment = envelope_segment(filter->envelope_semitones / 12, 0, decay, age);
        segment.log2_slope *= STRIDE;
        gain->fill(cutoffs, KNOTS, 1);
        gain->scale_by_line(cutoffs + falling, count - falling, 0, 0);
        gain->scale_by_exp(cutoffs, falling, segment);
    }
    gain->affine(cutoffs, count, 1, (float)base_cutoff);
    if (filter->tracking != 0) {
        add_tracking(block, age, cutoffs, count);
    }
}

void filter_apply(const ToneBlock *block, FilterState *state, ScaledBuffer *signal) {
    static const FilterOutput outputs[] = {[FILTER_LOWPASS] = OUTPUT_LOWPASS,
                                           [FILTER_HIGHPASS] = OUTPUT_HIGHPASS,
                                           [FILTER_BANDPASS] = OUTPUT_BANDPASS};
    const Filter *filter = &block->sound->filter;
    if (block->age == 0) {
        *state = (FilterState){0};
    }
    /* The state has to be in the same units in every block. */
    float *samples = signal->samples;
    if (signal->gain != 1) {
        block->context->kernels->gain->affine(samples, block->frames, (float)signal->gain, 0);
    }
    signal->gain = 0.5;
    /* Segments are aligned to the block, so a tone's first one is padded with silence. */
    size_t lead_in = block->offset % STRIDE;
    for (size_t i = 1; i <= lead_in; i++) {
        *(samples - i) = 0;
    }
    size_t segments = (lead_in + block->frames + STRIDE - 1) / STRIDE;
    Frame age = block->age - (Frame)lead_in;
    double base_cutoff = portable_log2(filter->cutoff_hz / block->rate_hz);
    float starts[KNOTS + MAX_LANES], middles[KNOTS + MAX_LANES];
    find_cutoffs(block, base_cutoff, age, starts, segments + 1);
    find_cutoffs(block, base_cutoff, age + STRIDE / 2, middles, segments);
    FilterSweep sweep = {outputs[filter->kind], (float)(1 / filter->q), starts, middles};
    block->context->kernels->filter->run(samples - lead_in, segments, &sweep, state);
}
