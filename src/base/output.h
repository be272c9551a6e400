/* A file that appears whole or not at all. Bytes go to a temporary file in the same folder, which
 * takes the file's place at the end. A symbolic link is followed; a device or pipe is written as it
 * is. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include "scorec.h"

enum {
    OUTPUT_PATH_BYTES = 4096
};

typedef struct Destination {
    const char *path; /* or NULL for the descriptor, which stays open */
    int descriptor;
} Destination;

typedef struct Output {
    const char *path; /* as the caller gave it, or NULL */
    int descriptor;
    int error;         /* the errno value of the first failure, or 0 */
    bool is_temp_file; /* the descriptor is a new regular file, so it can seek */
    char final_path[OUTPUT_PATH_BYTES];
    char temp_path[OUTPUT_PATH_BYTES]; /* empty while the temporary file has no name */
} Output;

/* After success, output_close must follow. */
scorec_status output_open(Output *output, Destination destination, scorec_log *log);
/* Claims the space for a temporary file of this size, where the system can. Writing is then faster,
 * and a full disk fails at once, as a write would. */
void output_reserve(Output *output, int64_t size);
/* False once any write has failed, which output_close then reports. */
bool output_write(Output *output, const void *bytes, size_t size);
/* Keeps the file only if `status` is SCOREC_OK and no write failed. Returns the outcome. */
scorec_status output_close(Output *output, scorec_status status, scorec_log *log);

/* All three, for bytes that are in memory. */
scorec_status output_save(Destination destination, const void *bytes, size_t size, scorec_log *log);

#endif
