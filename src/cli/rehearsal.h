/* Finding out that a score cannot be rendered before a folder is made or a player started. */
#ifndef CLI_REHEARSAL_H
#define CLI_REHEARSAL_H

#include "cli/report.h"

/* Prints what a write would refuse, such as an unknown voice, and writes nothing. It clears the
 * options' progress function. */
ExitStatus rehearsal_run(const scorec_score *score, scorec_options *options);

#endif
