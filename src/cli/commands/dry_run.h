/* Finding out that a score cannot be rendered before a folder is made or a player started. */
#ifndef CLI_COMMANDS_DRY_RUN_H
#define CLI_COMMANDS_DRY_RUN_H

#include "cli/terminal/diagnostics.h"

/* Prints what a write would refuse, such as an unknown voice, and writes nothing. It clears the
 * options' progress function. */
ExitStatus dry_run(const scorec_score *score, scorec_options *options);

#endif
