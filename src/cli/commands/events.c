#include <inttypes.h>
#include <stdlib.h>

#include "cli/command.h"
#include "cli/commands/input.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"

static const char HELP[] =
    "List a score's notes, after ties and repeats, with tabs between the columns.\n"
    "\n"
    "  scorec events song.sc\n"
    "  scorec events -e 'key d major f g a'\n"
    "  scorec events song.sc --json | jq .hz\n"
    "\n"
    "  start end    seconds, as written: after swing, before gate and release\n"
    "  voice note   the voice's name, and what sounds: c#4, 440hz, c4->g4, kick\n"
    "  hz end_hz    the pitch at the start and at the end\n"
    "  level        volume and accent at the start, linear\n"
    "  bar beat     from 1; a pickup is bar 0\n"
    "  source       file:line:column\n"
    "\n"
    "  -e TEXT      the score itself, in place of a file; - reads standard input\n"
    "  --pattern P  that pattern alone\n"
    "  --json       JSON Lines with the same keys, and diagnostics as JSON too\n"
    "  --strict     warnings are errors\n"
    "\n"
    "--rate, --channels, --bits, --peaks, --loudness, --seed, --quantize and\n"
    "--soundfont work as when rendering.\n";

typedef struct BeatText {
    char digits[32];
} BeatText;

/* 2 and 2.5, not 2.000000. */
static BeatText format_beat(double value) {
    BeatText beat;
    char *end = beat.digits + snprintf(beat.digits, sizeof beat.digits, "%.6f", value);
    while (end[-1] == '0') {
        end--;
    }
    end[end[-1] == '.' ? -1 : 0] = '\0';
    return beat;
}

static void print_row(const scorec_event *event) {
    printf("%.6f\t%.6f\t", event->start_seconds, event->end_seconds);
    escape_printable(stdout, event->voice);
    putchar('\t');
    escape_printable(stdout, event->note);
    printf("\t%.3f\t%.3f\t%.4f\t%" PRId64 "\t%s\t", event->hz, event->end_hz, event->level,
           event->bar, format_beat(event->beat).digits);
    escape_printable(stdout, event->file);
    printf(":%u:%u\n", event->line, event->column);
}

static void print_object(const scorec_event *event) {
    printf("{\"start\":%.6f,\"end\":%.6f,\"voice\":", event->start_seconds, event->end_seconds);
    escape_json(stdout, event->voice);
    fputs(",\"note\":", stdout);
    escape_json(stdout, event->note);
    printf(",\"hz\":%.3f,\"end_hz\":%.3f,\"level\":%.4f,\"bar\":%" PRId64
           ",\"beat\":%s,\"source\":",
           event->hz, event->end_hz, event->level, event->bar, format_beat(event->beat).digits);
    char *source = string_format("%s:%u:%u", event->file, event->line, event->column);
    escape_json(stdout, source);
    free(source);
    puts("}");
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    if (!input_check(line, false)) {
        return STATUS_USAGE;
    }
    scorec_score *score;
    ExitStatus status = input_load(line, 0, options, &score);
    if (status != STATUS_SUCCESS) {
        return status;
    }
    bool is_json = line->values[FLAG_JSON];
    if (!is_json) {
        puts("start\tend\tvoice\tnote\thz\tend_hz\tlevel\tbar\tbeat\tsource");
    }
    scorec_event event;
    for (size_t i = 0; !ferror(stdout) && scorec_score_event(score, i, &event); i++) {
        (is_json ? print_object : print_row)(&event);
    }
    scorec_score_free(score);
    return STATUS_SUCCESS;
}

const Command EVENTS_COMMAND = {"events", HELP, INPUT_FLAGS | FLAG_BIT(FLAG_PATTERN), run};
