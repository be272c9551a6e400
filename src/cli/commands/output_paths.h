/* Where each score or pattern of a rendering command goes. */
#ifndef CLI_COMMANDS_OUTPUT_PATHS_H
#define CLI_COMMANDS_OUTPUT_PATHS_H

#include "cli/commands/batch.h"

#define STANDARD_OUTPUT "-"

/* The folder that -o names, which may not exist yet; or NULL. */
const char *output_folder(const CommandLine *line);
/* False, with the reason printed, for what is wrong whatever the scores hold. */
bool output_flags_check(const CommandLine *line);
/* Gives each task its path, unless only stems are wanted. False, with the reason printed, unless
 * every task has an output of its own that is no input. */
bool output_paths_plan(OutputTasks *tasks, const CommandLine *line);

/* "folder/NAME.aiff", or with the extension of --format. The caller frees it. */
char *output_path_in_folder(const CommandLine *line, const char *folder, const char *name);
/* The name of the format that an output gets: "" if nothing says. */
const char *output_format(const CommandLine *line, const char *path);
bool output_format_is_audio(const char *format);

#endif
