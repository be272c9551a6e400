#include "snapshot/words.h"

#include <inttypes.h>
#include <string.h>

#include "base/ascii.h"

bool words_take(const char **cursor, const char *literal) {
    size_t length = strlen(literal);
    bool is_there = strncmp(*cursor, literal, length) == 0;
    *cursor += is_there ? length : 0;
    return is_there;
}

static bool append_digit(int64_t *value, int digit) {
    return !__builtin_mul_overflow(*value, 10, value) &&
           !__builtin_add_overflow(*value, digit, value);
}

bool words_take_number(const char **cursor, int places, int64_t *value) {
    const char *at = *cursor;
    bool is_negative = words_take(&at, "-"), fits = ascii_is_digit(*at);
    int64_t magnitude = 0;
    while (fits && ascii_is_digit(*at)) {
        fits = append_digit(&magnitude, *at++ - '0');
    }
    bool has_point = places > 0 && words_take(&at, ".");
    for (int place = 0; fits && place < places; place++) {
        fits = append_digit(&magnitude, has_point && ascii_is_digit(*at) ? *at++ - '0' : 0);
    }
    if (!fits || ascii_is_digit(*at)) {
        return false;
    }
    *value = is_negative ? -magnitude : magnitude;
    *cursor = at;
    return true;
}

bool words_key_of_note(const char *name, double *key) {
    static const int SEMITONES[] = {9, 11, 0, 2, 4, 5, 7};
    if (*name < 'a' || *name > 'g') {
        return false;
    }
    double semitones = SEMITONES[*name++ - 'a'];
    for (; *name == '#' || *name == 'b'; name++) {
        semitones += *name == '#' ? 1 : -1;
    }
    int64_t octave, microcents = 0;
    if (!words_take_number(&name, 0, &octave)) {
        return false;
    }
    words_take(&name, "+");
    if (words_take_number(&name, 6, &microcents) && !words_take(&name, "ct")) {
        return false;
    }
    *key = 12 * ((double)octave + 1) + semitones + (double)microcents / 1e8;
    return *name == '\0' || words_take(&name, "->");
}

void words_add_length(Text *text, Fraction length, Fraction *last) {
    if (fraction_is_same(length, *last)) {
        return;
    }
    *last = length;
    if (length.numerator == 1) {
        text_printf(text, ":%" PRId64, length.denominator);
    } else {
        text_printf(text, ":%" PRId64 "/%" PRId64, length.numerator, length.denominator);
    }
}

void words_add_subject(Text *text, const char *voice) {
    text_add(text, voice ? "voice " : "the mix");
    text_add(text, voice ? voice : "");
}

void words_add_place(Text *text, const Timeline *timeline, Fraction position) {
    BarPlace place = timeline_bar_place(timeline, position);
    text_printf(text, "bar %" PRId64 " beat %s", place.bar, decimal_short(place.beat, 4).digits);
}

void words_add_bars(Text *text, int64_t first, int64_t last) {
    if (first == last) {
        text_printf(text, "bar %" PRId64, first);
    } else {
        text_printf(text, "bars %" PRId64 "-%" PRId64, first, last);
    }
}

Decimal words_attribute(int64_t value) {
    return decimal_short((double)value / ATTRIBUTE_ONE, ATTRIBUTE_PLACES);
}
