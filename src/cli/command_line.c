/* For sched_getaffinity, and on macOS for _SC_NPROCESSORS_ONLN. */
#define _GNU_SOURCE      /* NOLINT(bugprone-reserved-identifier) */
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "cli/command_line.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/system/xalloc.h"
#include "cli/terminal/diagnostics.h"
#include "cli/terminal/did_you_mean.h"

enum {
    NO_OPTION = -1,
    MAX_DEFAULT_THREADS = 1024
};

/* Whether a flag has a value, and what giving it again does. */
typedef enum FlagKind {
    KIND_SWITCH,
    KIND_SETTING, /* the last one wins */
    KIND_LIST,    /* they add up */
    KIND_SINGLE   /* it is an error */
} FlagKind;

typedef struct FlagRule {
    const char *name, *alias;
    FlagKind kind;
    int option; /* the scorec_option that it sets, or NO_OPTION */
} FlagRule;

static const FlagRule RULES[FLAG_COUNT] = {
    [FLAG_OUTPUT] = {"-o", NULL, KIND_SINGLE, NO_OPTION},
    [FLAG_EVAL] = {"-e", NULL, KIND_SINGLE, NO_OPTION},
    [FLAG_FORMAT] = {"--format", NULL, KIND_SETTING, SCOREC_OPTION_FORMAT},
    [FLAG_QUALITY] = {"--quality", NULL, KIND_SETTING, SCOREC_OPTION_QUALITY},
    [FLAG_RATE] = {"--rate", NULL, KIND_SETTING, SCOREC_OPTION_RATE},
    [FLAG_CHANNELS] = {"--channels", NULL, KIND_SETTING, SCOREC_OPTION_CHANNELS},
    [FLAG_BITS] = {"--bits", NULL, KIND_SETTING, SCOREC_OPTION_BITS},
    [FLAG_PEAKS] = {"--peaks", NULL, KIND_SETTING, SCOREC_OPTION_PEAKS},
    [FLAG_LOUDNESS] = {"--loudness", NULL, KIND_SETTING, SCOREC_OPTION_LOUDNESS},
    [FLAG_SEED] = {"--seed", NULL, KIND_SETTING, SCOREC_OPTION_SEED},
    [FLAG_QUANTIZE] = {"--quantize", NULL, KIND_SETTING, SCOREC_OPTION_QUANTIZE},
    [FLAG_SOUNDFONT] = {"--soundfont", NULL, KIND_SINGLE, SCOREC_OPTION_SOUNDFONT},
    [FLAG_PATTERN] = {"--pattern", NULL, KIND_LIST, NO_OPTION},
    [FLAG_FROM] = {"--from", NULL, KIND_SETTING, SCOREC_OPTION_FROM},
    [FLAG_TO] = {"--to", NULL, KIND_SETTING, SCOREC_OPTION_TO},
    [FLAG_SOLO] = {"--solo", NULL, KIND_LIST, SCOREC_OPTION_SOLO},
    [FLAG_MUTE] = {"--mute", NULL, KIND_LIST, SCOREC_OPTION_MUTE},
    [FLAG_STEMS] = {"--stems", NULL, KIND_SINGLE, NO_OPTION},
    [FLAG_DEPFILE] = {"--depfile", NULL, KIND_SINGLE, NO_OPTION},
    [FLAG_JOBS] = {"-j", NULL, KIND_SETTING, SCOREC_OPTION_THREADS},
    [FLAG_STRICT] = {"--strict", NULL, KIND_SWITCH, SCOREC_OPTION_STRICT},
    [FLAG_WATCH] = {"--watch", NULL, KIND_SWITCH, NO_OPTION},
    [FLAG_LOOP] = {"--loop", NULL, KIND_SWITCH, SCOREC_OPTION_LOOP},
    [FLAG_UPDATE] = {"--update", NULL, KIND_SWITCH, NO_OPTION},
    [FLAG_JUNIT] = {"--junit", NULL, KIND_SINGLE, NO_OPTION},
    [FLAG_ARTIFACTS] = {"--artifacts", NULL, KIND_SINGLE, NO_OPTION},
    [FLAG_TOLERANCE] = {"--tolerance", NULL, KIND_SETTING, SCOREC_OPTION_TOLERANCE},
    [FLAG_JSON] = {"--json", NULL, KIND_SWITCH, NO_OPTION},
    [FLAG_COLOR] = {"--color", NULL, KIND_SETTING, NO_OPTION},
    [FLAG_QUIET] = {"-q", NULL, KIND_SWITCH, NO_OPTION},
    [FLAG_HELP] = {"--help", "-h", KIND_SWITCH, NO_OPTION},
    [FLAG_VERSION] = {"--version", NULL, KIND_SWITCH, NO_OPTION},
};

/* What other programs call the flags that have only a letter here. */
static const struct {
    const char *name;
    Flag flag;
} ALIASES_ELSEWHERE[] = {{"--output", FLAG_OUTPUT}, {"--out", FLAG_OUTPUT},
                         {"--eval", FLAG_EVAL},     {"--jobs", FLAG_JOBS},
                         {"--threads", FLAG_JOBS},  {"--quiet", FLAG_QUIET}};

/* Whether `word` is `name`, perhaps with a value attached as in `--rate=8000`, `-j=4` or `-j4`. */
static bool matches(const char *word, const char *name, FlagKind kind, const char **attached) {
    if (!name || strncmp(word, name, strlen(name)) != 0) {
        return false;
    }
    const char *rest = word + strlen(name);
    bool is_long = name[1] == '-';
    *attached = *rest ? rest + (*rest == '=') : NULL;
    return !*rest || (is_long ? *rest == '=' : kind != KIND_SWITCH);
}

/* FLAG_COUNT if there is none. */
static Flag find_flag(const char *word, const char **attached) {
    Flag flag = 0;
    while (flag < FLAG_COUNT && !matches(word, RULES[flag].name, RULES[flag].kind, attached) &&
           !matches(word, RULES[flag].alias, RULES[flag].kind, attached)) {
        flag++;
    }
    return flag;
}

static void report_unknown_flag(const char *word) {
    char *name = string_format("%.*s", (int)strcspn(word, "="), word);
    const char *suggestion = NULL;
    for (size_t i = 0; i < sizeof ALIASES_ELSEWHERE / sizeof *ALIASES_ELSEWHERE; i++) {
        if (suggest_is_one_edit(name, ALIASES_ELSEWHERE[i].name)) {
            suggestion = RULES[ALIASES_ELSEWHERE[i].flag].name;
        }
    }
    for (Flag flag = 0; flag < FLAG_COUNT && !suggestion; flag++) {
        if (RULES[flag].name[1] == '-' && suggest_is_one_edit(name, RULES[flag].name)) {
            suggestion = RULES[flag].name;
        }
    }
    did_you_mean_report("option", name, suggestion, "'scorec --help' lists the options");
    free(name);
}

static bool store_value(CommandLine *line, Flag flag, const char *value) {
    const FlagRule *rule = &RULES[flag];
    char *earlier = line->values[flag];
    if (earlier && rule->kind == KIND_SINGLE) {
        report_error(STATUS_USAGE, NULL, "%s is given twice", rule->name);
        return false;
    }
    line->values[flag] = earlier && rule->kind == KIND_LIST ? string_format("%s,%s", earlier, value)
                                                            : string_format("%s", value);
    free(earlier);
    return true;
}

/* In `-o --strict` the file's name was forgotten, while `-90db` and `-` are values. */
static bool is_flag(const char *word) {
    const char *attached = NULL;
    return find_flag(word, &attached) != FLAG_COUNT && (!attached || word[1] == '-');
}

/* Takes the flag at `words[*at]`, and moves past it and its value. */
static bool take_flag(CommandLine *line, int count, char **words, int *at) {
    const char *word = words[(*at)++], *value = NULL;
    Flag flag = find_flag(word, &value);
    if (flag == FLAG_COUNT) {
        report_unknown_flag(word);
        return false;
    }
    const FlagRule *rule = &RULES[flag];
    if (rule->kind == KIND_SWITCH) {
        if (value) {
            report_error(STATUS_USAGE, NULL, "%s takes no value", rule->name);
        }
        return !value && store_value(line, flag, "on");
    }
    if (!value && *at < count && !is_flag(words[*at])) {
        value = words[(*at)++];
    }
    if (!value || (!*value && flag != FLAG_EVAL)) {
        report_error(STATUS_USAGE, NULL, "%s needs a value", rule->name);
        return false;
    }
    if ((flag == FLAG_STEMS || flag == FLAG_ARTIFACTS) && strcmp(value, "-") == 0) {
        report_error(STATUS_USAGE, NULL, "%s needs a folder, not standard output", rule->name);
        return false;
    }
    return store_value(line, flag, value);
}

static bool configure_reports(const CommandLine *line) {
    static const char *const names[] = {
        [COLOR_AUTO] = "auto", [COLOR_ALWAYS] = "always", [COLOR_NEVER] = "never"};
    const char *name = line->values[FLAG_COLOR] ? line->values[FLAG_COLOR] : "auto";
    if (line->values[FLAG_QUIET]) {
        report_be_quiet();
    }
    for (ColorChoice color = COLOR_AUTO; color <= COLOR_NEVER; color++) {
        if (strcmp(name, names[color]) == 0) {
            report_configure(line->values[FLAG_JSON], color);
            return true;
        }
    }
    report_error(STATUS_USAGE, "give auto, always or never", "--color cannot be '%s'", name);
    return false;
}

bool command_line_parse(CommandLine *line, int count, char **words) {
    *line = (CommandLine){.operands = words};
    /* A fault ahead of this flag is reported as JSON too. */
    for (int at = 0; at < count && strcmp(words[at], "--") != 0; at++) {
        if (strcmp(words[at], RULES[FLAG_JSON].name) == 0) {
            report_configure(true, COLOR_AUTO);
        }
    }
    bool has_flags = true;
    for (int at = 0; at < count;) {
        if (!has_flags || words[at][0] != '-' || !words[at][1]) {
            words[line->operand_count++] = words[at++];
        } else if (strcmp(words[at], "--") == 0) {
            has_flags = false;
            at++;
        } else if (!take_flag(line, count, words, &at)) {
            return false;
        }
    }
    return configure_reports(line);
}

void command_line_free(CommandLine *line) {
    for (Flag flag = 0; flag < FLAG_COUNT; flag++) {
        free(line->values[flag]);
    }
}

bool command_line_fits_command(const CommandLine *line, const char *command, FlagSet allowed) {
    for (Flag flag = 0; flag < FLAG_COUNT; flag++) {
        if (line->values[flag] && !(allowed & FLAG_BIT(flag))) {
            char *help = string_format("'%s --help' lists its options", command);
            report_error(STATUS_USAGE, help, "'%s' does not take %s", command, RULES[flag].name);
            free(help);
            return false;
        }
    }
    return true;
}

static uint32_t available_cores(void) {
    long count = 0;
#ifdef CPU_COUNT
    cpu_set_t allowed;
    count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 0;
#endif
    count = count ? count : sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > MAX_DEFAULT_THREADS ? MAX_DEFAULT_THREADS : (uint32_t)count;
}

uint32_t command_line_threads(const CommandLine *line) {
    const char *given = line->values[FLAG_JOBS];
    return given ? (uint32_t)strtoul(given, NULL, 10) : available_cores();
}

scorec_options *command_line_options(const CommandLine *line) {
    scorec_options *options = require_memory(scorec_options_new());
    scorec_log *log = require_memory(scorec_log_new());
    char cores[16];
    snprintf(cores, sizeof cores, "%u", available_cores());
    scorec_status status = scorec_options_set(options, SCOREC_OPTION_THREADS, cores, log);
    for (Flag flag = 0; flag < FLAG_COUNT && status == SCOREC_OK; flag++) {
        if (line->values[flag] && RULES[flag].option != NO_OPTION) {
            status = scorec_options_set(options, (scorec_option)RULES[flag].option,
                                        line->values[flag], log);
        }
    }
    if (report_outcome(status, log) != STATUS_SUCCESS) {
        scorec_options_free(options);
        return NULL;
    }
    return options;
}
