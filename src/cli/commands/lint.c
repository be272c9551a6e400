#include "cli/command.h"
#include "cli/commands/input.h"

static const char HELP[] =
    "Report the errors and warnings in scores, and write nothing.\n"
    "\n"
    "  scorec lint song.sc\n"
    "  scorec lint scores/*.sc --strict    fail on a warning too, as in CI\n"
    "  scorec lint - --json < song.sc      for an editor\n"
    "\n"
    "  -e TEXT        the score itself, in place of a file\n"
    "  --strict       warnings are errors\n"
    "  --json         diagnostics as JSON Lines, on standard error\n"
    "  --color WHEN   auto, always or never\n"
    "\n"
    "--rate, --channels, --bits, --peaks, --loudness, --seed, --quantize and\n"
    "--soundfont work as when rendering. The exit status is 1 if any score has an\n"
    "error.\n";

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    if (!input_check(line, true)) {
        return STATUS_USAGE;
    }
    ExitStatus status = STATUS_SUCCESS;
    for (size_t i = 0; i < input_count(line); i++) {
        scorec_score *score;
        status = status_worse(status, input_load(line, i, options, &score));
        scorec_score_free(score);
    }
    return status;
}

const Command LINT_COMMAND = {"lint", HELP, INPUT_FLAGS, run};
