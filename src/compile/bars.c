#include "compile/bars.h"

#include <inttypes.h>
#include <stdio.h>

static const Fraction INVALID = {0, 0}, HALF = {1, 2}, FOUR = {4, 1};

static Fraction whole(int64_t number) {
    return (Fraction){number, 1};
}

static bool is_less(Fraction a, Fraction b) {
    return fraction_is_valid(a) && fraction_is_valid(b) && fraction_compare(a, b) < 0;
}

static bool is_zero(Fraction a) {
    return fraction_is_valid(a) && a.numerator == 0;
}

Bar bars_find(const Timeline *timeline, Fraction position) {
    const MetreMark *mark = timeline_metre_mark(timeline, position);
    Fraction length = fraction_make(mark->beats, mark->beat_unit);
    Fraction first = mark->bar == 0 ? fraction_subtract(timeline->pickup, length) : mark->position;
    Fraction bars = fraction_divide(fraction_subtract(position, first), length);
    if (!fraction_is_valid(bars) || fraction_floor(bars) > INT64_MAX / 2) {
        return (Bar){mark->bar, INVALID, length, INVALID};
    }
    Fraction start = fraction_add(first, fraction_multiply(length, whole(fraction_floor(bars))));
    return (Bar){mark->bar + fraction_floor(bars), start, length,
                 fraction_subtract(position, start)};
}

Fraction bars_add(const Timeline *timeline, Fraction position, Fraction count) {
    Bar bar = bars_find(timeline, position);
    Fraction bars = fraction_add(fraction_divide(bar.offset, bar.length), count);
    if (!fraction_is_valid(bars)) {
        return INVALID;
    }
    int64_t number = bar.number + fraction_floor(bars);
    Fraction start = number == bar.number ? bar.start : timeline_bar_start(timeline, number);
    if (!fraction_is_valid(start)) {
        return INVALID;
    }
    Fraction length = number == bar.number ? bar.length : bars_find(timeline, start).length;
    Fraction share = fraction_subtract(bars, whole(fraction_floor(bars)));
    return fraction_add(start, fraction_multiply(share, length));
}

Fraction bars_swing(const Timeline *timeline, Fraction position, Fraction share) {
    if (share.numerator == 1 && share.denominator == 2) {
        return position;
    }
    Bar bar = bars_find(timeline, position);
    Fraction quarters = fraction_multiply(bar.offset, FOUR);
    if (!fraction_is_valid(quarters)) {
        return INVALID;
    }
    /* The odd eighth at the end of a bar has no partner to take time from. */
    int64_t quarter = fraction_floor(quarters);
    if (is_less(fraction_multiply(bar.length, FOUR), whole(quarter + 1))) {
        return position;
    }
    /* The middle of the quarter moves by share - 1/2, and the rest less, the nearer its ends. */
    Fraction part = fraction_subtract(quarters, whole(quarter));
    Fraction from_end = is_less(part, HALF) ? part : fraction_subtract(FRACTION_ONE, part);
    Fraction shift =
        fraction_multiply(fraction_multiply(from_end, fraction_subtract(share, HALF)), HALF);
    Fraction swung = fraction_add(position, shift);
    return is_less(swung, FRACTION_ZERO) ? FRACTION_ZERO : swung;
}

Quote bars_quote_length(Fraction length) {
    Quote quote;
    snprintf(quote.text, sizeof quote.text, "%" PRId64 "/%" PRId64,
             length.numerator < 0 ? -length.numerator : length.numerator, length.denominator);
    return quote;
}

/* As after a note: ":8", or ":3/8". */
static Quote quote_note_value(Fraction length) {
    Quote quote = {":"};
    snprintf(quote.text + 1, sizeof quote.text - 1, "%.60s",
             bars_quote_length(length).text + (length.numerator == 1 ? 2 : 0));
    return quote;
}

/* Whether a length that went back at a brace accounts for the excess. */
static bool is_from_reverted_length(BarCheck check, Fraction excess) {
    const RevertedLength *reverted = check.step->reverted;
    return reverted &&
           is_zero(fraction_subtract(fraction_multiply(reverted->excess, check.scale), excess));
}

static void help_with_reverted_length(Report *report, const RevertedLength *reverted) {
    report_help(report,
                "after the '}', the length went back to '%s'; to go on with '%s', write it again",
                quote_note_value(reverted->actual).text, quote_note_value(reverted->written).text);
    report_note(report, reverted->first_note, "the length is '%s' from here",
                quote_note_value(reverted->actual).text);
}

static void warn(const Bar *bar, Fraction excess, BarCheck check, Reporter *reporter,
                 bool may_be_pickup) {
    bool is_short = excess.numerator < 0;
    Report *report = reporter_warning(
        reporter, check.step->span, "bar %" PRId64 " of voice '%s' is %s too %s", bar->number,
        check.voice, bars_quote_length(excess).text, is_short ? "short" : "long");
    if (is_from_reverted_length(check, excess) || (check.step->reverted && !may_be_pickup)) {
        help_with_reverted_length(report, check.step->reverted);
    } else if (may_be_pickup) {
        report_help(report, "if the piece opens with an upbeat, write 'pickup %s' before it",
                    bars_quote_length(bar->offset).text);
    } else {
        report_help(report,
                    "check the lengths: a note without one keeps the last that was written");
    }
}

/* A bar of twice its length passes the check, so a slip that doubles one would go unseen. */
static void check_for_doubled_bar(const Timeline *timeline, BarCheck check, Fraction last_check,
                                  Reporter *reporter) {
    Fraction span = fraction_subtract(check.position, last_check);
    Bar first = bars_find(timeline, last_check);
    if (is_less(first.length, span) &&
        is_from_reverted_length(check, fraction_subtract(span, first.length))) {
        help_with_reverted_length(
            reporter_note(reporter, check.step->span,
                          "this check comes %" PRId64 " bars after the last",
                          bars_find(timeline, check.position).number - first.number),
            check.step->reverted);
    }
}

void bars_check(const Timeline *timeline, BarCheck check, BarCheckState *state,
                Reporter *reporter) {
    Fraction position = check.position;
    if (is_zero(position) || is_zero(bars_find(timeline, position).offset)) {
        if (check.step->reverted && fraction_is_valid(state->last_check)) {
            check_for_doubled_bar(timeline, check, state->last_check, reporter);
        }
        *state = (BarCheckState){FRACTION_ZERO, position};
        return;
    }
    Fraction meant = fraction_subtract(position, state->drift);
    meant = fraction_is_valid(meant) ? meant : position;
    Bar bar = bars_find(timeline, meant);
    if (!fraction_is_valid(bar.offset) || is_zero(bar.offset)) {
        state->last_check = meant;
        return;
    }
    /* The check was meant for the nearer bar line, unless that one has had its check already. */
    bool is_unfinished = !is_less(state->last_check, bar.start);
    bool is_short = is_unfinished || !is_less(bar.offset, fraction_multiply(bar.length, HALF));
    Fraction excess = is_short ? fraction_subtract(bar.offset, bar.length) : bar.offset;
    bar.number -= !is_short;
    warn(&bar, excess, check, reporter, is_short && bar.number == 1 && is_zero(timeline->pickup));
    Fraction line = fraction_subtract(meant, excess);
    *state = (BarCheckState){fraction_subtract(position, line), line};
}
