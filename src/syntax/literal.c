#include "syntax/literal.h"

#include <string.h>

static const Fraction TOO_LARGE = {0, 0};
static const int64_t MAX_BEFORE_DIGIT = INT64_MAX / 10 - 1;

static bool has_digit(StringView text) {
    return text.start < text.end && *text.start >= '0' && *text.start <= '9';
}

static bool take(StringView *text, char wanted) {
    bool is_there = text->start < text->end && *text->start == wanted;
    text->start += is_there;
    return is_there;
}

static Fraction take_whole(StringView *text) {
    int64_t value = 0;
    bool fits = true;
    for (; has_digit(*text); text->start++) {
        fits = fits && value <= MAX_BEFORE_DIGIT;
        value = fits ? value * 10 + (*text->start - '0') : 0;
    }
    return fits ? (Fraction){value, 1} : TOO_LARGE;
}

static bool has_decimals(StringView text) {
    return take(&text, '.') && has_digit(text);
}

static Fraction take_decimal(StringView *text, bool *is_rounded) {
    Fraction value = take_whole(text);
    if (!has_decimals(*text)) {
        return value;
    }
    for (text->start++; has_digit(*text); text->start++) {
        if (value.numerator <= MAX_BEFORE_DIGIT && value.denominator <= MAX_BEFORE_DIGIT) {
            value = (Fraction){value.numerator * 10 + (*text->start - '0'), value.denominator * 10};
        } else if (*text->start != '0') {
            *is_rounded = true;
        }
    }
    return fraction_make(value.numerator, value.denominator);
}

void literal_note(Node *node, StringView text) {
    NoteName note = {.letter = (int8_t)((*text.start++ - 'a' + 5) % 7), .octave = NO_OCTAVE};
    const char *accidental = text.start;
    while (take(&text, '#')) {
        note.accidental++;
    }
    while (take(&text, 'b')) {
        note.accidental--;
    }
    note.has_accidental = take(&text, 'n') || text.start > accidental;
    if (has_digit(text)) {
        note.octave = (int8_t)take_whole(&text).numerator;
    }
    if (text.start < text.end) {
        double sign = *text.start++ == '-' ? -1 : 1;
        Fraction cents = take_decimal(&text, &node->is_rounded);
        note.cents = sign * (fraction_is_valid(cents) ? fraction_to_double(cents) : 0x1p63);
    }
    node->note = note;
}

void literal_number(Node *node, StringView text) {
    node->number = take_decimal(&text, &node->is_rounded);
    node->unit = unit_find(text.start, view_length(text));
}

/* 4, 4.. or 3/8. */
static Fraction take_note_value(StringView *text) {
    Fraction first = take_whole(text);
    Fraction value = take(text, '/') ? fraction_divide(first, take_whole(text))
                                     : fraction_divide(FRACTION_ONE, first);
    for (Fraction added = value; !has_decimals(*text) && take(text, '.');) {
        added = fraction_multiply(added, (Fraction){1, 2});
        value = fraction_add(value, added);
    }
    return value;
}

static Fraction take_sum(StringView *text) {
    Fraction sum = take_note_value(text);
    while (take(text, '+')) {
        sum = fraction_add(sum, take_note_value(text));
    }
    return sum;
}

static bool ends_with(StringView text, const char *ending) {
    size_t length = strlen(ending);
    return view_length(text) >= length && memcmp(text.end - length, ending, length) == 0;
}

/* `rest` is what is left of the text after the longest length that could be read. */
static const char *length_help(StringView text, StringView rest, UnitId unit) {
    if (memchr(text.start, ',', view_length(text))) {
        return "write a decimal with a point, as in ':1.5s'";
    }
    if (ends_with(text, "ct")) {
        return "cents go before the length, as in 'a4+25ct:8'";
    }
    if (unit == UNIT_BAR || unit == UNIT_BARS) {
        return "give it in whole notes: ':2/1' is two bars of 4/4, and ':3/4' is one of 3/4";
    }
    if (ends_with(text, "f") || ends_with(text, "frame") || ends_with(text, "samples")) {
        return "a length in frames is written ':1024frames'; a note needs a space before it";
    }
    if (ends_with(text, "t")) {
        return "a triplet eighth is ':12'; or write 'tuplet 3/2 { ... }'";
    }
    if (view_length(rest) && *rest.start >= 'a' && *rest.start <= 'g') {
        return "put a space before the next note";
    }
    return "write a note value such as ':4', ':8.' or ':3/8', or a time such as ':250ms' or "
           "':1.5s'";
}

/* Whether a length's first number, or the one after a / or +, is 0. */
static bool has_zero(StringView text) {
    do {
        Fraction number = take_whole(&text);
        if (fraction_is_valid(number) && number.numerator == 0) {
            return true;
        }
        while (take(&text, '.')) {
        }
    } while (take(&text, '/') || take(&text, '+'));
    return false;
}

void literal_length(Node *node, StringView text, UnitId unit, Reporter *reporter) {
    text.start++;
    StringView rest = text;
    Fraction plain = take_whole(&rest);
    if (!view_length(rest) && unit == UNIT_NONE && plain.numerator > 0) {
        node->number = (Fraction){1, plain.numerator};
        return;
    }
    rest = text;
    node->number = take_decimal(&rest, &node->is_rounded);
    if (take(&rest, '/')) {
        node->number = fraction_divide(node->number, take_whole(&rest));
    }
    node->unit = view_length(rest) ? unit_find(rest.start, view_length(rest)) : unit;
    bool is_clock = node->unit == UNIT_S || node->unit == UNIT_MS || node->unit == UNIT_FRAMES;
    if (!is_clock) {
        rest = text;
        node->number = take_sum(&rest);
    }
    bool is_zero =
        is_clock ? !node->is_rounded && fraction_is_valid(node->number) && !node->number.numerator
                 : has_zero(text);
    if (!is_clock && (view_length(rest) || unit != UNIT_NONE || !has_digit(text))) {
        report_help(reporter_error(reporter, node->span, "'%s' is not a length",
                                   QUOTE(reporter, node->span)),
                    "%s", length_help(text, rest, node->unit));
    } else if (is_zero) {
        report_help(reporter_error(reporter, node->span, "a length cannot be 0"),
                    "':1' is a whole note, ':4' a quarter and ':2/1' two whole notes");
    } else if (!fraction_is_valid(node->number) || node->is_rounded) {
        reporter_error(reporter, node->span,
                       "this length is too fine or too large to hold exactly");
    } else {
        node->unit = is_clock ? node->unit : UNIT_NONE;
        return;
    }
    node->kind = NODE_BROKEN;
}

static size_t quote_bytes(char byte) {
    return byte == '"' ? 1 : sizeof "“" - 1;
}

void literal_string(Node *node, const Source *source, Arena *arena) {
    StringView text = {source_at(source, node->span.start), source_at(source, node->span.end)};
    text =
        (StringView){text.start + quote_bytes(*text.start), text.end - quote_bytes(text.end[-1])};
    Text string = {.arena = arena};
    for (; text.start < text.end; text.start++) {
        if (text.start[0] == '\\' && (text.start[1] == '"' || text.start[1] == '\\')) {
            text.start++;
        }
        text_add_bytes(&string, *text.start == '\t' || !*text.start ? " " : text.start, 1);
    }
    node->string = text_string(&string);
}
