/* Every pass of a repeat starts from the same writer state, so two stretches of bars are a repeat
 * exactly when they are written alike from that state. */
#include "midi/import/text/find_repeats.h"

#include <string.h>

enum {
    LONGEST_REPEAT_BARS = 8,
    LEAST_SAVING_BYTES = 120 /* that a repeat must bring */
};

/* False if a tie or a ramp would have to cross the braces. */
static bool try_pass(BarWriter *writer, const WriterState *outer, size_t bar, size_t end_bar,
                     Text *text) {
    const ImportBar *bars = writer->piece->bars.items;
    SubTick start = bars[bar].start, end = bars[end_bar - 1].end;
    if (outer->volume.ramp_end > start || outer->pan.ramp_end > start ||
        bar_writer_is_tied(writer, start) || bar_writer_is_tied(writer, end)) {
        return false;
    }
    WriterState state = *outer;
    clear_text(text);
    while (bar < end_bar) {
        bar = bar_writer_write_bar(writer, &state, bar, end_bar, text);
    }
    return state.volume.ramp_end <= start && state.pan.ramp_end <= start;
}

/* A quick test that spares most trials: the chords of both passes have the same places and the same
 * lowest keys. */
static bool may_be_alike(const BarWriter *writer, size_t bar, size_t other_bar, size_t count) {
    const VoiceLine *line = writer->line;
    const ImportBar *bars = writer->piece->bars.items;
    SubTick start = bars[bar].start, shift = bars[other_bar].start - start;
    const ImportChord *a = line->items + MARKS_BEFORE(line, start);
    const ImportChord *b = line->items + MARKS_BEFORE(line, start + shift);
    for (const ImportChord *end = line->items + line->count;
         a < end && a->start < bars[bar + count - 1].end; a++, b++) {
        if (b == end || b->start != a->start + shift || b->notes->key != a->notes->key) {
            return false;
        }
    }
    return true;
}

Repeat find_repeat(BarWriter *writer, const WriterState *state, size_t bar, size_t end_bar,
                   Text *first, Text *other) {
    Repeat best = {.saving_bytes = LEAST_SAVING_BYTES};
    for (size_t count = 1; count <= LONGEST_REPEAT_BARS && bar + 2 * count <= end_bar; count *= 2) {
        size_t passes = 1;
        bool can_repeat = may_be_alike(writer, bar, bar + count, count) &&
                          try_pass(writer, state, bar, bar + count, first);
        while (can_repeat && bar + (passes + 1) * count <= end_bar &&
               try_pass(writer, state, bar + passes * count, bar + (passes + 1) * count, other) &&
               strcmp(first->bytes, other->bytes) == 0) {
            passes++;
        }
        size_t saving_bytes = (passes - 1) * first->length;
        if (saving_bytes > best.saving_bytes && passes * count > best.pass_count * best.bar_count) {
            best = (Repeat){count, passes, saving_bytes};
        }
    }
    return best;
}
