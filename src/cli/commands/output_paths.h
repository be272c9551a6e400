/* Where each score of a rendering command goes. */
#ifndef CLI_COMMANDS_OUTPUT_PATHS_H
#define CLI_COMMANDS_OUTPUT_PATHS_H

#include "cli/command_line.h"
#include "cli/terminal/diagnostics.h"

#define STANDARD_OUTPUT "-"

typedef struct OutputPaths {
    char **paths; /* one for each input, or NULL if only stems are wanted */
    size_t count;
    const char *folder; /* that they go into, which may not exist yet; or NULL */
} OutputPaths;

/* False, with the reason printed, unless every input has an output of its own that is no input.
 * Either way output_paths_free must follow. */
bool output_paths_plan(OutputPaths *outputs, const CommandLine *line);
void output_paths_free(OutputPaths *outputs);

/* "folder/NAME.aiff", or with the extension of --format. The caller frees it. */
char *output_path_in_folder(const CommandLine *line, const char *folder, const char *name);
/* The name of the format that an output gets: "" if nothing says. */
const char *output_format(const CommandLine *line, const char *path);

#endif
