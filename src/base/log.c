#include "base/log.h"

#include <stdio.h>
#include <string.h>

#include "base/vector.h"

/* Longer messages are truncated. It leaves room for two paths. */
enum {
    MESSAGE_BYTES = 9000
};

struct scorec_log {
    Arena *arena;
    VECTOR(scorec_diagnostic *) diagnostics;
    VECTOR(const char *) inputs;
    bool ran_out_of_memory;
};

scorec_log *scorec_log_new(void) {
    Arena *arena = arena_new();
    if (!arena) {
        return NULL;
    }
    if (setjmp(*arena_recovery(arena))) {
        arena_free(arena);
        return NULL;
    }
    scorec_log *log = ARENA_NEW(arena, scorec_log);
    log->arena = arena;
    return log;
}

void scorec_log_free(scorec_log *log) {
    if (log) {
        arena_free(log->arena);
    }
}

const scorec_diagnostic *scorec_log_diagnostic(const scorec_log *log, size_t index) {
    static const scorec_diagnostic out_of_memory = {.severity = SCOREC_SEVERITY_ERROR,
                                                    .message = "out of memory"};
    if (!log) {
        return NULL;
    }
    if (index < log->diagnostics.count) {
        return log->diagnostics.items[index];
    }
    return log->ran_out_of_memory && index == log->diagnostics.count ? &out_of_memory : NULL;
}

const char *scorec_log_input(const scorec_log *log, size_t index) {
    return log && index < log->inputs.count ? log->inputs.items[index] : NULL;
}

static const char *copy_printable(Arena *arena, const char *string) {
    if (!string) {
        return NULL;
    }
    Text text = {.arena = arena};
    text_add_printable(&text, string, strlen(string));
    return text.bytes;
}

static scorec_diagnostic *copy_diagnostic(Arena *arena, const scorec_diagnostic *diagnostic) {
    scorec_diagnostic *copy = ARENA_NEW(arena, scorec_diagnostic);
    *copy = *diagnostic;
    copy->message = copy_printable(arena, diagnostic->message);
    copy->help = copy_printable(arena, diagnostic->help);
    copy->file = copy_printable(arena, diagnostic->file);
    copy->excerpt = copy_printable(arena, diagnostic->excerpt);
    copy->note = diagnostic->note ? copy_diagnostic(arena, diagnostic->note) : NULL;
    return copy;
}

/* Leaves the calling function if there is no log, or later if its memory runs out. */
#define RETURN_UNLESS_WRITABLE(log)                                                                \
    do {                                                                                           \
        if (!(log)) {                                                                              \
            return;                                                                                \
        }                                                                                          \
        if (setjmp(*arena_recovery((log)->arena))) {                                               \
            log_out_of_memory(log);                                                                \
            return;                                                                                \
        }                                                                                          \
    } while (0)

void log_add(scorec_log *log, const scorec_diagnostic *diagnostic) {
    RETURN_UNLESS_WRITABLE(log);
    scorec_diagnostic *copy = copy_diagnostic(log->arena, diagnostic);
    VECTOR_PUSH(log->arena, &log->diagnostics, copy);
}

void log_add_input(scorec_log *log, const char *path) {
    RETURN_UNLESS_WRITABLE(log);
    const char *copy = arena_copy_string(log->arena, path, strlen(path));
    VECTOR_PUSH(log->arena, &log->inputs, copy);
}

static void set_help(scorec_log *log, const char *help) {
    RETURN_UNLESS_WRITABLE(log);
    if (log->diagnostics.count) {
        VECTOR_LAST(&log->diagnostics)->help = copy_printable(log->arena, help);
    }
}

PRINTF_LIKE(4, 0)
static void say(scorec_log *log, scorec_severity severity, const char *file, const char *format,
                va_list arguments) {
    char message[MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    log_add(log, &(scorec_diagnostic){.severity = severity, .message = message, .file = file});
}

void log_say(scorec_log *log, scorec_severity severity, const char *file, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(log, severity, file, format, arguments);
    va_end(arguments);
}

scorec_status log_fail(scorec_log *log, scorec_status status, const char *file, const char *format,
                       ...) {
    va_list arguments;
    va_start(arguments, format);
    say(log, SCOREC_SEVERITY_ERROR, file, format, arguments);
    va_end(arguments);
    return status;
}

void log_help(scorec_log *log, const char *format, ...) {
    char help[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(help, sizeof help, format, arguments);
    va_end(arguments);
    set_help(log, help);
}

bool log_has_help(const scorec_log *log) {
    return log && log->diagnostics.count && VECTOR_LAST(&log->diagnostics)->help;
}

scorec_status log_file_error(scorec_log *log, const char *file, const char *action, int error) {
    return log_fail(log, SCOREC_ERROR_FILE, file, "cannot %s: %s", action, error_text(error).text);
}

scorec_status log_out_of_memory(scorec_log *log) {
    if (log) {
        log->ran_out_of_memory = true;
    }
    return SCOREC_ERROR_MEMORY;
}
