#include "compile/refusals.h"

void report_too_many_steps(Reporter *reporter, Span span, bool are_notes) {
    reporter_error(reporter, span,
                   "with repeats played, the score passes the limit of 10 million %s",
                   are_notes ? "notes" : "statements");
}

void report_inexact_position(Reporter *reporter, Span span) {
    report_help(reporter_error(reporter, span,
                               "the position here is too fine or too large to hold exactly"),
                "use lengths and tuplets with simpler fractions");
}
