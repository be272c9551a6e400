#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/system/heap.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/did_you_mean.h"

static const Command *const SUBCOMMANDS[] = {&EVENTS_COMMAND,      &INFO_COMMAND, &LINT_COMMAND,
                                             &INSTRUMENTS_COMMAND, &PLAY_COMMAND, &CHECK_COMMAND,
                                             &DIFF_COMMAND,        NULL};

/* What a word that is no file was probably meant to be, or NULL. */
static const char *intended_command(const char *word) {
    const char *intended = strcmp(word, "help") == 0      ? "--help"
                           : strcmp(word, "version") == 0 ? "--version"
                                                          : NULL;
    for (const Command *const *command = SUBCOMMANDS; *command; command++) {
        if (suggest_is_one_edit(word, (*command)->name)) {
            intended = (*command)->name;
        }
    }
    return intended && access(word, F_OK) != 0 ? intended : NULL;
}

/* Takes a subcommand's name from the operands. NULL, with the reason printed, if it is misspelt. */
static const Command *take_command(CommandLine *line) {
    const char *word = line->operand_count ? line->operands[0] : "";
    for (const Command *const *command = SUBCOMMANDS; *command; command++) {
        if (strcmp(word, (*command)->name) == 0) {
            line->operands++;
            line->operand_count--;
            return *command;
        }
    }
    const char *intended = intended_command(word);
    if (intended) {
        did_you_mean_report("command", word, intended, NULL);
    }
    return intended ? NULL : &RENDER_COMMAND;
}

/* The library passes over a value that it does not know. */
static void warn_of_unknown_cpu(void) {
    const char *cap = getenv("SCOREC_CPU");
    if (cap && *cap && strcasecmp(cap, "baseline") != 0 && strcasecmp(cap, "avx2") != 0 &&
        strcasecmp(cap, "avx512") != 0) {
        report_diagnostic(
            stderr,
            &(scorec_diagnostic){.severity = SCOREC_SEVERITY_WARNING,
                                 .message = "SCOREC_CPU names no instruction set, so it is ignored",
                                 .help = "set it to 'baseline', 'avx2' or 'avx512'"});
    }
}

static ExitStatus run_command(const Command *command, const CommandLine *line) {
    warn_of_unknown_cpu();
    if (line->values[FLAG_HELP]) {
        fputs(command->help, stdout);
        return STATUS_SUCCESS;
    }
    if (line->values[FLAG_VERSION]) {
        printf("scorec %s (%s)\n", scorec_version(), scorec_instruction_set());
        return STATUS_SUCCESS;
    }
    char *title = string_format("scorec%s%s", *command->name ? " " : "", command->name);
    bool fits = command_line_fits_command(line, title, command->flags | COMMON_FLAGS);
    free(title);
    scorec_options *options = fits ? command_line_options(line) : NULL;
    ExitStatus status = options ? command->run(line, options) : STATUS_USAGE;
    scorec_options_free(options);
    return status;
}

int main(int argc, char **argv) {
    heap_use_huge_pages();
    /* Whole lines, so that parallel runs into one log do not mix within a line. */
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    /* A file size limit is then an ordinary failed write. */
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        fputs(RENDER_COMMAND.help, stderr);
        return STATUS_USAGE;
    }
    CommandLine line;
    const Command *command =
        command_line_parse(&line, argc - 1, argv + 1) ? take_command(&line) : NULL;
    ExitStatus status = command ? run_command(command, &line) : STATUS_USAGE;
    command_line_free(&line);
    int error = fflush(stdout) != 0 ? errno : ferror(stdout) ? EIO : 0;
    return (int)(error ? report_file_error(NULL, "write the output", error) : status);
}
