/* Checking or updating many scores side by side. */
#ifndef CLI_CHECK_RUNNER_H
#define CLI_CHECK_RUNNER_H

#include "cli/check/cases.h"
#include "cli/command_line.h"

/* Gives each case its outcome, and prints nothing but the progress bar. */
void check_run(CheckCases *cases, const CommandLine *line);

#endif
