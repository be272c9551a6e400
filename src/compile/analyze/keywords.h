/* Lists the words of the language. */
#ifndef COMPILE_ANALYZE_KEYWORDS_H
#define COMPILE_ANALYZE_KEYWORDS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum WordClass {
    WORDS_RESERVED,
    WORDS_PREFIX, /* ornaments and their like */
    WORDS_SETTING,
    WORDS_OSCILLATOR,
    WORDS_ARGUMENT, /* the labels in parentheses */
    WORDS_CHOICE,   /* the other words within a setting */
    WORDS_UNIT,
    WORD_CLASS_COUNT
} WordClass;

/* NULL past the last one. A word may come more than once. */
const char *language_word(WordClass kind, size_t index);
bool language_has_word(WordClass kind, const char *word);

#endif
