/* Suggestions for a mistyped flag, command or instrument. */
#ifndef CLI_TERMINAL_DID_YOU_MEAN_H
#define CLI_TERMINAL_DID_YOU_MEAN_H

#include "base/suggest.h"

/* The error "unknown KIND 'typed'", with `suggestion` if there is one and else with `help`. */
void did_you_mean_report(const char *kind, const char *typed, const char *suggestion,
                         const char *help);

#endif
