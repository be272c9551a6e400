/* The scores that `scorec check` finds, and what became of each. */
#ifndef CLI_CHECK_CASES_H
#define CLI_CHECK_CASES_H

#include "cli/terminal/diagnostics.h"

#define SNAPSHOT_EXTENSION ".snap"

typedef struct CheckCase {
    char *path;
    /* What is wrong apart from anything in the log, or NULL. A case that starts with a problem is
     * not run. */
    char *problem;
    const char *help;
    scorec_log *log;
    ExitStatus status;
    bool is_skipped, has_audio;
    bool is_unchanged; /* --update found its snapshot up to date */
    double seconds;
} CheckCase;

typedef struct CheckCases {
    CheckCase *items;
    size_t count, capacity;
} CheckCases;

typedef struct CheckTotals {
    size_t passed, failed, skipped;
    size_t unchanged; /* of those that passed */
} CheckTotals;

/* Those under each path in turn, by name, and each once. */
CheckCases check_cases_find(char *const *paths, size_t path_count);
CheckCase *check_cases_add(CheckCases *cases, const char *path);
CheckTotals check_cases_total(const CheckCases *cases);
void check_cases_free(CheckCases *cases);

/* `problem` is copied, and `help`, which may be NULL, is not. */
void check_case_fail(CheckCase *item, ExitStatus status, const char *problem, const char *help);
/* The log and the problem. */
void check_case_print(FILE *stream, const CheckCase *item);

/* Whether the name is that of a score or of a score's snapshot. */
bool check_takes_name(const char *path);

#endif
