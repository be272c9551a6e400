/* Where each score of a rendering command goes. */
#ifndef CLI_TARGETS_H
#define CLI_TARGETS_H

#include "cli/arguments.h"
#include "cli/report.h"

#define STANDARD_OUTPUT "-"

typedef struct Targets {
    char **paths; /* one for each input, or NULL if only stems are wanted */
    size_t count;
    const char *folder; /* that they go into, which may not exist yet; or NULL */
} Targets;

/* False, with the reason printed, unless every input has an output of its own that is no input.
 * Either way targets_free must follow. */
bool targets_plan(Targets *targets, const Arguments *arguments);
void targets_free(Targets *targets);

/* "folder/NAME.aiff", or with the extension of --format. The caller frees it. */
char *target_in_folder(const Arguments *arguments, const char *folder, const char *name);
/* The name of the format that a target gets: "" if nothing says. */
const char *target_format(const Arguments *arguments, const char *path);

#endif
