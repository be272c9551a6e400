#include "score/lookup.h"

#include <math.h>

#include "base/portable_math.h"

double key_of_hz(double hz) {
    return 69 + 12 * portable_log2(hz / 440);
}

static bool has_bar_started(const Score *score, int64_t bar, Frame frame) {
    Fraction start = timeline_bar_start(&score->timeline, bar);
    return fraction_is_valid(start) && fraction_compare(start, score->length) < 0 &&
           timeline_frame(&score->timeline, start, score->master.rate_hz) <= frame;
}

int64_t score_bar_at(const Score *score, Frame frame) {
    int64_t first = score->timeline.metres[0].bar;
    int64_t last = timeline_bar_place(&score->timeline, score->length).bar;
    size_t i;
    LAST_WHERE(i, (size_t)(last - first + 1), has_bar_started(score, first + (int64_t)i, frame));
    return first + (int64_t)i;
}

double hz_of_key(double key) {
    return 440 * portable_exp2((key - 69) / 12);
}

Extremes score_curve_extremes(const CurvePoint *points, Curve curve) {
    Extremes extremes = {INFINITY, -INFINITY};
    for (const CurvePoint *point = points + curve.first; curve.count--; point++) {
        extremes =
            (Extremes){fmin(extremes.lowest, point->value), fmax(extremes.highest, point->value)};
    }
    return extremes;
}

Extremes tone_step_extremes(const CurvePoint *points, const Tone *tone, const Sound *sound,
                            uint32_t rate_hz) {
    const Playback *playback = &sound->layer->playback;
    const Depths *depths = &playback->pitch;
    double swing =
        fabs(sound->vibrato.depth) / 12 + fabs(depths->lfo_octaves) + fabs(depths->vibrato_octaves);
    double sweep = sound->sweep_semitones / 12, scale = playback->points_per_cycle / rate_hz;
    Extremes hz = score_curve_extremes(points, tone->style->pitch);
    return (Extremes){
        hz.lowest * scale *
            portable_exp2(fmin(sweep, 0) + fmin(depths->envelope_octaves, 0) - swing),
        hz.highest * scale *
            portable_exp2(fmax(sweep, 0) + fmax(depths->envelope_octaves, 0) + swing)};
}

SourcePlace score_place(const Score *score, const Note *note) {
    size_t i;
    LAST_WHERE(i, score->text_count, score->texts[i].start <= note->offset);
    return place_index_find(&score->texts[i], note->offset);
}
