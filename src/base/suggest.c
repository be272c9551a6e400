#include "base/suggest.h"

#include <string.h>

enum {
    MAX_WORD_BYTES = 40
};

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Damerau-Levenshtein distance: swapping two neighbours counts as one edit. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t table[MAX_WORD_BYTES + 1][MAX_WORD_BYTES + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t edits = i + j;
            if (i > 0 && j > 0) {
                edits = least(least(table[i - 1][j], table[i][j - 1]) + 1,
                              table[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                edits = least(edits, table[i - 2][j - 2] + 1);
            }
            table[i][j] = edits;
        }
    }
    return table[a_length][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t length = strlen(suggestion->word), candidate_length = strlen(candidate);
    size_t shorter = least(length, candidate_length), longer = length + candidate_length - shorter;
    size_t allowed = longer / 3, distance = allowed + 1;
    if (longer <= MAX_WORD_BYTES && longer - shorter <= allowed) {
        distance = edit_distance(suggestion->word, length, candidate, candidate_length);
    }
    /* "sawtooth" and "tri": one is the other cut short. */
    if (shorter >= 3 && memcmp(suggestion->word, candidate, shorter) == 0) {
        distance = least(distance, allowed);
    }
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

bool suggest_is_one_edit(const char *typed, const char *word) {
    return strlen(typed) <= MAX_WORD_BYTES && strlen(word) <= MAX_WORD_BYTES &&
           edit_distance(typed, strlen(typed), word, strlen(word)) <= 1;
}
