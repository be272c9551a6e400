/* Gathers the diagnostics of one compilation, so that they reach the log in the order of the text,
 * once each, and without the errors that only follow from others. */
#ifndef SOURCE_REPORTER_H
#define SOURCE_REPORTER_H

#include "base/log.h"
#include "source/source.h"

enum {
    REPORTER_MAX_ERRORS = 100,
    REPORTER_MAX_SUPPRESSED = 1000
};

/* Where the pattern being played was called from, and so on outwards. */
typedef struct CallStack {
    Span played_at;
    const struct CallStack *outer;
} CallStack;

typedef struct Report Report;

typedef struct Reporter {
    Arena *arena;
    const Sources *sources;
    const CallStack *calls; /* becomes the notes of each new report */
    VECTOR(Report *) reports;
    size_t error_count, warning_count, note_count;
    size_t suppressed_count; /* of secondary errors that were dropped */
} Reporter;

typedef enum ReportKind {
    REPORT_ERROR,
    REPORT_SECONDARY_ERROR, /* left out if it may only follow from another */
    REPORT_WARNING,
    REPORT_NOTE /* a doubt that --strict lets pass */
} ReportKind;

/* NULL if the report is dropped. The functions that add to a report accept that. */
Report *reporter_add(Reporter *reporter, ReportKind kind, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);

#define reporter_error(reporter, ...) reporter_add(reporter, REPORT_ERROR, __VA_ARGS__)
#define reporter_secondary_error(reporter, ...)                                                    \
    reporter_add(reporter, REPORT_SECONDARY_ERROR, __VA_ARGS__)
#define reporter_warning(reporter, ...) reporter_add(reporter, REPORT_WARNING, __VA_ARGS__)
#define reporter_note(reporter, ...) reporter_add(reporter, REPORT_NOTE, __VA_ARGS__)

/* Replaces any earlier help. */
void report_help(Report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void report_note(Report *report, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
/* Suppresses secondary errors from its place up to `end`, or to the end of its line. */
void report_suppress_to(Report *report, Offset end);
void report_suppress_line(Report *report);
/* Then also those from an earlier place, whose own reports must suppress nothing. */
void report_suppress_from(Report *report, Offset start);

/* Adds a note to the reports within a pattern's text that do not yet say where it was played. */
void reporter_note_play(Reporter *reporter, Span pattern, Span played_at);
/* Drops every report within a text, in favour of a better one. */
void reporter_forget(Reporter *reporter, const Source *source);
/* Whether there are so many errors that it is no use reading on. */
static inline bool reporter_is_full(const Reporter *reporter) {
    return reporter->error_count >= REPORTER_MAX_ERRORS ||
           reporter->suppressed_count >= REPORTER_MAX_SUPPRESSED;
}
/* If strict, warnings are logged as errors. Notes wait until there are no errors. */
void reporter_flush(Reporter *reporter, bool is_strict, scorec_log *log);

static inline Quote reporter_quote(const Reporter *reporter, Span span) {
    return sources_quote(reporter->sources, span);
}

#define QUOTE(reporter, span) (reporter_quote(reporter, span).text)

#endif
