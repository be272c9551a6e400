#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/check/junit.h"
#include "cli/check/runner.h"
#include "cli/command.h"
#include "cli/system/paths.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"
#include "cli/terminal/progress_bar.h"

static const char HELP[] =
    "Render scores, and compare each with the snapshot beside it, NAME.sc.snap.\n"
    "\n"
    "  scorec check scores/ --update     write the snapshots, to be committed\n"
    "  scorec check scores/              say which notes or sounds have changed\n"
    "  scorec check scores/ --junit report.xml --artifacts failed/\n"
    "\n"
    "  --update          write snapshots; nothing else does\n"
    "  --junit FILE      also write a report for CI\n"
    "  --artifacts DIR   keep the audio of each failure, as DIR/NAME.wav\n"
    "  --soundfont FILE  play the scores with this SF2 or SF3 font\n"
    "  --strict          warnings are errors\n"
    "  -j N              threads; by default, the cores available\n"
    "  -q                no progress, and no summary unless a score fails\n"
    "  --color WHEN      auto, always or never\n"
    "\n"
    "Folders are searched for .sc files, and those with no music are skipped. The\n"
    "exit status is 1 if a score differs or has an error, if a snapshot is missing\n"
    "or has lost its score, or if there is no score at all.\n";

static void print_cases(const CheckCases *cases) {
    for (size_t i = 0; i < cases->count; i++) {
        const CheckCase *item = &cases->items[i];
        if (item->status != STATUS_SUCCESS) {
            printf("%sFAIL%s ", terminal_style(stdout, STYLE_RED),
                   terminal_style(stdout, STYLE_PLAIN));
            escape_printable(stdout, item->path);
            putchar('\n');
        }
        check_case_print(stdout, item);
    }
}

static void print_summary(CheckTotals totals, const CommandLine *line) {
    if (totals.failed > 0 || !line->values[FLAG_QUIET]) {
        printf("%s%zu %s, ", terminal_style(stdout, totals.failed ? STYLE_RED : STYLE_GREEN),
               totals.passed - totals.unchanged, line->values[FLAG_UPDATE] ? "written" : "passed");
        if (totals.unchanged > 0) {
            printf("%zu unchanged, ", totals.unchanged);
        }
        printf("%zu failed%s\n", totals.failed, terminal_style(stdout, STYLE_PLAIN));
    }
}

static bool is_among(const char *name, char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* "NAME.wav", or "NAME-2.wav" and so on if a score in another folder has taken that. */
static char *artifact_name(const char *score, char *const *taken, size_t taken_count) {
    const char *stem = path_name(score);
    int length = (int)(path_extension(score) - stem);
    char *name = string_format("%.*s.wav", length, stem);
    for (size_t number = 2; is_among(name, taken, taken_count); number++) {
        free(name);
        name = string_format("%.*s-%zu.wav", length, stem, number);
    }
    return name;
}

static ExitStatus write_artifact(const char *source, const char *path, scorec_options *options) {
    ProgressBar bar;
    progress_begin(&bar, path);
    scorec_options_set_progress(options, progress_update, &bar);
    scorec_log *log = require_memory(scorec_log_new());
    scorec_score *score;
    /* Its warnings have been shown already. */
    scorec_status status = scorec_score_load(source, options, &score, NULL);
    if (status == SCOREC_OK) {
        status = scorec_score_write(score, path, options, NULL, log);
    }
    scorec_score_free(score);
    scorec_options_set_progress(options, NULL, NULL);
    progress_end(&bar);
    return report_outcome(status, log);
}

static ExitStatus write_artifacts(const CheckCases *cases, const CommandLine *line,
                                  scorec_options *options) {
    const char *folder = line->values[FLAG_ARTIFACTS];
    char **names = require_memory(calloc(cases->count + 1, sizeof *names));
    size_t count = 0;
    ExitStatus status = STATUS_SUCCESS;
    /* Audio that clips is worth keeping too. */
    scorec_options_set(options, SCOREC_OPTION_STRICT, NULL, NULL);
    for (size_t i = 0; i < cases->count && status == STATUS_SUCCESS; i++) {
        const CheckCase *item = &cases->items[i];
        if (item->status == STATUS_SUCCESS || !item->has_audio) {
            continue;
        }
        names[count] = artifact_name(item->path, names, count);
        char *path = path_join(folder, names[count++]);
        status = path_make_folder(folder, NULL);
        if (status == STATUS_SUCCESS) {
            status = write_artifact(item->path, path, options);
        }
        free(path);
    }
    while (count > 0) {
        free(names[--count]);
    }
    free(names);
    return status;
}

/* As when the file's name is forgotten: `--junit a.sc b.sc`. */
static bool would_replace_a_score(const char *junit, const CommandLine *line) {
    char *target = realpath(junit, NULL);
    bool would = check_takes_name(junit) || (target && check_takes_name(target));
    for (size_t i = 0; target && !would && i < line->operand_count; i++) {
        char *operand = realpath(line->operands[i], NULL);
        would = operand && strcmp(operand, target) == 0;
        free(operand);
    }
    free(target);
    return would;
}

static ExitStatus check_usage(const CommandLine *line) {
    const char *junit = line->values[FLAG_JUNIT];
    if (line->operand_count == 0) {
        return report_error(STATUS_USAGE, "'scorec check .' searches this folder",
                            "'scorec check' needs a score or a folder");
    }
    if (is_among("-", line->operands, line->operand_count)) {
        return report_error(STATUS_USAGE, "give the score's file",
                            "standard input has no snapshot beside it");
    }
    if (junit && (strcmp(junit, "-") == 0 || would_replace_a_score(junit, line))) {
        return report_error(STATUS_USAGE, "give it a file of its own, as in --junit report.xml",
                            "--junit cannot write its report to '%s'", junit);
    }
    return STATUS_SUCCESS;
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    ExitStatus status = check_usage(line);
    if (status != STATUS_SUCCESS) {
        return status;
    }
    CheckCases cases = check_cases_find(line->operands, line->operand_count);
    check_run(&cases, line);
    if (check_cases_total(&cases).skipped == cases.count) {
        check_case_fail(check_cases_add(&cases, line->operands[0]), STATUS_FAULT,
                        "found no score to check", "a score is a .sc file with music in it");
    }
    print_cases(&cases);
    print_summary(check_cases_total(&cases), line);
    for (size_t i = 0; i < cases.count; i++) {
        status = status_worse(status, cases.items[i].status);
    }
    if (line->values[FLAG_ARTIFACTS]) {
        status = status_worse(status, write_artifacts(&cases, line, options));
    }
    if (line->values[FLAG_JUNIT]) {
        status = status_worse(status, junit_write(&cases, line->values[FLAG_JUNIT]));
    }
    check_cases_free(&cases);
    return status;
}

const Command CHECK_COMMAND = {"check", HELP,
                               FLAG_BIT(FLAG_UPDATE) | FLAG_BIT(FLAG_JUNIT) |
                                   FLAG_BIT(FLAG_ARTIFACTS) | FLAG_BIT(FLAG_STRICT) |
                                   FLAG_BIT(FLAG_SOUNDFONT) | FLAG_BIT(FLAG_JOBS),
                               run};
