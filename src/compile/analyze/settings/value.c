#include "compile/analyze/settings/value.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "base/suggest.h"
#include "compile/analyze/hints/other_notations.h"

const Quantity VALUE_LEVEL = {DIMENSION_PLAIN | DIMENSION_PERCENT | DIMENSION_DECIBELS,
                              -SOUND_MAX_LEVEL, SOUND_MAX_LEVEL, "a level",
                              "-1000 to 1000, which is 60db"};
const Quantity VALUE_SHARE = {DIMENSION_PLAIN | DIMENSION_PERCENT, 0, 1, "a share", "0% to 100%"};
const Quantity VALUE_TIME = {DIMENSION_TIME, 0, SCORE_MAX_SECONDS, "a time", "0s to 24 hours"};
const Quantity VALUE_INTERVAL = {DIMENSION_INTERVAL, -SOUND_MAX_SEMITONES, SOUND_MAX_SEMITONES,
                                 "an interval", "-120st to 120st"};
const Quantity VALUE_FREQUENCY = {DIMENSION_FREQUENCY, SOUND_MIN_HZ, SOUND_MAX_HZ, "a frequency",
                                  "0.001hz to 1000khz"};

static const Quantity COUNT = {DIMENSION_PLAIN, 1, INFINITY, "a whole number", "1 upwards"};
static const Quantity FRAMES = {DIMENSION_FRAMES, 0, 2e10, "a number of frames",
                                "0 to 20000000000 frames"};
static const Quantity BARS = {DIMENSION_BARS, 0, 1e9, "a number of bars", "0 to 1000000000 bars"};

void value_help_with_example(Report *report, const char *example) {
    report_help(report, "%s%s", *example == '\'' ? "" : "for example: ", example);
}

bool value_refuse(Analyzer *analyzer, ErrorContext where, const char *noun, const Node *node) {
    Reporter *reporter = analyzer->reporter;
    if (node && node->kind == NODE_BROKEN) {
        return false;
    }
    const Source *source = sources_find(analyzer->sources, where.span.start);
    /* What stands on a later line is more likely the next statement than a wrong value. */
    bool is_missing = !node || node->span.start > source_line_end(source, where.span.start);
    Report *report = is_missing ? reporter_secondary_error(reporter, where.span, "'%s' needs %s",
                                                           where.word, noun)
                                : reporter_error(reporter, node->span, "'%s' needs %s, not '%s'",
                                                 where.word, noun, QUOTE(reporter, node->span));
    value_help_with_example(report, where.example);
    if (node) {
        report_suppress_line(report);
    }
    return false;
}

static double plain_value(const Node *node) {
    const Node *below = node->parts;
    if (!fraction_is_valid(node->number) || (below && !fraction_is_valid(below->number))) {
        return INFINITY;
    }
    return fraction_to_double(node->number) / (below ? fraction_to_double(below->number) : 1);
}

static double value_in(const Node *node, UnitId unit) {
    Fraction scale = unit_get(unit)->scale;
    double value = plain_value(node) * (double)scale.numerator / (double)scale.denominator;
    return unit == UNIT_DB && isfinite(value) ? portable_level_from_db(value) : value;
}

static bool is_in_range(const Quantity *quantity, double value) {
    /* 60db must pass for 1000. */
    return value >= quantity->min && value <= quantity->max * (1 + 1e-12);
}

/* The number without its unit. */
static Quote quote_digits(const Analyzer *analyzer, const Node *node) {
    Quote quote = reporter_quote(analyzer->reporter, node->span);
    size_t length = strcspn(quote.text, "0123456789");
    quote.text[length + strspn(quote.text + length, "0123456789./")] = '\0';
    return quote;
}

/* Offers the number with each unit that would suit it. False if there is none. */
static bool help_with_units(Analyzer *analyzer, Report *report, const Quantity *quantity,
                            const Node *node, char initial) {
    Text offers = {.arena = analyzer->arena};
    for (int index = UNIT_NONE; index < UNIT_BAR; index++) {
        UnitId unit = (UnitId)index;
        const Unit *entry = unit_get(unit);
        if ((entry->dimension & quantity->dimensions) && (!initial || initial == *entry->word) &&
            is_in_range(quantity, value_in(node, unit))) {
            text_printf(&offers, "%s'%s%s'", offers.length ? " or " : "",
                        quote_digits(analyzer, node).text, entry->word);
        }
    }
    if (offers.length) {
        report_help(report, "write %s", offers.bytes);
    }
    return offers.length > 0;
}

static bool refuse_unit(Analyzer *analyzer, ErrorContext where, const Quantity *quantity,
                        const Node *node) {
    Reporter *reporter = analyzer->reporter;
    Quote whole = reporter_quote(reporter, node->span);
    const char *unit = whole.text + strlen(quote_digits(analyzer, node).text);
    Report *report = node->unit == UNIT_NONE
                         ? reporter_error(reporter, node->span, "'%s' needs a unit", whole.text)
                     : node->unit == UNIT_UNKNOWN
                         ? reporter_error(reporter, node->span, "unknown unit '%s'", unit)
                         : reporter_error(reporter, node->span, "'%s' needs %s, not '%s'",
                                          where.word, quantity->noun, whole.text);
    report_suppress_line(report);
    const char *advice = node->unit == UNIT_UNKNOWN || node->unit == UNIT_LUFS
                             ? other_notation_unit_advice(unit)
                             : NULL;
    if (advice) {
        report_help(report, "%s", advice);
        return false;
    }
    bool is_guess = node->unit == UNIT_UNKNOWN &&
                    help_with_units(analyzer, report, quantity, node, (char)(*unit | 0x20));
    bool is_wrong = node->unit != UNIT_NONE;
    if (!is_guess && (is_wrong || !help_with_units(analyzer, report, quantity, node, 0))) {
        value_help_with_example(report, where.example);
    }
    return false;
}

static bool refuse_range(Analyzer *analyzer, ErrorContext where, const Quantity *quantity,
                         const Node *node) {
    Quote quote = reporter_quote(analyzer->reporter, node->span);
    Report *report =
        where.word
            ? reporter_error(analyzer->reporter, node->span, "'%s' is out of range for '%s'",
                             quote.text, where.word)
            : reporter_error(analyzer->reporter, node->span, "'%s' is out of range", quote.text);
    if (node->unit == UNIT_NONE && (quantity->dimensions & DIMENSION_PERCENT) &&
        quantity->max <= 10 && fabs(plain_value(node)) >= 5 &&
        is_in_range(quantity, value_in(node, UNIT_PERCENT))) {
        report_help(report, "it goes from %s; did you mean '%s%%'?", quantity->range, quote.text);
    } else {
        report_help(report, "it goes from %s", quantity->range);
    }
    return false;
}

/* Other programs count levels in decibels, or up to 100 or 127. */
static void check_bare_level(Analyzer *analyzer, const Node *node, double level) {
    if (node->unit == UNIT_NONE && level < -1) {
        Quote quote = reporter_quote(analyzer->reporter, node->span);
        Decimal times = decimal_short(-level, 6);
        report_help(reporter_note(analyzer->reporter, node->span,
                                  "a level of %s is %s times full scale, inverted", quote.text,
                                  times.digits),
                    "did you mean '-%sdb'? If not, write '%s%%'", times.digits,
                    decimal_short(100 * level, 4).digits);
    } else if (node->unit == UNIT_NONE && level >= 20 && level <= 127) {
        Quote quote = reporter_quote(analyzer->reporter, node->span);
        report_help(reporter_warning(analyzer->reporter, node->span,
                                     "a level of %s is %s times full scale", quote.text,
                                     quote.text),
                    "did you mean '%s%%'? If not, write '%sdb'", quote.text,
                    decimal_short(portable_db_from_level(level), 1).digits);
    }
}

static bool has_fitting_unit(const Quantity *quantity, const Node *node) {
    return node->unit != UNIT_UNKNOWN && (unit_get(node->unit)->dimension & quantity->dimensions);
}

bool value_fits(const Quantity *quantity, const Node *node) {
    return node->kind == NODE_NUMBER && has_fitting_unit(quantity, node) &&
           is_in_range(quantity, value_in(node, node->unit));
}

bool value_read(Analyzer *analyzer, ErrorContext where, const Quantity *quantity, const Node *node,
                double *value) {
    if (!node || node->kind != NODE_NUMBER) {
        return value_refuse(analyzer, where, quantity->noun, node);
    }
    if (node->parts && node->parts->kind == NODE_BROKEN) {
        return false;
    }
    if (node->parts && (quantity->dimensions & DIMENSION_DECIBELS)) {
        return value_refuse(analyzer, where, quantity->noun, node);
    }
    if (node->parts && node->parts->number.numerator == 0 &&
        fraction_is_valid(node->parts->number)) {
        reporter_error(analyzer->reporter, node->span, "a fraction cannot have 0 below the line");
        return false;
    }
    if (!has_fitting_unit(quantity, node)) {
        return refuse_unit(analyzer, where, quantity, node);
    }
    *value = value_in(node, node->unit);
    if (!is_in_range(quantity, *value)) {
        return refuse_range(analyzer, where, quantity, node);
    }
    *value = *value > quantity->max ? quantity->max : *value;
    if (quantity == &VALUE_LEVEL) {
        check_bare_level(analyzer, node, *value);
    }
    return true;
}

bool value_exact(Analyzer *analyzer, ErrorContext where, const Quantity *quantity, const Node *node,
                 Fraction *value) {
    double inexact;
    if (!value_read(analyzer, where, quantity, node, &inexact)) {
        return false;
    }
    *value = fraction_multiply(node->number, unit_get(node->unit)->scale);
    *value = node->parts ? fraction_divide(*value, node->parts->number) : *value;
    if (!fraction_is_valid(*value) || node->is_rounded ||
        (node->parts && node->parts->is_rounded)) {
        reporter_error(analyzer->reporter, node->span, "'%s' has too many digits to hold exactly",
                       QUOTE(analyzer->reporter, node->span));
        return false;
    }
    return true;
}

bool value_whole(Analyzer *analyzer, ErrorContext where, const Quantity *quantity, const Node *node,
                 int64_t *value) {
    Fraction exact;
    if (!value_exact(analyzer, where, quantity, node, &exact)) {
        return false;
    }
    *value = exact.numerator;
    return exact.denominator == 1 || value_refuse(analyzer, where, "a whole number", node);
}

bool value_count(Analyzer *analyzer, ErrorContext where, const Node *node, uint32_t *count) {
    int64_t value = UINT32_MAX;
    bool is_huge = node->kind == NODE_NUMBER && node->unit == UNIT_NONE && !node->parts &&
                   !fraction_is_valid(node->number);
    if (!is_huge && !value_whole(analyzer, where, &COUNT, node, &value)) {
        return false;
    }
    *count = value < UINT32_MAX ? (uint32_t)value : UINT32_MAX;
    return true;
}

static bool is_natural(const Node *node) {
    return node->kind == NODE_NUMBER && node->unit == UNIT_NONE && node->number.denominator == 1 &&
           node->number.numerator > 0 && !node->is_rounded;
}

bool value_ratio(Analyzer *analyzer, ErrorContext where, const char *noun, const Node *node,
                 Fraction *ratio) {
    if (!node || !is_natural(node) || !node->parts || !is_natural(node->parts)) {
        return value_refuse(analyzer, where, noun, node);
    }
    *ratio = (Fraction){node->number.numerator, node->parts->number.numerator};
    return true;
}

bool value_span(Analyzer *analyzer, ErrorContext where, const Node *node, bool takes_bars,
                Length *span) {
    Dimension dimension = node && node->kind == NODE_NUMBER && node->unit != UNIT_UNKNOWN
                              ? unit_get(node->unit)->dimension
                              : DIMENSION_PLAIN;
    if (dimension == DIMENSION_TIME || dimension == DIMENSION_FRAMES ||
        (dimension == DIMENSION_BARS && takes_bars)) {
        span->kind = dimension == DIMENSION_TIME     ? LENGTH_SECONDS
                     : dimension == DIMENSION_FRAMES ? LENGTH_FRAMES
                                                     : LENGTH_BARS;
        return value_exact(analyzer, where,
                           dimension == DIMENSION_TIME     ? &VALUE_TIME
                           : dimension == DIMENSION_FRAMES ? &FRAMES
                                                           : &BARS,
                           node, &span->amount);
    }
    const char *noun = takes_bars ? "a span such as '1/4', '2 bars' or '500ms'"
                                  : "a note value such as '3/16' or a time such as '250ms'";
    Fraction ratio = FRACTION_ONE;
    bool is_valid = value_ratio(analyzer, where, noun, node, &ratio);
    *span = (Length){LENGTH_WHOLES, fraction_make(ratio.numerator, ratio.denominator)};
    return is_valid;
}

bool value_step(Analyzer *analyzer, ErrorContext where, const Node *node, Length *step) {
    return value_span(analyzer, where, node, false, step) &&
           (step->amount.numerator > 0 || value_refuse(analyzer, where, "a length above 0", node));
}

static const char *word_of(const Analyzer *analyzer, const Node *node) {
    return node && node->kind == NODE_NAME ? name_text(analyzer->names, node->name) : NULL;
}

static size_t index_of(WordList *words, const char *word) {
    size_t index = 0;
    while (words(index) && strcmp(words(index), word) != 0) {
        index++;
    }
    return index;
}

bool value_is_listed(WordList *words, const char *word) {
    return words(index_of(words, word)) != NULL;
}

bool value_is_word(const Analyzer *analyzer, const Node *node, const char *word) {
    const char *text = word_of(analyzer, node);
    return text && strcmp(text, word) == 0;
}

/* "did you mean", or else the whole list. */
static void help_with_words(Analyzer *analyzer, Report *report, const char *word, WordList *words) {
    Suggestion suggestion = {.word = word};
    Text list = {.arena = analyzer->arena};
    for (size_t i = 0; words(i); i++) {
        suggestion_offer(&suggestion, words(i));
        text_printf(&list, "%s%s", i == 0 ? "" : words(i + 1) ? ", " : " or ", words(i));
    }
    if (suggestion.best) {
        report_help(report, "did you mean '%s'?", suggestion.best);
    } else {
        report_help(report, "choose %s", list.bytes);
    }
}

bool value_choice(Analyzer *analyzer, ErrorContext where, const char *noun, WordList *words,
                  const Node *node, size_t *index) {
    const char *word = word_of(analyzer, node);
    if (!word) {
        Text needed = {.arena = analyzer->arena};
        text_printf(&needed, "a %s", noun);
        return value_refuse(analyzer, where, needed.bytes, node);
    }
    *index = index_of(words, word);
    if (words(*index)) {
        return true;
    }
    Report *report = reporter_error(analyzer->reporter, node->span, "unknown %s '%s'", noun,
                                    QUOTE(analyzer->reporter, node->span));
    report_suppress_line(report);
    help_with_words(analyzer, report, word, words);
    return false;
}
