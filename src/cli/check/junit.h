/* The outcome of `scorec check` as JUnit XML, which CI services display. */
#ifndef CLI_CHECK_JUNIT_H
#define CLI_CHECK_JUNIT_H

#include "cli/check/cases.h"

/* A failure is printed. Colour is off from here on. */
ExitStatus junit_write(const CheckCases *cases, const char *path);

#endif
