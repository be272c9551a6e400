/* Words from other notations, and how to write them here. */
#ifndef COMPILE_ANALYZE_HINTS_OTHER_NOTATIONS_H
#define COMPILE_ANALYZE_HINTS_OTHER_NOTATIONS_H

#include "base/text.h"

/* If the word looks like an attempt at notes, adds what to write to `help` and returns what is
 * wrong with it: "is not a note". Otherwise NULL. */
const char *other_notation_explain_note(const char *word, Text *help);
/* What to write in place of a word that other programs use, or NULL. */
const char *other_notation_equivalent(const char *word);

#endif
