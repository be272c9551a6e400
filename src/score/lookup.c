#include "score/lookup.h"

#include "base/portable_math.h"

double key_of_hz(double hz) {
    return 69 + 12 * portable_log2(hz / 440);
}

int64_t score_bar_at(const Score *score, Frame frame) {
    const Timeline *timeline = &score->timeline;
    int64_t low = timeline->metres[0].bar, high = timeline_bar_place(timeline, score->length).bar;
    while (low < high) {
        int64_t middle = high - (high - low) / 2;
        Fraction start = timeline_bar_start(timeline, middle);
        if (fraction_is_valid(start) && fraction_compare(start, score->length) < 0 &&
            timeline_frame(timeline, start, score->master.rate_hz) <= frame) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    return low;
}
