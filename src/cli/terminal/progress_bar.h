/* Long work: the progress bar, and stopping cleanly on a signal. */
#ifndef CLI_TERMINAL_PROGRESS_BAR_H
#define CLI_TERMINAL_PROGRESS_BAR_H

#include <signal.h>

#include "cli/terminal/diagnostics.h"

typedef struct ProgressBar {
    bool is_wanted, is_drawn;
    double next_draw_seconds;
    sigset_t held_signals;
} ProgressBar;

/* Until progress_end, SIGINT and the other ending signals do not end the process but make library
 * calls return SCOREC_CANCELLED, so that they leave no temporary file behind. Threads started
 * meanwhile share this. `output` is the file about to be written, or NULL if there are several; a
 * device or a pipe, which has no temporary file and may block, leaves the signals as they are. */
void progress_begin(ProgressBar *bar, const char *output);
/* A scorec_progress_function, whose context is the bar. It draws once the work proves long. */
bool progress_update(void *context, double done);
/* The same without drawing, so any thread may call it. */
bool progress_continues(void *context, double done);
/* Makes way for a message, until the next update. */
void progress_erase(ProgressBar *bar);
/* Erases the bar. If a signal came, the process ends here, by that signal. */
void progress_end(ProgressBar *bar);

double monotonic_seconds(void);

#endif
