/* Writing files side by side, and reporting them in order. */
#ifndef CLI_COMMANDS_BATCH_H
#define CLI_COMMANDS_BATCH_H

#include "cli/commands/input.h"

typedef struct OutputTask {
    const Input *input;
    const char *pattern, *stem; /* or NULL */
    char *path;                 /* NULL if there is nothing to write */
    scorec_score *score;        /* NULL until it is compiled; a stem borrows that of its mix */
    scorec_status status;       /* a task that has failed is only reported */
    scorec_log *log;
    scorec_info info; /* only its numbers outlast the score */
    int64_t frames;
    double seconds;
    bool is_finished;
} OutputTask;

typedef struct OutputTasks {
    OutputTask *items;
    size_t count, capacity;
} OutputTasks;

/* The task is valid until the next is added. */
OutputTask *tasks_add(OutputTasks *tasks, const Input *input, const char *pattern);
void tasks_free(OutputTasks *tasks);

/* Compiles one task ahead of its batch, and prints the diagnostics. */
ExitStatus task_compile(OutputTask *task, const CommandLine *line, scorec_options *options);
/* Runs the tasks from `first` on. A score that it compiles is kept only for --depfile. */
ExitStatus batch_run(OutputTasks *tasks, size_t first, const CommandLine *line);

#endif
