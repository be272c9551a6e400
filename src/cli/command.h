/* The subcommands. Each has a file of its own and a row in main.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/command_line.h"
#include "cli/terminal/diagnostics.h"

typedef struct Command {
    const char *name;
    const char *help; /* the whole of `--help`: examples first, within 24 lines of 80 columns */
    FlagSet flags;    /* those it takes besides COMMON_FLAGS */
    /* `options` holds the flags' values, all valid, and THREADS; the command may change it. */
    ExitStatus (*run)(const CommandLine *line, scorec_options *options);
} Command;

extern const Command RENDER_COMMAND, EVENTS_COMMAND, INFO_COMMAND, LINT_COMMAND,
    INSTRUMENTS_COMMAND, PLAY_COMMAND, CHECK_COMMAND, DIFF_COMMAND;

#endif
