#include "api/number.h"

#include <string.h>

#include "base/ascii.h"
#include "base/portable_math.h"

enum {
    MAX_EXACT_DIGITS = 15
};

bool number_parse_whole(const char *text, uint64_t lowest, uint64_t highest, uint64_t *number) {
    *number = 0;
    for (const char *at = text; *at; at++) {
        if (!ascii_is_digit(*at) || __builtin_mul_overflow(*number, 10U, number) ||
            __builtin_add_overflow(*number, (unsigned)(*at - '0'), number)) {
            return false;
        }
    }
    return *text && *number >= lowest && *number <= highest;
}

bool number_parse_quantity(const char *text, const char *unit, double *number) {
    const char *at = text + (*text == '-' || *text == '+');
    double digits = 0, scale = 1;
    int count = 0;
    for (bool has_point = false; ascii_is_digit(*at) || (*at == '.' && !has_point); at++) {
        if (*at == '.') {
            has_point = true;
        } else if (!has_point || count < MAX_EXACT_DIGITS) {
            digits = 10 * digits + (*at - '0');
            scale *= has_point ? 10 : 1;
            count++;
        }
    }
    *number = (*text == '-' ? -digits : digits) / scale;
    return count > 0 && count <= MAX_EXACT_DIGITS && ascii_is_same_word(at + strspn(at, " "), unit);
}

bool number_parse_level(const char *text, double *level) {
    double number;
    if (number_parse_quantity(text, "db", &number)) {
        *level = portable_level_from_db(number);
    } else if (number_parse_quantity(text, "%", &number)) {
        *level = number / 100;
    } else if (!number_parse_quantity(text, "", level)) {
        return false;
    }
    return *level >= 0 && *level <= 1;
}
