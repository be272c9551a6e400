/* Checking or updating many scores side by side. */
#ifndef CLI_CHECK_RUN_H
#define CLI_CHECK_RUN_H

#include "cli/arguments.h"
#include "cli/check_cases.h"

/* Gives each case its outcome, and prints nothing but the progress bar. */
void check_run(CheckCases *cases, const Arguments *arguments);

#endif
