#include "dsp/filter.h"

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "dsp/envelope.h"
#include "score/extent.h"

enum {
    STRIDE = FILTER_SEGMENT_FRAMES,
    KNOTS = BLOCK_FRAMES / STRIDE + MAX_LANES /* one more than the segments, in whole vectors */
};

static const double MIDDLE_C_HZ = 261.6255653005986;

static void add_tracking(const Slice *slice, Frame age, float *cutoffs, size_t count) {
    for (size_t i = 0; i < count;) {
        CurvePiece piece =
            curve_piece_at(slice->studio->score, slice->tone->pitch, frame_max(age, 0));
        double tracking = slice->sound->filter.tracking;
        double octaves = tracking * portable_log2(piece.start_value / MIDDLE_C_HZ);
        double slope = tracking * curve_octave_slope(piece);
        for (; i < count && age < piece.end; i++, age += STRIDE) {
            cutoffs[i] += (float)(octaves + slope * (double)(age - piece.start));
        }
    }
}

/* log2(cutoff / rate) every STRIDE frames from `age`. */
static void find_cutoffs(const Slice *slice, double resting, Frame age, float *cutoffs,
                         size_t count) {
    const Filter *filter = &slice->sound->filter;
    const GainKernels *gain = slice->studio->kernels->gain;
    Frame decay = extent_frames(filter->decay_seconds, slice->rate_hz);
    gain->fill(cutoffs, KNOTS, 0);
    if (filter->envelope_semitones != 0 && decay > 0 && age < decay) {
        size_t falling = (size_t)frame_min((decay - age + STRIDE - 1) / STRIDE, (Frame)count);
        Fall fall = envelope_fall(filter->envelope_semitones / 12, 0, decay, age);
        fall.halvings_per_frame *= STRIDE;
        gain->fill(cutoffs, KNOTS, 1);
        gain->scale_by_line(cutoffs + falling, count - falling, 0, 0);
        gain->scale_by_fall(cutoffs, falling, fall);
    }
    gain->affine(cutoffs, count, 1, (float)resting);
    if (filter->tracking != 0) {
        add_tracking(slice, age, cutoffs, count);
    }
}

void filter_apply(const Slice *slice, FilterState *state, Signal *signal) {
    static const FilterOutput outputs[] = {[FILTER_LOWPASS] = OUTPUT_LOWPASS,
                                           [FILTER_HIGHPASS] = OUTPUT_HIGHPASS,
                                           [FILTER_BANDPASS] = OUTPUT_BANDPASS};
    const Filter *filter = &slice->sound->filter;
    if (slice->age == 0) {
        *state = (FilterState){0};
    }
    /* The state has to be in the same units in every slice. */
    float *samples = signal->samples;
    if (signal->gain != 1) {
        slice->studio->kernels->gain->affine(samples, slice->frames, (float)signal->gain, 0);
    }
    signal->gain = 0.5;
    /* Segments must end with the block, so a tone's first one is led in by silence. */
    size_t lead_in = slice->offset % STRIDE;
    for (size_t i = 1; i <= lead_in; i++) {
        *(samples - i) = 0;
    }
    size_t segments = (lead_in + slice->frames + STRIDE - 1) / STRIDE;
    Frame age = slice->age - (Frame)lead_in;
    double resting = portable_log2(filter->cutoff_hz / slice->rate_hz);
    float starts[KNOTS + MAX_LANES], middles[KNOTS + MAX_LANES];
    find_cutoffs(slice, resting, age, starts, segments + 1);
    find_cutoffs(slice, resting, age + STRIDE / 2, middles, segments);
    FilterSweep sweep = {outputs[filter->kind], (float)(1 / filter->q), starts, middles};
    slice->studio->kernels->filter->run(samples - lead_in, segments, &sweep, state);
}
