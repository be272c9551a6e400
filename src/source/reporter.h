/* Gathers the diagnostics of one compilation, so that they reach the log in the order of the text,
 * once each, and without the errors that only follow from others. */
#ifndef SOURCE_REPORTER_H
#define SOURCE_REPORTER_H

#include "base/log.h"
#include "source/source.h"

/* Where the pattern being played was called from, and so on outwards. */
typedef struct Trail {
    Span played_at;
    const struct Trail *outer;
} Trail;

typedef struct Report Report;

typedef struct Reporter {
    Arena *arena;
    const Sources *sources;
    const Trail *trail; /* becomes the notes of each new report */
    VECTOR(Report *) reports;
    size_t error_count, warning_count;
    size_t excused_count; /* of doubts that were dropped */
} Reporter;

/* Each returns NULL if the report is dropped. The functions that add to a report accept that. */
Report *reporter_error(Reporter *reporter, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
Report *reporter_warning(Reporter *reporter, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
/* An error that is left out if another one explains it. */
Report *reporter_doubt(Reporter *reporter, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

/* Replaces any earlier help. */
void report_help(Report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void report_note(Report *report, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
/* The report explains the doubts from its place up to `end`, or to the end of its line. */
void report_explains_to(Report *report, Offset end);
void report_explains_line(Report *report);
/* Then also those from an earlier place, whose own reports must explain nothing. */
void report_explains_from(Report *report, Offset start);

/* Adds a note to the reports within a pattern's text that do not yet say where it was played. */
void reporter_note_play(Reporter *reporter, Span pattern, Span played_at);
/* Drops every report within a text, in favour of a better one. */
void reporter_forget(Reporter *reporter, const Source *source);
/* Whether there are so many errors that it is no use reading on. */
bool reporter_is_full(const Reporter *reporter);
void reporter_flush(Reporter *reporter, scorec_log *log);

static inline Quote reporter_quote(const Reporter *reporter, Span span) {
    return sources_quote(reporter->sources, span);
}

#define QUOTE(reporter, span) (reporter_quote(reporter, span).text)

#endif
