#include "compile/analyze/settings/wave.h"

typedef enum FilterParameter {
    Q,
    ENV,
    DECAY,
    TRACK
} FilterParameter;

static const double FLATTEST_Q = 0.7071067811865476;

const ParameterList FILTER_PARAMETERS = {{
    [Q] = {"q",
           &(const Quantity){DIMENSION_PLAIN, SOUND_MIN_Q, SOUND_MAX_Q, "a number", "0.1 to 100"},
           "q 2"},
    [ENV] = {"env", &VALUE_INTERVAL, "env 24st"},
    [DECAY] = {"decay", &VALUE_TIME, "decay 300ms"},
    [TRACK] = {"track",
               &(const Quantity){DIMENSION_PLAIN | DIMENSION_PERCENT, -4, 4, "a share",
                                 "-400% to 400%"},
               "track 100%"},
}};

static const char *const KINDS[] = {[FILTER_OFF] = "off",
                                    [FILTER_LOWPASS] = "lowpass",
                                    [FILTER_HIGHPASS] = "highpass",
                                    [FILTER_BANDPASS] = "bandpass"};

const char *filter_kind_word(size_t index) {
    return index < ARRAY_COUNT(KINDS) ? KINDS[index] : NULL;
}

static bool read_cutoff(Analyzer *analyzer, ErrorContext where, const Node *call,
                        double *cutoff_hz) {
    const Node *first = call->parts;
    where.word = name_text(analyzer->names, call->name);
    where.span = call->span;
    if (first && first->kind == NODE_BROKEN) {
        return false;
    }
    if (!first || first->kind != NODE_UNLABELLED) {
        return value_refuse(
            analyzer, where,
            first ? "its cutoff first, with no name before it" : "its cutoff in parentheses", NULL);
    }
    Node whole;
    return value_read(analyzer, where, &VALUE_FREQUENCY, arguments_value(first->parts, &whole),
                      cutoff_hz);
}

bool filter_read(Analyzer *analyzer, ErrorContext where, const Node *nodes, Filter *filter) {
    Node whole;
    const Node *call = arguments_value(nodes, &whole);
    size_t kind;
    if (!value_choice(analyzer, where, "kind of filter", filter_kind_word, call, &kind)) {
        return false;
    }
    filter->kind = (FilterKind)kind;
    if (kind == FILTER_OFF) {
        where.word = "filter off";
        return !call->parts || value_refuse(analyzer, where, "no arguments", call->parts);
    }
    CallArguments arguments = {.values = {[Q] = FLATTEST_Q}};
    if (!read_cutoff(analyzer, where, call, &filter->cutoff_hz) ||
        !arguments_read(analyzer, call, &FILTER_PARAMETERS, 1, &arguments)) {
        return false;
    }
    if (arguments.values[ENV] != 0 && !arguments.given[DECAY]) {
        report_help(reporter_warning(analyzer->reporter, arguments.given[ENV]->span,
                                     "'env' does nothing without a 'decay'"),
                    "say how long the cutoff takes to fall back: 'decay 300ms'");
    }
    filter->q = arguments.values[Q];
    filter->envelope_semitones = arguments.values[ENV];
    filter->decay_seconds = arguments.values[DECAY];
    filter->tracking = arguments.values[TRACK];
    return true;
}
