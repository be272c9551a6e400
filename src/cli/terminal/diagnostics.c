#include "cli/terminal/diagnostics.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"

static const struct {
    const char *name;
    TextStyle style;
} SEVERITIES[] = {[SCOREC_SEVERITY_ERROR] = {"error", STYLE_RED},
                  [SCOREC_SEVERITY_WARNING] = {"warning", STYLE_YELLOW},
                  [SCOREC_SEVERITY_NOTE] = {"note", STYLE_CYAN},
                  [SCOREC_SEVERITY_DIFFERENCE] = {"difference", STYLE_PLAIN}};

/* Set once, before any thread starts. */
static struct {
    bool is_json, is_quiet;
    ColorChoice color;
} report_settings;

void report_configure(bool is_json, ColorChoice color) {
    report_settings.is_json = is_json;
    report_settings.color = color;
}

void report_be_quiet(void) {
    report_settings.is_quiet = true;
}

bool report_shows_progress(void) {
    return !report_settings.is_quiet && !report_settings.is_json && isatty(STDERR_FILENO);
}

ExitStatus status_of(scorec_status status) {
    switch (status) {
    case SCOREC_OK:
        return STATUS_SUCCESS;
    case SCOREC_ERROR_SCORE:
    case SCOREC_DIFFERENT:
        return STATUS_FAULT;
    case SCOREC_ERROR_USAGE:
        return STATUS_USAGE;
    default:
        return STATUS_FILE;
    }
}

ExitStatus status_worse(ExitStatus a, ExitStatus b) {
    return a > b ? a : b;
}

/* ---- Text ---- */

static bool has_color(FILE *stream) {
    if (report_settings.color != COLOR_AUTO) {
        return report_settings.color == COLOR_ALWAYS;
    }
    const char *no_color = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return !(no_color && *no_color) && !(terminal && strcmp(terminal, "dumb") == 0) &&
           isatty(fileno(stream));
}

const char *terminal_style(FILE *stream, TextStyle style) {
    static const char *const sequences[] = {
        [STYLE_PLAIN] = "\033[0m",    [STYLE_BOLD] = "\033[1m",      [STYLE_RED] = "\033[1;31m",
        [STYLE_GREEN] = "\033[1;32m", [STYLE_YELLOW] = "\033[1;33m", [STYLE_CYAN] = "\033[1;36m"};
    return has_color(stream) ? sequences[style] : "";
}

static void print_place(FILE *stream, const scorec_diagnostic *diagnostic) {
    fputs(terminal_style(stream, STYLE_BOLD), stream);
    escape_printable(stream, diagnostic->file ? diagnostic->file : "scorec");
    if (diagnostic->line) {
        fprintf(stream, ":%u", diagnostic->line);
    }
    if (diagnostic->line && diagnostic->column) {
        fprintf(stream, ":%u", diagnostic->column);
    }
    fprintf(stream, ":%s ", terminal_style(stream, STYLE_PLAIN));
}

static void print_labelled(FILE *stream, TextStyle style, const char *label, const char *text) {
    fprintf(stream, "%s%s:%s ", terminal_style(stream, style), label,
            terminal_style(stream, STYLE_PLAIN));
    escape_printable(stream, text);
    fputc('\n', stream);
}

static void print_excerpt(FILE *stream, const scorec_diagnostic *diagnostic) {
    int gutter_width = fprintf(stream, "%5u", diagnostic->line);
    fprintf(stream, " | %s\n%*s | %*s%s^", diagnostic->excerpt, gutter_width, "",
            (int)diagnostic->caret_offset, "",
            terminal_style(stream, SEVERITIES[diagnostic->severity].style));
    for (uint32_t cell = 1; cell < diagnostic->caret_width; cell++) {
        fputc('~', stream);
    }
    fprintf(stream, "%s\n", terminal_style(stream, STYLE_PLAIN));
}

static void print_difference(FILE *stream, const scorec_diagnostic *difference) {
    if (difference->line) {
        print_place(stream, difference);
    } else {
        fputs("  ", stream);
    }
    escape_printable(stream, difference->message);
    fputc('\n', stream);
}

static void print_text(FILE *stream, const scorec_diagnostic *diagnostic) {
    for (const scorec_diagnostic *part = diagnostic; part; part = part->note) {
        if (part->severity == SCOREC_SEVERITY_DIFFERENCE) {
            print_difference(stream, part);
        } else {
            print_place(stream, part);
            print_labelled(stream, SEVERITIES[part->severity].style,
                           SEVERITIES[part->severity].name, part->message);
        }
        if (part->excerpt && part->severity != SCOREC_SEVERITY_DIFFERENCE) {
            print_excerpt(stream, part);
        }
        if (part->help) {
            print_labelled(stream, STYLE_GREEN, "help", part->help);
        }
    }
}

/* ---- JSON ---- */

static void print_json_text(FILE *stream, const char *key, const char *text) {
    fprintf(stream, ",\"%s\":", key);
    escape_json(stream, text);
}

static void print_json_number(FILE *stream, const char *key, uint32_t number, bool is_known) {
    fprintf(stream, is_known ? ",\"%s\":%u" : ",\"%s\":null", key, number);
}

/* Leaves the object open. */
static void print_json_fields(FILE *stream, const scorec_diagnostic *diagnostic) {
    fprintf(stream, "{\"severity\":\"%s\"", SEVERITIES[diagnostic->severity].name);
    print_json_text(stream, "file", diagnostic->file);
    print_json_number(stream, "line", diagnostic->line, diagnostic->line);
    print_json_number(stream, "column", diagnostic->column, diagnostic->column);
    print_json_text(stream, "message", diagnostic->message);
    print_json_text(stream, "help", diagnostic->help);
    print_json_text(stream, "excerpt", diagnostic->excerpt);
    print_json_number(stream, "caret_offset", diagnostic->caret_offset, diagnostic->excerpt);
    print_json_number(stream, "caret_width", diagnostic->caret_width, diagnostic->excerpt);
}

static void print_json(FILE *stream, const scorec_diagnostic *diagnostic) {
    print_json_fields(stream, diagnostic);
    fputs(",\"notes\":[", stream);
    for (const scorec_diagnostic *note = diagnostic->note; note; note = note->note) {
        print_json_fields(stream, note);
        fputs(note->note ? "}," : "}", stream);
    }
    fputs("]}\n", stream);
}

/* ---- Reporting ---- */

void report_diagnostic(FILE *stream, const scorec_diagnostic *diagnostic) {
    /* The two streams keep their order where they lead to one file. */
    if (stream == stderr) {
        fflush(stdout);
    }
    (report_settings.is_json ? print_json : print_text)(stream, diagnostic);
}

void report_log(FILE *stream, const scorec_log *log) {
    const scorec_diagnostic *diagnostic;
    for (size_t i = 0; (diagnostic = scorec_log_diagnostic(log, i)); i++) {
        report_diagnostic(stream, diagnostic);
    }
}

ExitStatus report_outcome(scorec_status status, scorec_log *log) {
    report_log(stderr, log);
    scorec_log_free(log);
    return status_of(status);
}

static void report_message(const char *file, const char *message, const char *help) {
    report_diagnostic(stderr, &(scorec_diagnostic){.severity = SCOREC_SEVERITY_ERROR,
                                                   .file = file,
                                                   .message = message,
                                                   .help = help});
}

ExitStatus report_error(ExitStatus status, const char *help, const char *format, ...) {
    va_list list;
    va_start(list, format);
    char *message = string_format_list(format, list);
    va_end(list);
    report_message(NULL, message, help);
    free(message);
    return status;
}

ExitStatus report_file_error(const char *path, const char *action, int error) {
    char *message = string_format("cannot %s: %s", action, strerror(error));
    report_message(path, message, NULL);
    free(message);
    return STATUS_FILE;
}
