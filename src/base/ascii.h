/* Digits and letter case without the locale, in which `I` need not be the capital of `i`. */
#ifndef BASE_ASCII_H
#define BASE_ASCII_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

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

/* How many bytes at the start are ASCII. It tests a word at a time. */
static inline size_t ascii_run(const char *bytes, size_t size) {
    size_t count = 0;
    for (uint64_t word; count + sizeof word <= size; count += sizeof word) {
        memcpy(&word, bytes + count, sizeof word);
        if (word & UINT64_C(0x8080808080808080)) {
            break;
        }
    }
    while (count < size && (unsigned char)bytes[count] < 0x80) {
        count++;
    }
    return count;
}

#endif
