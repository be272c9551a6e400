#include <string.h>

#include "cli/command.h"
#include "cli/commands/input.h"
#include "cli/system/signals.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"
#include "cli/terminal/progress_bar.h"

static const char HELP[] =
    "Compare the samples of two scores or audio files, in any mix.\n"
    "\n"
    "  scorec diff old.sc new.sc         also say which notes or sounds changed\n"
    "  scorec diff old.aiff song.sc      at that file's rate, channels and depth\n"
    "  scorec diff a.wav b.flac --tolerance -90db -o difference.wav\n"
    "\n"
    "  --tolerance LEVEL   the peak difference that is allowed\n"
    "  -o FILE             write the second minus the first, as audio\n"
    "  --format NAME       its format, in place of the extension's\n"
    "  --soundfont FILE    play the scores with this SF2 or SF3 font\n"
    "  --strict            warnings are errors\n"
    "  -j N                threads; by default, the cores available\n"
    "  -q, --color WHEN    no progress; auto, always or never\n"
    "\n"
    "The exit status is 0 if the samples are the same and 1 if they differ. A\n"
    "different length, rate or number of channels always differs.\n";

static ExitStatus check_usage(const CommandLine *line) {
    const char *output = line->values[FLAG_OUTPUT];
    if (line->operand_count != 2) {
        return report_error(STATUS_USAGE, "as in 'scorec diff old.aiff song.sc'",
                            "'scorec diff' needs two files");
    }
    if (!input_check(line, true)) {
        return STATUS_USAGE;
    }
    if (output && strcmp(output, "-") == 0) {
        return report_error(STATUS_USAGE, "give -o a file",
                            "standard output is for the report, and cannot take the difference");
    }
    if (!output && line->values[FLAG_FORMAT]) {
        return report_error(STATUS_USAGE, "add -o FILE", "--format is for the difference signal");
    }
    return STATUS_SUCCESS;
}

static const char *operand_path(const CommandLine *line, size_t index) {
    return strcmp(line->operands[index], "-") == 0 ? "/dev/stdin" : line->operands[index];
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    if (check_usage(line) != STATUS_SUCCESS) {
        return STATUS_USAGE;
    }
    const char *old = operand_path(line, 0), *actual = operand_path(line, 1);
    const char *output = line->values[FLAG_OUTPUT];
    scorec_log *log = require_memory(scorec_log_new());
    ProgressBar bar;
    /* With nothing to tidy up, Ctrl-C may act at once, also while a pipe is being read. */
    progress_begin(&bar, output ? output : "/dev/null");
    scorec_options_set_progress(options, progress_update, &bar);
    scorec_status status = scorec_file_compare(old, actual, output, options, log);
    scorec_options_set_progress(options, NULL, NULL);
    progress_end(&bar);
    signals_end_if_pipe_closed(log);
    if (status == SCOREC_DIFFERENT) {
        escape_printable(stdout, old);
        fputs(" and ", stdout);
        escape_printable(stdout, actual);
        fputs(" differ\n", stdout);
    }
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(log, i)); i++) {
        report_diagnostic(found->severity == SCOREC_SEVERITY_DIFFERENCE ? stdout : stderr, found);
    }
    scorec_log_free(log);
    return status_of(status);
}

const Command DIFF_COMMAND = {"diff", HELP,
                              FLAG_BIT(FLAG_TOLERANCE) | FLAG_BIT(FLAG_OUTPUT) |
                                  FLAG_BIT(FLAG_FORMAT) | FLAG_BIT(FLAG_STRICT) |
                                  FLAG_BIT(FLAG_SOUNDFONT) | FLAG_BIT(FLAG_JOBS),
                              run};
