/* Words from other notations, and how to write them here. */
#ifndef COMPILE_ANALYZE_HINTS_OTHER_NOTATIONS_H
#define COMPILE_ANALYZE_HINTS_OTHER_NOTATIONS_H

#include <stdbool.h>

#include "base/text.h"

/* If the word looks like an attempt at a note, adds what to write to `help`. */
bool other_notation_explain_note(const char *word, Text *help);
/* What to write in place of a word that other programs use, or NULL. */
const char *other_notation_equivalent(const char *word);

/* A help line for a unit that other programs have, or NULL. */
const char *other_notation_unit_advice(const char *unit);
/* If the word could be notes with no spaces between them, adds what to write to `help`. */
bool other_notation_split_notes(const char *word, Text *help);

#endif
