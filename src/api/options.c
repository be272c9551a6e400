/* Reading the options' values. */
#include <stdlib.h>
#include <string.h>

#include "api/call.h"
#include "api/number.h"
#include "base/ascii.h"
#include "base/log.h"
#include "base/portable_math.h"
#include "base/vector.h"
#include "midi/midi.h"

enum {
    MAX_THREADS = 1024
};

static bool parse_count(const char *text, uint32_t lowest, uint32_t highest, uint32_t *count) {
    uint64_t number = 0;
    bool is_valid = !text || number_parse_whole(text, lowest, highest, &number);
    *count = (uint32_t)number;
    return is_valid;
}

static bool parse_switch(const char *text, bool *is_on) {
    *is_on = text && ascii_is_same_word(text, "on");
    return !text || *is_on || ascii_is_same_word(text, "off");
}

static bool parse_bound(const char *text, Bound *bound) {
    uint64_t bar;
    double number;
    if (!text) {
        *bound = (Bound){.kind = BOUND_NONE};
    } else if (number_parse_whole(text, 0, INT32_MAX, &bar)) {
        *bound = (Bound){.kind = BOUND_BAR, .bar = (int64_t)bar};
    } else if (number_parse_quantity(text, "s", &number)) {
        *bound = (Bound){.kind = BOUND_CLOCK, .seconds = number};
    } else if (number_parse_quantity(text, "ms", &number)) {
        *bound = (Bound){.kind = BOUND_CLOCK, .seconds = number / 1000};
    } else {
        return false;
    }
    return bound->seconds >= 0;
}

/* ---- One function an option. NULL gives the default; false refuses the value. ---- */

static bool set_rate(scorec_options *options, const char *value) {
    return parse_count(value, MASTER_MIN_RATE_HZ, MASTER_MAX_RATE_HZ, &options->overrides.rate_hz);
}

static bool set_channels(scorec_options *options, const char *value) {
    return parse_count(value, 1, MASTER_MAX_CHANNELS, &options->overrides.channels);
}

static bool set_bits(scorec_options *options, const char *value) {
    static const char *const names[] = {[DEPTH_8] = "8",
                                        [DEPTH_16] = "16",
                                        [DEPTH_24] = "24",
                                        [DEPTH_32] = "32",
                                        [DEPTH_FLOAT] = "float"};
    options->overrides.has_depth = value;
    for (size_t i = 0; value && i < ARRAY_COUNT(names); i++) {
        if (ascii_is_same_word(value, names[i])) {
            options->overrides.depth = (Depth)i;
            return true;
        }
    }
    return !value;
}

static bool set_peaks(scorec_options *options, const char *value) {
    static const char *const names[] = {
        [PEAKS_LIMIT] = "limit", [PEAKS_CLIP] = "clip", [PEAKS_NORMALIZE] = "normalize"};
    Peaks *peaks = &options->overrides.peaks;
    options->overrides.has_peaks = value;
    for (size_t i = 0; value && i < ARRAY_COUNT(names); i++) {
        const char *rest = ascii_skip_word(value, names[i]);
        if (rest) {
            *peaks = (Peaks){(PeakMode)i, 1};
            return !*rest || (*rest == ' ' && peaks->mode != PEAKS_CLIP &&
                              number_parse_level(rest + strspn(rest, " "), &peaks->ceiling) &&
                              peaks->ceiling >= portable_level_from_db(-100));
        }
    }
    return !value;
}

static bool set_loudness(scorec_options *options, const char *value) {
    Loudness *loudness = &options->overrides.loudness;
    loudness->is_on = value;
    return !value || ((number_parse_quantity(value, "", &loudness->lufs) ||
                       number_parse_quantity(value, "lufs", &loudness->lufs)) &&
                      loudness->lufs >= -70 && loudness->lufs <= 0);
}

static bool set_seed(scorec_options *options, const char *value) {
    options->overrides.has_seed = value;
    return !value || number_parse_whole(value, 0, 9000000000000000000U, &options->overrides.seed);
}

static bool set_quantize(scorec_options *options, const char *value) {
    return parse_count(value, 1, MIDI_MAX_QUANTIZE, &options->quantize);
}

static bool set_strict(scorec_options *options, const char *value) {
    return parse_switch(value, &options->is_strict);
}

static bool set_loop(scorec_options *options, const char *value) {
    return parse_switch(value, &options->loops);
}

static bool set_quality(scorec_options *options, const char *value) {
    Quality *quality = &options->quality;
    quality->is_set = value;
    return !value || (number_parse_quantity(value, "", &quality->value) && quality->value >= 0 &&
                      quality->value <= 10);
}

static bool set_format(scorec_options *options, const char *value) {
    options->format = value ? file_format_named(value) : (FileFormat){FILE_UNKNOWN, NULL};
    const AudioFormat *audio = options->format.audio;
    options->overrides.default_rate_hz = audio ? audio->default_rate_hz : 0;
    return !value || options->format.kind != FILE_UNKNOWN;
}

static bool set_from(scorec_options *options, const char *value) {
    return parse_bound(value, &options->from);
}

static bool set_to(scorec_options *options, const char *value) {
    return parse_bound(value, &options->to);
}

static bool set_threads(scorec_options *options, const char *value) {
    return parse_count(value, 1, MAX_THREADS, &options->threads);
}

static bool set_tolerance(scorec_options *options, const char *value) {
    options->tolerance = 0;
    return !value || number_parse_level(value, &options->tolerance);
}

typedef struct OptionRule {
    const char *flag;
    bool (*set)(scorec_options *options, const char *value); /* NULL for a text that is kept */
    const char *help;
} OptionRule;

#define BOUND_HELP "give a bar, as in 5, or a time with its unit, as in 1.5s or 250ms"

static const OptionRule RULES[] = {
    [SCOREC_OPTION_RATE] = {"--rate", set_rate, "give a whole number from 8000 to 192000"},
    [SCOREC_OPTION_CHANNELS] = {"--channels", set_channels, "give 1 or 2"},
    [SCOREC_OPTION_BITS] = {"--bits", set_bits, "give 8, 16, 24, 32 or float"},
    [SCOREC_OPTION_PEAKS] = {"--peaks", set_peaks,
                             "give limit, clip or normalize; limit and normalize may have a "
                             "level from -100db to 0db, as in --peaks 'normalize -1db'"},
    [SCOREC_OPTION_SEED] = {"--seed", set_seed,
                            "give a whole number from 0 to 9000000000000000000"},
    [SCOREC_OPTION_QUANTIZE] = {"--quantize", set_quantize,
                                "give a note length from 1 to 256: 16 snaps to sixteenths"},
    [SCOREC_OPTION_STRICT] = {"--strict", set_strict, "give on or off"},
    [SCOREC_OPTION_FORMAT] = {"--format", set_format, "give one of " FILE_FORMAT_NAMES},
    [SCOREC_OPTION_FROM] = {"--from", set_from, BOUND_HELP},
    [SCOREC_OPTION_TO] = {"--to", set_to, BOUND_HELP},
    [SCOREC_OPTION_SOLO] = {"--solo", NULL, NULL},
    [SCOREC_OPTION_MUTE] = {"--mute", NULL, NULL},
    [SCOREC_OPTION_STEM] = {"--stems", NULL, NULL},
    [SCOREC_OPTION_THREADS] = {"-j", set_threads, "give a number of threads from 1 to 1024"},
    [SCOREC_OPTION_TOLERANCE] = {"--tolerance", set_tolerance,
                                 "give a level below full scale, as in -90db"},
    [SCOREC_OPTION_SOUNDFONT] = {"--soundfont", NULL, NULL},
    [SCOREC_OPTION_QUALITY] = {"--quality", set_quality,
                               "give a number from 0, the smallest file, to 10, the best sound"},
    [SCOREC_OPTION_LOOP] = {"--loop", set_loop, "give on or off"},
    [SCOREC_OPTION_PATTERN] = {"--pattern", NULL, NULL},
    [SCOREC_OPTION_LOUDNESS] = {"--loudness", set_loudness, "give LUFS from -70 to 0, as in -16"},
};

/* ---- The handle ---- */

FileFormat file_format_named(const char *name) {
    static const struct {
        const char *name;
        FileKind kind;
    } others[] = {
        {"mid", FILE_MIDI}, {"midi", FILE_MIDI}, {"svg", FILE_PICTURE}, {"sc", FILE_SCORE}};
    for (size_t i = 0; i < ARRAY_COUNT(others); i++) {
        if (ascii_is_same_word(name, others[i].name)) {
            return (FileFormat){others[i].kind, NULL};
        }
    }
    const AudioFormat *audio = audio_format_named(name);
    return (FileFormat){audio ? FILE_AUDIO : FILE_UNKNOWN, audio};
}

const scorec_options *options_or_default(const scorec_options *options) {
    static const scorec_options defaults;
    return options ? options : &defaults;
}

scorec_options *scorec_options_new(void) {
    return calloc(1, sizeof(scorec_options));
}

void scorec_options_free(scorec_options *options) {
    if (options) {
        free(options->solo);
        free(options->mute);
        free(options->stem);
        free(options->soundfont);
        free(options->pattern);
        free(options);
    }
}

static char **text_of(scorec_options *options, scorec_option option) {
    switch (option) {
    case SCOREC_OPTION_SOLO:
        return &options->solo;
    case SCOREC_OPTION_MUTE:
        return &options->mute;
    case SCOREC_OPTION_STEM:
        return &options->stem;
    case SCOREC_OPTION_PATTERN:
        return &options->pattern;
    default:
        return &options->soundfont;
    }
}

static scorec_status set_text(char **text, const char *value, scorec_log *log) {
    char *copy = value ? strdup(value) : NULL;
    if (value && !copy) {
        return log_out_of_memory(log);
    }
    free(*text);
    *text = copy;
    return SCOREC_OK;
}

scorec_status scorec_options_set(scorec_options *options, scorec_option option, const char *value,
                                 scorec_log *log) {
    if (!options || (size_t)option >= ARRAY_COUNT(RULES)) {
        return log_fail(log, SCOREC_ERROR_USAGE, NULL, "there is no such option to set");
    }
    const OptionRule *rule = &RULES[option];
    if (!rule->set) {
        return set_text(text_of(options, option), value, log);
    }
    scorec_options changed = *options;
    ApiCall call;
    api_enter(&call, NULL);
    bool is_valid = rule->set(&changed, value);
    api_leave(&call, SCOREC_OK);
    if (!is_valid) {
        log_say(log, SCOREC_SEVERITY_ERROR, NULL, "%s cannot be '%s'", rule->flag, value);
        log_help(log, "%s", rule->help);
        return SCOREC_ERROR_USAGE;
    }
    *options = changed;
    return SCOREC_OK;
}

void scorec_options_set_progress(scorec_options *options, scorec_progress_function *function,
                                 void *context) {
    if (options) {
        options->progress = (Progress){function, context};
    }
}

void scorec_options_set_loader(scorec_options *options, scorec_loader_function *function,
                               void *context) {
    if (options) {
        options->loader = (Loader){function, context};
    }
}
