/* Finds the word that a misspelt one was meant to be. Start with `{.word = word}`, offer the
 * candidates, and read `best`. */
#ifndef SOURCE_SUGGEST_H
#define SOURCE_SUGGEST_H

#include <stddef.h>

typedef struct Suggestion {
    const char *word;
    const char *best; /* NULL until something is near enough; the first of equals */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

#endif
