/* The writing side of scorec_log. Every function accepts a NULL log, and none can fail: if memory
 * is short, the log says that instead. */
#ifndef BASE_LOG_H
#define BASE_LOG_H

#include "base/text.h"
#include "scorec.h"

/* Copies the diagnostic and its notes, and makes their strings printable. */
void log_add(scorec_log *log, const scorec_diagnostic *diagnostic);
/* A message with no place in a score. `file` may be NULL. */
void log_say(scorec_log *log, scorec_severity severity, const char *file, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* Adds an error and returns `status`. */
scorec_status log_fail(scorec_log *log, scorec_status status, const char *file, const char *format,
                       ...) PRINTF_LIKE(4, 5);
/* Gives the latest diagnostic its help line. */
void log_help(scorec_log *log, const char *format, ...) PRINTF_LIKE(2, 3);
/* Whether the latest diagnostic has one. */
bool log_has_help(const scorec_log *log);
/* "cannot ACTION: reason", from an errno value. Returns SCOREC_ERROR_FILE. */
scorec_status log_file_error(scorec_log *log, const char *file, const char *action, int error);
/* Returns SCOREC_ERROR_MEMORY. */
scorec_status log_out_of_memory(scorec_log *log);
/* Records a path for scorec_log_input. */
void log_add_input(scorec_log *log, const char *path);

#endif
