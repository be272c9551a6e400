#include <inttypes.h>

#include "cli/command.h"
#include "cli/commands/input.h"
#include "cli/terminal/escape.h"

static const char HELP[] =
    "Print a score's length, loop, voices, patterns and inputs, without rendering.\n"
    "\n"
    "  scorec info song.sc\n"
    "  scorec info theme.sc --json | jq .loop_start_seconds\n"
    "  scorec info effects.sc --pattern coin\n"
    "\n"
    "  --json          one object, with null for what does not apply\n"
    "  --pattern P     that pattern alone\n"
    "  --format NAME   as it would be written: opus has a default rate of its own\n"
    "\n"
    "-e, --rate, --channels, --bits, --peaks, --loudness, --seed, --quantize,\n"
    "--soundfont and --strict work as when rendering.\n";

/* As text, each fact has a line, and one that does not apply is left out. */
typedef struct FactSheet {
    bool is_json, is_started;
} FactSheet;

/* Prints the key, and returns whether a value should follow. */
static bool begin_fact(FactSheet *sheet, const char *key, bool applies) {
    if (sheet->is_json) {
        printf("%s\"%s\":%s", sheet->is_started ? "," : "{", key, applies ? "" : "null");
    } else if (applies) {
        printf("%s%-19s ", sheet->is_started ? "\n" : "", key);
    }
    sheet->is_started |= sheet->is_json || applies;
    return applies;
}

static void print_text(FactSheet *sheet, const char *key, const char *text) {
    if (begin_fact(sheet, key, text)) {
        (sheet->is_json ? escape_json : escape_printable)(stdout, text);
    }
}

static void print_count(FactSheet *sheet, const char *key, int64_t count, bool applies) {
    if (begin_fact(sheet, key, applies)) {
        printf("%" PRId64, count);
    }
}

static void print_seconds(FactSheet *sheet, const char *key, double seconds, bool applies) {
    if (begin_fact(sheet, key, applies)) {
        printf("%.*f", sheet->is_json ? 9 : 6, seconds);
    }
}

static void print_list(FactSheet *sheet, const char *key, const char *const *items, size_t count) {
    if (begin_fact(sheet, key, sheet->is_json || count)) {
        fputs(sheet->is_json ? "[" : "", stdout);
        for (size_t i = 0; i < count; i++) {
            fputs(i == 0 ? "" : sheet->is_json ? "," : ", ", stdout);
            (sheet->is_json ? escape_json : escape_printable)(stdout, items[i]);
        }
        fputs(sheet->is_json ? "]" : "", stdout);
    }
}

static void print_facts(const scorec_info *info, bool is_json) {
    FactSheet sheet = {.is_json = is_json};
    double rate_hz = info->rate_hz;
    bool loops = info->loop_end_frame > 0;
    print_text(&sheet, "title", info->title);
    print_text(&sheet, "composer", info->composer);
    print_text(&sheet, "comment", info->comment);
    print_seconds(&sheet, "seconds", (double)info->frames / rate_hz, true);
    print_count(&sheet, "frames", info->frames, true);
    print_count(&sheet, "rate", info->rate_hz, true);
    print_count(&sheet, "channels", info->channels, true);
    print_count(&sheet, "bars", info->bars, true);
    print_count(&sheet, "notes", (int64_t)info->event_count, true);
    print_list(&sheet, "voices", info->voices, info->voice_count);
    print_list(&sheet, "patterns", info->patterns, info->pattern_count);
    print_list(&sheet, "inputs", info->inputs, info->input_count);
    print_count(&sheet, "loop_start_frame", info->loop_start_frame, loops);
    print_count(&sheet, "loop_end_frame", info->loop_end_frame, loops);
    print_seconds(&sheet, "loop_start_seconds", (double)info->loop_start_frame / rate_hz, loops);
    print_seconds(&sheet, "loop_end_seconds", (double)info->loop_end_frame / rate_hz, loops);
    puts(is_json ? "}" : "");
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    if (!input_check(line, false)) {
        return STATUS_USAGE;
    }
    scorec_score *score;
    ExitStatus status = input_load(line, 0, options, &score);
    if (status == STATUS_SUCCESS) {
        print_facts(scorec_score_info(score), line->values[FLAG_JSON]);
    }
    scorec_score_free(score);
    return status;
}

const Command INFO_COMMAND = {"info", HELP,
                              INPUT_FLAGS | FLAG_BIT(FLAG_PATTERN) | FLAG_BIT(FLAG_FORMAT), run};
