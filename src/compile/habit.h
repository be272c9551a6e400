/* Words from other notations, and how to spell them here. */
#ifndef COMPILE_HABIT_H
#define COMPILE_HABIT_H

#include "base/text.h"

/* If the word looks like an attempt at notes, adds what to write to `help` and returns what is
 * wrong with it: "is not a note". Otherwise NULL. */
const char *habit_explain_note(const char *word, Text *help);
/* What to write in place of a word that other programs use, or NULL. */
const char *habit_our_spelling(const char *word);

#endif
