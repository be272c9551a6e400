/* SIGINT, SIGTERM, SIGHUP and SIGQUIT are blocked and polled, so that work stops at a point where
 * it can tidy up and the process still ends by the signal, as a shell expects. */
#ifndef CLI_SYSTEM_SIGNALS_H
#define CLI_SYSTEM_SIGNALS_H

#include <signal.h>
#include <stdbool.h>

#include "scorec.h"

/* Holds those that would end the process, here and in threads started later. */
void signals_hold(sigset_t *held);
bool signals_are_pending(const sigset_t *held);
/* If one is pending, the process ends here. */
void signals_release(const sigset_t *held);

/* The library reports a closed pipe as an error. A command should end quietly by SIGPIPE instead,
 * as in `scorec x.sc -o - | head`, and it does so here unless the signal is ignored. */
void signals_end_if_pipe_closed(const scorec_log *log);

#endif
