/* Digits and letter case without the locale, in which `I` need not be the capital of `i`. */
#ifndef BASE_ASCII_H
#define BASE_ASCII_H

#include <stdbool.h>
#include <stddef.h>

static inline bool ascii_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* What follows `word` if `text` starts with it in any letter case, or else NULL. */
static inline const char *ascii_skip_word(const char *text, const char *lower_case_word) {
    for (const char *letter = lower_case_word; *letter; letter++, text++) {
        if ((*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) != *letter) {
            return NULL;
        }
    }
    return text;
}

static inline bool ascii_is_same_word(const char *text, const char *lower_case_word) {
    const char *rest = ascii_skip_word(text, lower_case_word);
    return rest && !*rest;
}

#endif
