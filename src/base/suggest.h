/* Finds the word that a misspelt one was meant to be. Start with `{.word = word}`, offer the
 * candidates, and read `best`. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Suggestion {
    const char *word;
    const char *best; /* NULL until something is near enough; the first of equals */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
/* A stricter test: at most one letter was added, dropped, changed or swapped with the next. */
bool suggest_is_one_edit(const char *typed, const char *word);

#endif
