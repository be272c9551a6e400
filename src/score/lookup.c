#include "score/lookup.h"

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
