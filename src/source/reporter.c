#include "source/reporter.h"

#include <stdlib.h>

enum {
    MAX_SHOWN = 20, /* of each severity */
    MAX_CALL_NOTES = 3
};

typedef struct Message {
    Span span;
    const char *text;
} Message;

struct Report {
    Reporter *reporter;
    scorec_severity severity;
    Message message;
    const char *help;
    VECTOR(Message) notes;
    Span calls[MAX_CALL_NOTES];
    size_t call_count;
    bool is_secondary;
    Span suppresses;
};

PRINTF_LIKE(2, 0)
static const char *format_text(Arena *arena, const char *format, va_list arguments) {
    Text text = {.arena = arena};
    text_vprintf(&text, format, arguments);
    return text_string(&text);
}

static bool is_suppressed(const Reporter *reporter, Offset offset) {
    for (size_t i = 0; i < reporter->reports.count; i++) {
        const Report *other = reporter->reports.items[i];
        if (offset != other->message.span.start && offset >= other->suppresses.start &&
            offset < other->suppresses.end) {
            return true;
        }
    }
    return false;
}

static size_t *count_of(Reporter *reporter, scorec_severity severity) {
    return severity == SCOREC_SEVERITY_ERROR     ? &reporter->error_count
           : severity == SCOREC_SEVERITY_WARNING ? &reporter->warning_count
                                                 : &reporter->note_count;
}

static bool is_wanted(Reporter *reporter, scorec_severity severity, Span span) {
    if (*count_of(reporter, severity) >=
        (severity == SCOREC_SEVERITY_ERROR ? REPORTER_MAX_ERRORS : MAX_SHOWN + 1)) {
        return false;
    }
    for (size_t i = 0; i < reporter->reports.count; i++) {
        const Report *other = reporter->reports.items[i];
        if (other->message.span.start == span.start && other->severity == severity) {
            return false;
        }
    }
    return true;
}

Report *reporter_add(Reporter *reporter, ReportKind kind, Span span, const char *format, ...) {
    scorec_severity severity = kind == REPORT_WARNING ? SCOREC_SEVERITY_WARNING
                               : kind == REPORT_NOTE  ? SCOREC_SEVERITY_NOTE
                                                      : SCOREC_SEVERITY_ERROR;
    if (kind == REPORT_SECONDARY_ERROR && is_suppressed(reporter, span.start)) {
        reporter->suppressed_count++;
        return NULL;
    }
    if (!is_wanted(reporter, severity, span)) {
        return NULL;
    }
    Report *report = ARENA_NEW(reporter->arena, Report);
    *report = (Report){
        .reporter = reporter, .severity = severity, .is_secondary = kind == REPORT_SECONDARY_ERROR};
    va_list arguments;
    va_start(arguments, format);
    report->message = (Message){span, format_text(reporter->arena, format, arguments)};
    va_end(arguments);
    for (const CallStack *calls = reporter->calls; calls && report->call_count < MAX_CALL_NOTES;
         calls = calls->outer) {
        report->calls[report->call_count++] = calls->played_at;
    }
    VECTOR_PUSH(reporter->arena, &reporter->reports, report);
    ++*count_of(reporter, severity);
    return report;
}

void report_help(Report *report, const char *format, ...) {
    if (report) {
        va_list arguments;
        va_start(arguments, format);
        report->help = format_text(report->reporter->arena, format, arguments);
        va_end(arguments);
    }
}

void report_note(Report *report, Span span, const char *format, ...) {
    if (report && span.start) {
        va_list arguments;
        va_start(arguments, format);
        const char *text = format_text(report->reporter->arena, format, arguments);
        va_end(arguments);
        VECTOR_PUSH(report->reporter->arena, &report->notes, (Message){span, text});
    }
}

void report_suppress_to(Report *report, Offset end) {
    if (report) {
        report->suppresses = (Span){report->message.span.start, end};
    }
}

void report_suppress_line(Report *report) {
    if (report) {
        Offset start = report->message.span.start;
        report_suppress_to(report,
                           source_line_end(sources_find(report->reporter->sources, start), start));
    }
}

void report_suppress_from(Report *report, Offset start) {
    if (report) {
        report->suppresses.start = start;
    }
}

static bool is_within(const Report *report, Span span) {
    return report->message.span.start >= span.start && report->message.span.start < span.end;
}

void reporter_note_play(Reporter *reporter, Span pattern, Span played_at) {
    for (size_t i = 0; i < reporter->reports.count; i++) {
        Report *report = reporter->reports.items[i];
        if (is_within(report, pattern) && report->call_count == 0) {
            report->calls[report->call_count++] = played_at;
        }
    }
}

void reporter_forget(Reporter *reporter, const Source *source) {
    Span whole = {source->start, source->start + (Offset)source->text.length + 1};
    size_t kept = 0;
    for (size_t i = 0; i < reporter->reports.count; i++) {
        Report *report = reporter->reports.items[i];
        if (!is_within(report, whole)) {
            reporter->reports.items[kept++] = report;
        } else if (report->severity == SCOREC_SEVERITY_ERROR) {
            reporter->error_count--;
        }
    }
    reporter->reports.count = kept;
}

static scorec_diagnostic *describe(const Reporter *reporter, scorec_severity severity,
                                   Message message) {
    scorec_diagnostic *diagnostic = ARENA_NEW(reporter->arena, scorec_diagnostic);
    const Source *source = sources_find(reporter->sources, message.span.start);
    *diagnostic =
        (scorec_diagnostic){.severity = severity, .message = message.text, .file = source->name};
    /* An empty span stands for its whole file. */
    if (message.span.end > message.span.start) {
        SourcePlace place = place_index_find(&source->places, message.span.start);
        Excerpt excerpt = source_excerpt(source, message.span, reporter->arena);
        diagnostic->line = place.line;
        diagnostic->column = place.column;
        diagnostic->excerpt = excerpt.text;
        diagnostic->caret_offset = excerpt.caret_offset;
        diagnostic->caret_width = excerpt.caret_width;
    }
    return diagnostic;
}

static void log_report(Reporter *reporter, Report *report, scorec_log *log) {
    for (size_t i = 0; i < report->call_count; i++) {
        report_note(report, report->calls[i], "in '%s', played here",
                    QUOTE(reporter, report->calls[i]));
    }
    const Source *source = sources_find(reporter->sources, report->message.span.start);
    for (int depth = 0; depth < MAX_CALL_NOTES && source->included_at.start; depth++) {
        report_note(report, source->included_at, "in a file included here");
        source = sources_find(reporter->sources, source->included_at.start);
    }
    scorec_diagnostic *first = describe(reporter, report->severity, report->message), *last = first;
    first->help = report->help;
    for (size_t i = 0; i < report->notes.count; i++) {
        scorec_diagnostic *note = describe(reporter, SCOREC_SEVERITY_NOTE, report->notes.items[i]);
        last->note = note;
        last = note;
    }
    log_add(log, first);
}

/* No two reports share both place and severity. */
static int compare_reports(const void *left, const void *right) {
    const Report *a = *(Report *const *)left, *b = *(Report *const *)right;
    if (a->message.span.start != b->message.span.start) {
        return a->message.span.start < b->message.span.start ? -1 : 1;
    }
    return (int)a->severity - (int)b->severity;
}

void reporter_flush(Reporter *reporter, bool is_strict, scorec_log *log) {
    if (reporter->reports.count == 0) {
        return;
    }
    qsort(reporter->reports.items, reporter->reports.count, sizeof(Report *), compare_reports);
    size_t counts[SCOREC_SEVERITY_NOTE + 1] = {0};
    bool has_more = false;
    for (size_t i = 0; i < reporter->reports.count; i++) {
        Report *report = reporter->reports.items[i];
        if (is_strict && report->severity == SCOREC_SEVERITY_WARNING) {
            report->severity = SCOREC_SEVERITY_ERROR;
        }
        bool is_noise =
            report->severity == SCOREC_SEVERITY_NOTE
                ? reporter->error_count > 0
                : report->is_secondary && is_suppressed(reporter, report->message.span.start);
        if (!is_noise && ++counts[report->severity] <= MAX_SHOWN) {
            log_report(reporter, report, log);
        }
        has_more = has_more || counts[report->severity] > MAX_SHOWN;
    }
    if (has_more) {
        log_say(log, SCOREC_SEVERITY_NOTE, reporter->sources->all.items[0]->name,
                "there are more: only the first %d are shown", MAX_SHOWN);
    }
}
