#include <string.h>
#include <strings.h>

#include "cli/command.h"
#include "cli/terminal/did_you_mean.h"

static const char HELP[] = "List the built-in instruments and drums, or print one's definition.\n"
                           "\n"
                           "  scorec instruments\n"
                           "  scorec instruments piano > mine.sc    copy it, to change it\n"
                           "  scorec play -e 'use marimba c e g'    hear an instrument\n"
                           "  scorec play -e 'kick hat snare hat'   hear drums\n"
                           "\n"
                           "A score's own instrument wins over a built-in one of the same name.\n";

static void list(const char *heading, bool are_drums) {
    printf("%s%s%s\n", terminal_style(stdout, STYLE_BOLD), heading,
           terminal_style(stdout, STYLE_PLAIN));
    const scorec_instrument *instrument;
    for (size_t i = 0; (instrument = scorec_instrument_builtin(i)); i++) {
        if (instrument->is_drum == are_drums) {
            printf("  %-10s %s\n", instrument->name, instrument->summary);
        }
    }
}

static ExitStatus print_source(const char *name) {
    const char *suggestion = NULL;
    const scorec_instrument *instrument;
    for (size_t i = 0; (instrument = scorec_instrument_builtin(i)); i++) {
        if (strcasecmp(name, instrument->name) == 0) {
            const char *source = instrument->source;
            printf("%s%s", source, source[strlen(source) - 1] == '\n' ? "" : "\n");
            return STATUS_SUCCESS;
        }
        if (!suggestion && suggest_is_one_edit(name, instrument->name)) {
            suggestion = instrument->name;
        }
    }
    did_you_mean_report("instrument", name, suggestion, "'scorec instruments' lists them");
    return STATUS_USAGE;
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    (void)options;
    if (line->operand_count > 1) {
        return report_error(STATUS_USAGE, NULL, "this takes one name, and %zu are given",
                            line->operand_count);
    }
    if (line->operand_count == 1) {
        return print_source(line->operands[0]);
    }
    list("Instruments, as in 'use piano':", false);
    list("Drums, written where a note would be:", true);
    return STATUS_SUCCESS;
}

const Command INSTRUMENTS_COMMAND = {"instruments", HELP, 0, run};
