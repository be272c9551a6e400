/* Sharing the threads of -j among several scores or outputs. */
#ifndef CLI_WORKERS_H
#define CLI_WORKERS_H

#include "cli/command_line.h"

/* Takes tasks from `queue` until none is left. `options` are the worker's own. */
typedef void WorkFunction(void *queue, scorec_options *options, bool is_caller);

/* Runs `work` on the caller's thread and on more, up to one for each task, and waits for them all.
 * Spare threads are shared out through the options' THREADS. */
void workers_run(const CommandLine *line, size_t task_count, WorkFunction *work, void *queue);

#endif
