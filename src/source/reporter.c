#include "source/reporter.h"

#include <stdlib.h>

enum {
    MAX_SHOWN = 20, /* errors, and warnings too */
    MAX_ERRORS = 100,
    MAX_EXCUSED = 1000,
    MAX_TRAIL_NOTES = 3
};

typedef struct Remark {
    Span span;
    const char *text;
} Remark;

struct Report {
    Reporter *reporter;
    scorec_severity severity;
    Remark remark;
    const char *help;
    VECTOR(Remark) notes;
    Span trail[MAX_TRAIL_NOTES];
    size_t trail_length;
    bool is_doubt;
    Span explains;
};

PRINTF_LIKE(2, 0)
static const char *format_text(Arena *arena, const char *format, va_list arguments) {
    Text text = {.arena = arena};
    text_vprintf(&text, format, arguments);
    return text_string(&text);
}

static bool is_explained(const Reporter *reporter, Offset offset) {
    for (size_t i = 0; i < reporter->reports.count; i++) {
        const Report *other = reporter->reports.items[i];
        if (offset != other->remark.span.start && offset >= other->explains.start &&
            offset < other->explains.end) {
            return true;
        }
    }
    return false;
}

static bool is_wanted(const Reporter *reporter, scorec_severity severity, Span span) {
    if (severity == SCOREC_SEVERITY_ERROR ? reporter->error_count >= MAX_ERRORS
                                          : reporter->warning_count > MAX_SHOWN) {
        return false;
    }
    for (size_t i = 0; i < reporter->reports.count; i++) {
        const Report *other = reporter->reports.items[i];
        if (other->remark.span.start == span.start && other->severity == severity) {
            return false;
        }
    }
    return true;
}

Report *reporter_add(Reporter *reporter, ReportKind kind, Span span, const char *format, ...) {
    scorec_severity severity =
        kind == REPORT_WARNING ? SCOREC_SEVERITY_WARNING : SCOREC_SEVERITY_ERROR;
    if (kind == REPORT_DOUBT && is_explained(reporter, span.start)) {
        reporter->excused_count++;
        return NULL;
    }
    if (!is_wanted(reporter, severity, span)) {
        return NULL;
    }
    Report *report = ARENA_NEW(reporter->arena, Report);
    *report =
        (Report){.reporter = reporter, .severity = severity, .is_doubt = kind == REPORT_DOUBT};
    va_list arguments;
    va_start(arguments, format);
    report->remark = (Remark){span, format_text(reporter->arena, format, arguments)};
    va_end(arguments);
    for (const Trail *trail = reporter->trail; trail && report->trail_length < MAX_TRAIL_NOTES;
         trail = trail->outer) {
        report->trail[report->trail_length++] = trail->played_at;
    }
    VECTOR_PUSH(reporter->arena, &reporter->reports, report);
    ++*(kind == REPORT_WARNING ? &reporter->warning_count : &reporter->error_count);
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
        VECTOR_PUSH(report->reporter->arena, &report->notes, (Remark){span, text});
    }
}

void report_explains_to(Report *report, Offset end) {
    if (report) {
        report->explains = (Span){report->remark.span.start, end};
    }
}

void report_explains_line(Report *report) {
    if (report) {
        Offset start = report->remark.span.start;
        report_explains_to(report,
                           source_line_end(sources_find(report->reporter->sources, start), start));
    }
}

void report_explains_from(Report *report, Offset start) {
    if (report) {
        report->explains.start = start;
    }
}

static bool is_within(const Report *report, Span span) {
    return report->remark.span.start >= span.start && report->remark.span.start < span.end;
}

void reporter_note_play(Reporter *reporter, Span pattern, Span played_at) {
    for (size_t i = 0; i < reporter->reports.count; i++) {
        Report *report = reporter->reports.items[i];
        if (is_within(report, pattern) && report->trail_length == 0) {
            report->trail[report->trail_length++] = played_at;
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

bool reporter_is_full(const Reporter *reporter) {
    return reporter->error_count >= MAX_ERRORS || reporter->excused_count >= MAX_EXCUSED;
}

static scorec_diagnostic *describe(const Reporter *reporter, scorec_severity severity,
                                   Remark remark) {
    scorec_diagnostic *diagnostic = ARENA_NEW(reporter->arena, scorec_diagnostic);
    const Source *source = sources_find(reporter->sources, remark.span.start);
    *diagnostic =
        (scorec_diagnostic){.severity = severity, .message = remark.text, .file = source->name};
    /* An empty span stands for its whole file. */
    if (remark.span.end > remark.span.start) {
        SourcePlace place = source_place(source, remark.span.start);
        Excerpt excerpt = source_excerpt(source, remark.span, reporter->arena);
        diagnostic->line = place.line;
        diagnostic->column = place.column;
        diagnostic->excerpt = excerpt.text;
        diagnostic->caret_offset = excerpt.caret_offset;
        diagnostic->caret_width = excerpt.caret_width;
    }
    return diagnostic;
}

static void log_report(Reporter *reporter, Report *report, scorec_log *log) {
    for (size_t i = 0; i < report->trail_length; i++) {
        report_note(report, report->trail[i], "in '%s', played here",
                    QUOTE(reporter, report->trail[i]));
    }
    const Source *source = sources_find(reporter->sources, report->remark.span.start);
    for (int depth = 0; depth < MAX_TRAIL_NOTES && source->included_at.start; depth++) {
        report_note(report, source->included_at, "in a file included here");
        source = sources_find(reporter->sources, source->included_at.start);
    }
    scorec_diagnostic *first = describe(reporter, report->severity, report->remark), *last = first;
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
    if (a->remark.span.start != b->remark.span.start) {
        return a->remark.span.start < b->remark.span.start ? -1 : 1;
    }
    return (int)a->severity - (int)b->severity;
}

void reporter_flush(Reporter *reporter, bool is_strict, scorec_log *log) {
    if (reporter->reports.count == 0) {
        return;
    }
    qsort(reporter->reports.items, reporter->reports.count, sizeof(Report *), compare_reports);
    size_t errors = 0, warnings = 0;
    for (size_t i = 0; i < reporter->reports.count; i++) {
        Report *report = reporter->reports.items[i];
        report->severity = is_strict ? SCOREC_SEVERITY_ERROR : report->severity;
        size_t *count = report->severity == SCOREC_SEVERITY_ERROR ? &errors : &warnings;
        bool is_noise = report->is_doubt && is_explained(reporter, report->remark.span.start);
        if (!is_noise && ++*count <= MAX_SHOWN) {
            log_report(reporter, report, log);
        }
    }
    if (errors > MAX_SHOWN || warnings > MAX_SHOWN) {
        log_say(log, SCOREC_SEVERITY_NOTE, reporter->sources->all.items[0]->name,
                "there are more: only the first %d are shown", MAX_SHOWN);
    }
}
