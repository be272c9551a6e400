/* Notes on what is legal but was probably not meant. */
#include <stdlib.h>
#include <string.h>

#include "compile/analyze/analyzer.h"

/* ---- `C G7 F C` ---- */

static bool has_chord_number(NoteName note) {
    return note.octave == 7 || note.octave == 9;
}

static bool is_a_fifth_apart(NoteName a, NoteName b) {
    return abs(a.letter - b.letter) == 3 || abs(a.letter - b.letter) == 4;
}

/* The signs are capital letters, a leap to octave 7 or 9, and either no octave on the note before
 * it or a root that moves on by a fourth or a fifth. */
void slips_check_chord_symbol(Analyzer *analyzer, const Node *node) {
    SlipState *state = &analyzer->slips;
    if (*sources_at(analyzer->sources, node->span.start) >= 'a') {
        state->last_capital = (Span){0};
        return;
    }
    NoteName note = node->note, last = state->last_note;
    bool is_leap = has_chord_number(note) && analyzer->context.spelling.octave <= 5;
    bool ends_pair = is_leap && last.octave == NO_OCTAVE;
    bool starts_pair = state->follows_leap && is_a_fifth_apart(last, note) &&
                       (note.octave == NO_OCTAVE || has_chord_number(note));
    if (state->last_capital.start && (ends_pair || starts_pair) && !state->has_noted_chords) {
        state->has_noted_chords = true;
        Span span = ends_pair ? node->span : state->last_capital;
        report_help(
            reporter_note(analyzer->reporter, span, "'%s' is one note in octave %d, not a chord",
                          QUOTE(analyzer->reporter, span), (ends_pair ? note : last).octave),
            "a chord symbol goes in quotation marks: '\"%s\"'; a high note in lower case gets no "
            "such hint",
            QUOTE(analyzer->reporter, span));
    }
    state->last_note = note;
    state->last_capital = node->span;
    state->follows_leap = is_leap;
}

/* ---- `{ c:8 } d` ---- */

void slips_track_length(Analyzer *analyzer, const Step *step, bool has_own_length) {
    SlipState *state = &analyzer->slips;
    const Length *written = state->last_written_length;
    if (has_own_length) {
        state->last_written_length = step->length;
    } else if (written && written != step->length && written->kind == LENGTH_WHOLES &&
               step->length->kind == LENGTH_WHOLES &&
               fraction_compare(written->amount, step->length->amount)) {
        RevertedLength *reverted = &state->reverted;
        if (!reverted->first_note.start) {
            *reverted =
                (RevertedLength){step->span, written->amount, step->length->amount, FRACTION_ZERO};
        }
        Fraction excess = fraction_subtract(step->length->amount, written->amount);
        reverted->excess = fraction_add(reverted->excess, fraction_times(excess, step->times));
    }
}

const RevertedLength *slips_take_reverted_length(Analyzer *analyzer) {
    RevertedLength *reverted = &analyzer->slips.reverted;
    if (!reverted->first_note.start) {
        return NULL;
    }
    RevertedLength *copy =
        memcpy(ARENA_NEW(analyzer->arena, RevertedLength), reverted, sizeof *reverted);
    reverted->first_note = (Span){0};
    return copy;
}

/* ---- `pattern quiet { volume p }` ---- */

void slips_check_block_end(Analyzer *analyzer, const Sequence *block) {
    if (block->idle_setting.start) {
        report_help(reporter_note(analyzer->reporter, block->idle_setting,
                                  "this '%s' does nothing, since no note follows it in its block",
                                  QUOTE(analyzer->reporter, block->idle_setting)),
                    "a setting ends at its '}': write it right before the notes that it is for");
    }
}
