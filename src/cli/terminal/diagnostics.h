/* Diagnostics, as text or JSON Lines, and the exit statuses that go with them. */
#ifndef CLI_TERMINAL_DIAGNOSTICS_H
#define CLI_TERMINAL_DIAGNOSTICS_H

#include <stdio.h>

#include "scorec.h"

typedef enum ExitStatus {
    STATUS_SUCCESS = 0,
    STATUS_FAULT = 1, /* an error in a score, or a difference */
    STATUS_USAGE = 2,
    STATUS_FILE = 3
} ExitStatus;

ExitStatus status_of(scorec_status status);
/* The higher of the two, which is what a run over several files ends with. */
ExitStatus status_worse(ExitStatus a, ExitStatus b);

typedef enum ColorChoice {
    COLOR_AUTO,
    COLOR_ALWAYS,
    COLOR_NEVER
} ColorChoice;

/* Sets --json and --color for the rest of the process. */
void report_configure(bool is_json, ColorChoice color);
/* Sets -q. */
void report_be_quiet(void);
/* Whether standard error is a terminal, and neither -q nor --json was given. */
bool report_shows_progress(void);

typedef enum TextStyle {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_RED,
    STYLE_GREEN,
    STYLE_YELLOW,
    STYLE_CYAN
} TextStyle;

/* The escape sequence that switches to this style, or "" if the stream gets no colour. */
const char *terminal_style(FILE *stream, TextStyle style);

/* With its excerpt, notes and help. A difference is one line: "file:line:column: message", or the
 * message indented if it has no line. Only a terminal gets colour unless --color insists. */
void report_diagnostic(FILE *stream, const scorec_diagnostic *diagnostic);
void report_log(FILE *stream, const scorec_log *log);
/* Ends a library call: prints its log on standard error, frees it, and gives the exit status. */
ExitStatus report_outcome(scorec_status status, scorec_log *log);

/* An error of the command's own, on standard error. `help` may be NULL. Returns `status`. */
ExitStatus report_error(ExitStatus status, const char *help, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* "path: error: cannot ACTION: reason", from an errno value. Returns STATUS_FILE. */
ExitStatus report_file_error(const char *path, const char *action, int error);

#endif
