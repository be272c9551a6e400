/* Suggestions for a mistyped flag, command or instrument. */
#ifndef CLI_SPELLING_H
#define CLI_SPELLING_H

#include <stdbool.h>

/* Whether at most one letter was added, dropped, changed or swapped with its neighbour. */
bool spelling_is_near(const char *typed, const char *word);
/* The error "unknown KIND 'typed'", with `suggestion` if there is one and else with `help`. */
void spelling_report(const char *kind, const char *typed, const char *suggestion, const char *help);

#endif
