/* The settings of the master block. */
#include "compile/analyze/settings/table.h"

#define LEVEL (DIMENSION_PLAIN | DIMENSION_PERCENT | DIMENSION_DECIBELS)

static const Quantity CEILING = {LEVEL, 0.99999e-5, 1, "a level", "-100db to 0db"};
static const Quantity REACTION = {DIMENSION_TIME, 0, 10, "a time", "0s to 10s"};

const ParameterList COMPRESSOR_PARAMETERS = {{
    {"threshold", &CEILING, "threshold -18db"},
    {"ratio", &(const Quantity){DIMENSION_PLAIN, 1, 1000, "a number", "1 to 1000"}, "ratio 3"},
    {"attack", &REACTION, "attack 10ms"},
    {"release", &REACTION, "release 100ms"},
}};

const ParameterList REVERB_PARAMETERS = {{
    {"decay", &(const Quantity){DIMENSION_TIME, 0.05, 120, "a time", "50ms to 120s"}, "decay 2s"},
    {"damping", &VALUE_SHARE, "damping 50%"},
}};

const ParameterList ECHO_PARAMETERS = {{
    {"time", NULL, "time 3/16"},
    {"feedback", &(const Quantity){LEVEL, 0, 0.99, "a level", "0% to 99%"}, "feedback 40%"},
}};

static const char *const PEAK_MODES[] = {
    [PEAKS_LIMIT] = "limit", [PEAKS_CLIP] = "clip", [PEAKS_NORMALIZE] = "normalize"};

const char *settings_peaks_word(size_t index) {
    return index < ARRAY_COUNT(PEAK_MODES) ? PEAK_MODES[index] : NULL;
}

bool read_whole(Analyzer *analyzer, const SettingUse *use, Field *field) {
    bool is_valid = read_whole_64(analyzer, use, field);
    uint32_t whole = (uint32_t)field->seed;
    field->whole = whole;
    return is_valid;
}

bool read_whole_64(Analyzer *analyzer, const SettingUse *use, Field *field) {
    int64_t value = 0;
    bool is_valid =
        value_whole(analyzer, use->where, use->setting->quantity, use->node->parts, &value);
    field->seed = (uint64_t)value;
    return is_valid;
}

bool read_bits(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *value = use->node->parts;
    bool is_whole = value && value->kind == NODE_NUMBER && value->unit == UNIT_NONE &&
                    !value->parts && value->number.denominator == 1;
    for (Depth depth = DEPTH_8; depth < DEPTH_FLOAT && is_whole; depth++) {
        if (value->number.numerator == 8 * depth_bytes(depth)) {
            field->depth = depth;
            return true;
        }
    }
    field->depth = DEPTH_FLOAT;
    return value_is_word(analyzer, value, "float") ||
           value_refuse(analyzer, use->where, "8, 16, 24, 32 or float", value);
}

bool read_switch(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *value = use->node->parts;
    field->flag = value_is_word(analyzer, value, "on");
    return field->flag || value_is_word(analyzer, value, "off") ||
           value_refuse(analyzer, use->where, "on or off", value);
}

bool read_peaks(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *word = use->node->parts;
    size_t mode;
    if (!value_choice(analyzer, use->where, "way to treat peaks", settings_peaks_word, word,
                      &mode)) {
        return false;
    }
    field->peaks = (Peaks){(PeakMode)mode, 1};
    if (word->next && mode == PEAKS_CLIP) {
        ErrorContext where = {"peaks clip", "'peaks limit -1db' keeps below a level", use->span};
        return value_refuse(analyzer, where, "nothing after it", word->next);
    }
    return !word->next ||
           value_read(analyzer, use->where, &CEILING, word->next, &field->peaks.ceiling);
}

bool read_loudness(Analyzer *analyzer, const SettingUse *use, Field *field) {
    analyzer->program.master.loudness_span = use->span;
    field->loudness.is_on = !value_is_word(analyzer, use->node->parts, "off");
    return !field->loudness.is_on || value_read(analyzer, use->where, use->setting->quantity,
                                                use->node->parts, &field->loudness.lufs);
}

static bool read_effect(Analyzer *analyzer, const SettingUse *use, const ParameterList *list,
                        CallArguments *arguments) {
    const Node *first = use->node->parts;
    if (first && first->kind != NODE_LABEL && first->kind != NODE_UNLABELLED) {
        return value_refuse(analyzer, use->where, "arguments in parentheses", first);
    }
    return arguments_read(analyzer, use->node, list, 0, arguments);
}

bool read_compressor(Analyzer *analyzer, const SettingUse *use, Field *field) {
    CompressorSettings usual = default_master().master.compressor;
    CallArguments arguments = {
        .values = {usual.threshold, usual.ratio, usual.attack_seconds, usual.release_seconds}};
    bool is_off = value_is_word(analyzer, use->node->parts, "off");
    bool is_valid = is_off || read_effect(analyzer, use, &COMPRESSOR_PARAMETERS, &arguments);
    const double *values = arguments.values;
    field->compressor = (CompressorSettings){!is_off, values[0], values[1], values[2], values[3]};
    return is_valid;
}

bool read_reverb(Analyzer *analyzer, const SettingUse *use, Field *field) {
    ReverbSettings usual = default_master().master.reverb;
    CallArguments arguments = {.values = {usual.decay_seconds, usual.damping}};
    bool is_valid = read_effect(analyzer, use, &REVERB_PARAMETERS, &arguments);
    field->reverb = (ReverbSettings){arguments.values[0], arguments.values[1]};
    return is_valid;
}

/* The time waits in the draft until the opening tempo is known. */
bool read_echo(Analyzer *analyzer, const SettingUse *use, Field *field) {
    MasterDraft usual = default_master(), *draft = &analyzer->program.master;
    CallArguments arguments = {.values = {0, usual.master.echo.feedback}};
    if (!read_effect(analyzer, use, &ECHO_PARAMETERS, &arguments)) {
        return false;
    }
    field->echo.feedback = arguments.values[1];
    const Node *time = arguments.given[0];
    Length length = usual.echo_time;
    Node whole;
    if (time && !value_span(analyzer, (ErrorContext){"time", "echo(time 3/16)", time->span},
                            arguments_value(time->parts, &whole), false, &length)) {
        return false;
    }
    draft->echo_time = length;
    draft->echo_span = time ? time->parts->span : (Span){0};
    return true;
}
