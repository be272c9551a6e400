#include "score/timeline.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/search.h"

static const double SECONDS_PER_WHOLE_AT_TEMPO_1 = 240;
/* More than the rounding error in the frame number after 24 hours at the highest rate. With it, a
 * position exactly half-way between two frames goes to the later one wherever it is in the piece.
 */
static const double TIE_BREAK_FRAMES = 0x1p-15;

/* A narrow one converts without a call. */
static double to_double(Wide value) {
    return value == (int64_t)value ? (double)(int64_t)value : (double)value;
}

/* to - from, which need not fit in a Fraction. */
static double wholes_between(Fraction from, Fraction to) {
    Wide numerator = (Wide)to.numerator * from.denominator - (Wide)from.numerator * to.denominator;
    return to_double(numerator) / to_double((Wide)to.denominator * from.denominator);
}

/* ln(1 + x) / x, without the cancellation near 0. */
static double log_ratio(double x) {
    if (fabs(x) < 1e-4) {
        return 1 - x * (1.0 / 2 - x * (1.0 / 3 - x / 4));
    }
    return portable_log2(1 + x) * PORTABLE_LN2 / ((1 + x) - 1);
}

double tempo_mark_seconds_to(const TempoMark *mark, Fraction position) {
    double wholes = wholes_between(mark->position, position);
    double steady = wholes * SECONDS_PER_WHOLE_AT_TEMPO_1 / mark->quarters_per_minute;
    return mark->slope == 0 ? steady
                            : steady * log_ratio(mark->slope * wholes / mark->quarters_per_minute);
}

double tempo_mark_tempo_at(const TempoMark *mark, Fraction position) {
    return mark->quarters_per_minute + mark->slope * wholes_between(mark->position, position);
}

const TempoMark *timeline_tempo_mark(const Timeline *timeline, Fraction position) {
    size_t i;
    LAST_WHERE(i, timeline->tempo_count,
               fraction_compare(timeline->tempos[i].position, position) <= 0);
    return &timeline->tempos[i];
}

const MetreMark *timeline_metre_mark(const Timeline *timeline, Fraction position) {
    size_t i;
    LAST_WHERE(i, timeline->metre_count,
               fraction_compare(timeline->metres[i].position, position) <= 0);
    return &timeline->metres[i];
}

double timeline_seconds(const Timeline *timeline, Fraction position) {
    const TempoMark *mark = timeline_tempo_mark(timeline, position);
    return mark->seconds + tempo_mark_seconds_to(mark, position);
}

/* (e^x - 1) / x, without the cancellation near 0. */
static double exp_ratio(double x) {
    return fabs(x) < 1e-4 ? 1 + x * (1.0 / 2 + x * (1.0 / 6 + x / 24))
                          : (portable_exp2(x / PORTABLE_LN2) - 1) / x;
}

double timeline_position_at(const Timeline *timeline, double seconds) {
    size_t i;
    LAST_WHERE(i, timeline->tempo_count, timeline->tempos[i].seconds <= seconds);
    const TempoMark *mark = &timeline->tempos[i];
    double elapsed = (seconds - mark->seconds) / SECONDS_PER_WHOLE_AT_TEMPO_1;
    return fraction_to_double(mark->position) +
           elapsed * mark->quarters_per_minute * exp_ratio(mark->slope * elapsed);
}

Frame timeline_frame(const Timeline *timeline, Fraction position, uint32_t rate_hz) {
    double frames = timeline_seconds(timeline, position) * rate_hz + 0.5 + TIE_BREAK_FRAMES;
    return frames < 0x1p62 ? (Frame)frames : INT64_C(1) << 62;
}

BarPlace timeline_bar_place(const Timeline *timeline, Fraction position) {
    const MetreMark *mark = timeline_metre_mark(timeline, position);
    if (mark->bar == 0) {
        return (BarPlace){0, 1 + mark->beats -
                                 wholes_between(position, timeline->pickup) * mark->beat_unit};
    }
    Fraction beats = fraction_multiply(fraction_subtract(position, mark->position),
                                       (Fraction){mark->beat_unit, 1});
    double inexact_beats = wholes_between(mark->position, position) * mark->beat_unit;
    int64_t whole_beats = fraction_is_valid(beats) ? fraction_floor(beats) : (int64_t)inexact_beats;
    double part = fraction_is_valid(beats)
                      ? fraction_to_double(fraction_subtract(beats, (Fraction){whole_beats, 1}))
                      : inexact_beats - (double)whole_beats;
    return (BarPlace){mark->bar + whole_beats / mark->beats,
                      1 + (double)(whole_beats % mark->beats) + part};
}

Fraction timeline_bar_start(const Timeline *timeline, int64_t bar) {
    size_t i;
    LAST_WHERE(i, timeline->metre_count, timeline->metres[i].bar <= bar);
    const MetreMark *mark = &timeline->metres[i];
    Fraction bar_length = fraction_make(mark->beats, mark->beat_unit);
    return fraction_add(mark->position,
                        fraction_multiply(bar_length, (Fraction){bar - mark->bar, 1}));
}
