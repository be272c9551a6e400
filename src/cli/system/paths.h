/* File names and folders. */
#ifndef CLI_SYSTEM_PATHS_H
#define CLI_SYSTEM_PATHS_H

#include <stdbool.h>

#include "cli/terminal/diagnostics.h"

/* The part after the last slash. */
const char *path_name(const char *path);
/* The dot before the extension, or the end of the path if it has none. */
const char *path_extension(const char *path);
/* "folder/name", which the caller frees. */
char *path_join(const char *folder, const char *name);

bool path_is_folder(const char *path);
/* Whether both name one entry of one folder, which exists. The entry need not. */
bool path_is_same_entry(const char *a, const char *b);

/* With those above it, as `mkdir -p` does. A failure is printed. `made_count`, unless NULL,
 * receives how many were new. */
ExitStatus path_make_folder(const char *path, size_t *made_count);
/* Takes those new folders away again, if they are empty. */
void path_unmake_folder(const char *path, size_t made_count);

#endif
