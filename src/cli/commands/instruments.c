#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "cli/command.h"
#include "cli/terminal/did_you_mean.h"

enum {
    NAME_COLUMNS = 4
};

static const char HELP[] = "List the built-in instruments and drums, or print one's definition.\n"
                           "\n"
                           "  scorec instruments\n"
                           "  scorec instruments piano > mine.sc        copy it, to change it\n"
                           "  scorec instruments --soundfont default    list a font's presets\n"
                           "  scorec play -e 'use marimba c e g'        hear an instrument\n"
                           "  scorec play -e 'kick hat snare hat'       hear drums\n"
                           "\n"
                           "A score's own instrument wins over a built-in one of the same name.\n";

static void print_heading(const char *heading) {
    printf("%s%s%s\n", terminal_style(stdout, STYLE_BOLD), heading,
           terminal_style(stdout, STYLE_PLAIN));
}

static void list(const char *heading, bool are_drums) {
    print_heading(heading);
    const scorec_instrument *instrument;
    for (size_t i = 0; (instrument = scorec_instrument_builtin(i)); i++) {
        if (instrument->is_drum == are_drums && !instrument->base) {
            printf("  %-10s %s\n", instrument->name, instrument->summary);
        }
    }
}

/* These are many, so they get their names alone. */
static void list_derived(const char *heading, bool are_drums) {
    print_heading(heading);
    const scorec_instrument *instrument;
    size_t count = 0;
    int padding = 0;
    for (size_t i = 0; (instrument = scorec_instrument_builtin(i)); i++) {
        if (instrument->is_drum == are_drums && instrument->base) {
            bool starts_row = count % NAME_COLUMNS == 0;
            printf("%s%*s  %s", starts_row && count ? "\n" : "", starts_row ? 0 : padding, "",
                   instrument->name);
            padding = (int)strlen("overdriven_guitar") - (int)strlen(instrument->name);
            count++;
        }
    }
    printf("\n");
}

static ExitStatus list_presets(const char *name, const scorec_options *options) {
    scorec_log *log = scorec_log_new();
    scorec_font *font;
    scorec_status status = scorec_font_load(name, options, &font, log);
    if (font) {
        print_heading("bank  program  name");
        const scorec_preset *preset;
        for (size_t i = 0; (preset = scorec_font_preset(font, i)); i++) {
            printf("%4" PRIu32 "  %7" PRIu32 "  %s\n", preset->bank, preset->program, preset->name);
        }
    }
    scorec_font_free(font);
    return report_outcome(status, log);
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
    const char *font = line->values[FLAG_SOUNDFONT];
    if (font && line->operand_count) {
        return report_error(STATUS_USAGE, "leave out the name, or --soundfont",
                            "--soundfont lists all of a font's presets, so it takes no name");
    }
    if (font) {
        return list_presets(font, options);
    }
    if (line->operand_count > 1) {
        return report_error(STATUS_USAGE, NULL, "this takes one name, and %zu are given",
                            line->operand_count);
    }
    if (line->operand_count == 1) {
        return print_source(line->operands[0]);
    }
    list("Instruments, as in 'use piano':", false);
    list("Drums, written where a note would be:", true);
    list_derived("The other General MIDI instruments, made from those above:", false);
    list_derived("The other General MIDI drums:", true);
    return STATUS_SUCCESS;
}

const Command INSTRUMENTS_COMMAND = {"instruments", HELP, FLAG_BIT(FLAG_SOUNDFONT), run};
