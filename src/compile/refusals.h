/* Errors that more than one pass can find. */
#ifndef COMPILE_REFUSALS_H
#define COMPILE_REFUSALS_H

#include "source/reporter.h"

void report_too_many_steps(Reporter *reporter, Span span, bool are_notes);
/* The position after this step overflows a Fraction. */
void report_inexact_position(Reporter *reporter, Span span);

#endif
