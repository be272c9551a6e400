#include "compile/analyze/settings/wave.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"

enum {
    MAX_STEPS = 4096
};

typedef enum OscillatorParameter {
    RATIO,
    DETUNE,
    FREQ,
    PHASE,
    ATTACK,
    DECAY,
    RAW,
    WIDTH,
    FM
} OscillatorParameter;

static const Quantity FACTOR = {DIMENSION_PLAIN | DIMENSION_PERCENT, -SOUND_MAX_WAVE_PEAK,
                                SOUND_MAX_WAVE_PEAK, "a plain number", "-1000000 to 1000000"};

const ParameterList OSCILLATOR_PARAMETERS = {{
    [RATIO] = {"ratio",
               &(const Quantity){DIMENSION_PLAIN, -SOUND_MAX_RATIO, SOUND_MAX_RATIO, "a number",
                                 "-1000 to 1000"},
               "ratio 2"},
    [DETUNE] = {"detune", &VALUE_INTERVAL, "detune 7ct"},
    [FREQ] = {"freq",
              &(const Quantity){DIMENSION_FREQUENCY, 0, SOUND_MAX_HZ, "a frequency",
                                "0hz to 1000khz"},
              "freq 5hz"},
    [PHASE] = {"phase",
               &(const Quantity){DIMENSION_PLAIN | DIMENSION_PERCENT, -1, 1, "a share of the cycle",
                                 "-100% to 100%"},
               "phase 25%"},
    [ATTACK] = {"attack", &VALUE_TIME, "attack 100ms"},
    [DECAY] = {"decay",
               &(const Quantity){DIMENSION_TIME, 1e-6, SCORE_MAX_SECONDS, "a time",
                                 "0.001ms to 24 hours"},
               "decay 400ms"},
    [RAW] = {"raw", NULL, "raw"},
    [WIDTH] = {"width",
               &(const Quantity){DIMENSION_PLAIN | DIMENSION_PERCENT, 1e-6, 1 - 1e-6,
                                 "a share of the cycle", "above 0% to below 100%"},
               "width 20%"},
    [FM] = {"fm", NULL, "fm 3 * sine(ratio 2)"},
}};

#define UNPITCHED (1U << ATTACK | 1U << DECAY | 1U << RAW)
#define PITCHED (UNPITCHED | 1U << RATIO | 1U << DETUNE | 1U << FREQ | 1U << PHASE)

typedef struct OscillatorKind {
    const char *word;
    unsigned parameters;      /* a flag for each that it takes */
    const char *list_example; /* if it needs a list of values */
} OscillatorKind;

static const OscillatorKind OSCILLATORS[SHAPE_COUNT] = {
    [SHAPE_SINE] = {"sine", PITCHED | 1U << FM, NULL},
    [SHAPE_SINE2] = {"sine2", PITCHED, NULL},
    [SHAPE_SQUARE] = {"square", PITCHED, NULL},
    [SHAPE_PULSE] = {"pulse", PITCHED | 1U << WIDTH, NULL},
    [SHAPE_SAW] = {"saw", PITCHED, NULL},
    [SHAPE_TRIANGLE] = {"triangle", PITCHED, NULL},
    [SHAPE_NOISE] = {"noise", PITCHED, NULL},
    [SHAPE_BINARY] = {"binary", PITCHED, NULL},
    [SHAPE_WHITE] = {"white", UNPITCHED, NULL},
    [SHAPE_PINK] = {"pink", UNPITCHED, NULL},
    [SHAPE_HARMONICS] = {"harmonics", PITCHED, "harmonics(1, 0.5, 0, 0.25)"},
    [SHAPE_TABLE] = {"table", PITCHED, "table(0, 1, 0.5, -1)"},
};

typedef struct WaveBuilder {
    Analyzer *analyzer;
    Arena *arena;
    ErrorContext where;
    VECTOR(WaveStep) steps;
    VECTOR(double) peaks; /* of the values on the stack */
    size_t oscillator_count;
} WaveBuilder;

const char *wave_oscillator_word(size_t index) {
    return index < SHAPE_COUNT ? OSCILLATORS[index].word : NULL;
}

const char *wave_example(const char *word) {
    for (size_t i = 0; i < SHAPE_COUNT; i++) {
        if (strcmp(word, OSCILLATORS[i].word) == 0 && OSCILLATORS[i].list_example) {
            return OSCILLATORS[i].list_example;
        }
    }
    return word;
}

bool wave_needs_arguments(const char *word) {
    return wave_example(word) != word ||
           (value_is_listed(filter_kind_word, word) && strcmp(word, "off") != 0);
}

/* Zeroed through its padding, so that equal waves have equal bytes. */
static WaveStep *add_step(WaveBuilder *builder, WaveOperation operation, double peak) {
    VECTOR_PUSH(builder->arena, &builder->peaks, peak);
    VECTOR_RESERVE(builder->arena, &builder->steps, builder->steps.count + 1);
    WaveStep *step = memset(&builder->steps.items[builder->steps.count++], 0, sizeof *step);
    step->operation = operation;
    return step;
}

static double pop_peak(WaveBuilder *builder) {
    return builder->peaks.count ? builder->peaks.items[--builder->peaks.count] : 0;
}

/* In `harmonics(1, 0,5)` the spacing shows that the second comma was meant as a decimal mark. */
static void warn_of_decimal_commas(Analyzer *analyzer, const Node *call) {
    const Source *source = sources_find(analyzer->sources, call->span.start);
    const Node *suspect = NULL;
    bool has_space = false;
    for (const Node *argument = call->parts->next; argument; argument = argument->next) {
        const char *text = source_at(source, argument->span.start);
        has_space = has_space || (argument->kind == NODE_UNLABELLED && text[-1] != ',');
        if (!suspect && text[-1] == ',' && text[-2] == '0' && strchr(" (-", text[-3]) &&
            *text >= '0' && *text <= '9' && argument->parts->number.denominator == 1) {
            suspect = argument;
        }
    }
    if (suspect && has_space) {
        Span span = {suspect->span.start - 2, suspect->span.end};
        report_help(reporter_warning(analyzer->reporter, span, "'%s' is read as two values",
                                     QUOTE(analyzer->reporter, span)),
                    "write '0.%s' for one, or put a space after the comma",
                    QUOTE(analyzer->reporter, suspect->span));
    }
}

typedef struct ValueList {
    const double *values;
    uint32_t count;
    double sum; /* of the magnitudes */
    double peak;
} ValueList;

static bool read_list(WaveBuilder *builder, const Node *call, Shape shape, ValueList *list) {
    Analyzer *analyzer = builder->analyzer;
    ErrorContext where = {OSCILLATORS[shape].word, OSCILLATORS[shape].list_example, call->span};
    VECTOR(double) values = {0};
    *list = (ValueList){0};
    for (const Node *argument = call->parts; argument; argument = argument->next) {
        double value;
        Node whole;
        if (argument->kind != NODE_UNLABELLED) {
            continue;
        }
        if (!value_read(analyzer, where, &FACTOR, arguments_value(argument->parts, &whole),
                        &value)) {
            return false;
        }
        if (values.count == WAVE_MAX_VALUES) {
            reporter_error(analyzer->reporter, argument->span, "'%s' passes the limit of %d values",
                           where.word, WAVE_MAX_VALUES);
            return false;
        }
        VECTOR_PUSH(builder->arena, &values, value);
        list->sum += fabs(value);
        list->peak = fabs(value) > list->peak ? fabs(value) : list->peak;
    }
    if (values.count == 0) {
        return value_refuse(analyzer, where, "a list of values", NULL);
    }
    warn_of_decimal_commas(analyzer, call);
    list->values = analyzer_share(analyzer, values.items, values.count * sizeof(double));
    list->count = (uint32_t)values.count;
    return true;
}

static bool check_arguments(Analyzer *analyzer, Shape shape, const CallArguments *arguments) {
    const Node *const *given = arguments->given;
    for (size_t i = 0; i < MAX_PARAMETERS; i++) {
        if (given[i] && !(OSCILLATORS[shape].parameters & 1U << i)) {
            report_help(reporter_error(analyzer->reporter, given[i]->span, "'%s' has no '%s'",
                                       OSCILLATORS[shape].word,
                                       OSCILLATOR_PARAMETERS.parameters[i].label),
                        i == WIDTH ? "only 'pulse' has one"
                        : i == FM  ? "only 'sine' has it"
                                   : "it has no pitch; 'noise' does");
            return false;
        }
    }
    if (given[RATIO] && given[FREQ]) {
        report_help(reporter_error(analyzer->reporter, given[FREQ]->span,
                                   "an oscillator cannot have both 'ratio' and 'freq'"),
                    "'ratio' follows the note, and 'freq' does not");
        return false;
    }
    if (given[RAW] && given[RAW]->parts) {
        return value_refuse(analyzer, (ErrorContext){"raw", "saw(raw)", given[RAW]->span},
                            "no value", given[RAW]->parts);
    }
    return true;
}

static bool add_expression(WaveBuilder *builder, ErrorContext where, const Node *nodes);

/* A call's arguments, checked. `fm` is still to be read. */
typedef struct OscillatorCall {
    Shape shape;
    CallArguments arguments;
    ValueList list;
} OscillatorCall;

/* Not inlined, since `fm` nests deeply and this would add its locals to every level. */
__attribute__((noinline)) static const OscillatorCall *read_call(WaveBuilder *builder,
                                                                 const Node *node) {
    Analyzer *analyzer = builder->analyzer;
    size_t index;
    if (!value_choice(analyzer, builder->where, "wave", wave_oscillator_word, node, &index)) {
        return NULL;
    }
    OscillatorCall *call = ARENA_NEW(builder->arena, OscillatorCall);
    *call = (OscillatorCall){(Shape)index, {.values = {[RATIO] = 1, [WIDTH] = 0.25}}, {.peak = 1}};
    bool has_list = OSCILLATORS[index].list_example != NULL;
    bool is_valid = arguments_read(analyzer, node, &OSCILLATOR_PARAMETERS, has_list ? SIZE_MAX : 0,
                                   &call->arguments) &&
                    check_arguments(analyzer, call->shape, &call->arguments) &&
                    (!has_list || read_list(builder, node, call->shape, &call->list));
    return is_valid ? call : NULL;
}

static bool add_oscillator(WaveBuilder *builder, const Node *node) {
    const OscillatorCall *call = read_call(builder, node);
    if (!call) {
        return false;
    }
    const Node *const *given = call->arguments.given, *fm = given[FM];
    if (fm) {
        if (!add_expression(builder, (ErrorContext){"fm", "sine(fm 3 * sine(ratio 2))", fm->span},
                            fm->parts)) {
            return false;
        }
        pop_peak(builder);
    }
    const double *values = call->arguments.values;
    double peak = call->shape == SHAPE_HARMONICS ? call->list.sum : call->list.peak;
    Oscillator *oscillator = &add_step(builder, WAVE_OSCILLATOR, peak)->oscillator;
    oscillator->shape = call->shape;
    oscillator->is_raw = given[RAW] != NULL;
    oscillator->is_fixed = given[FREQ] != NULL;
    oscillator->has_fm = fm != NULL;
    oscillator->ratio =
        values[oscillator->is_fixed ? FREQ : RATIO] * portable_exp2(values[DETUNE] / 12);
    oscillator->phase = values[PHASE] - floor(values[PHASE]);
    oscillator->width = values[WIDTH];
    oscillator->attack_seconds = values[ATTACK];
    oscillator->decay_seconds = values[DECAY];
    oscillator->values = call->list.values;
    oscillator->value_count = call->list.count;
    oscillator->number = (uint32_t)builder->oscillator_count++;
    return true;
}

static void add_operator(WaveBuilder *builder, NodeKind kind) {
    double right = pop_peak(builder);
    if (kind == NODE_NEGATE) {
        add_step(builder, WAVE_NEGATE, right);
    } else if (kind == NODE_TIMES) {
        add_step(builder, WAVE_MULTIPLY, pop_peak(builder) * right);
    } else {
        add_step(builder, kind == NODE_PLUS ? WAVE_ADD : WAVE_SUBTRACT, pop_peak(builder) + right);
    }
}

static bool add_node(WaveBuilder *builder, ErrorContext where, const Node *node) {
    double number;
    switch (node->kind) {
    case NODE_BROKEN:
        return false;
    case NODE_NAME:
        return add_oscillator(builder, node);
    case NODE_NUMBER:
        if (!value_read(builder->analyzer, where, &FACTOR, node, &number)) {
            return false;
        }
        add_step(builder, WAVE_NUMBER, fabs(number))->number = number;
        return true;
    default:
        add_operator(builder, node->kind);
        return true;
    }
}

static bool is_within_limits(WaveBuilder *builder, Span span) {
    const char *limit = builder->oscillator_count > WAVE_MAX_OSCILLATORS ? "256 oscillators"
                        : builder->steps.count > MAX_STEPS               ? "4096 terms and signs"
                        : VECTOR_LAST(&builder->peaks) > SOUND_MAX_WAVE_PEAK
                            ? "1000000 times full scale"
                            : NULL;
    if (limit) {
        reporter_error(builder->analyzer->reporter, span, "this wave passes the limit of %s",
                       limit);
    }
    return !limit;
}

static bool add_expression(WaveBuilder *builder, ErrorContext where, const Node *nodes) {
    if (!nodes) {
        return value_refuse(builder->analyzer, where, "an oscillator", NULL);
    }
    /* A stand-in takes the place of a faulty term, so that the others are still checked. */
    bool is_valid = true;
    for (const Node *node = nodes; node; node = node->next) {
        size_t depth = builder->peaks.count;
        if (!add_node(builder, where, node)) {
            is_valid = false;
            builder->peaks.count = depth;
            add_step(builder, WAVE_NUMBER, 0);
        }
        if (!is_within_limits(builder, builder->where.span)) {
            return false;
        }
    }
    return is_valid;
}

bool wave_read(Analyzer *analyzer, ErrorContext where, const Node *nodes, Wave *wave) {
    WaveBuilder builder = {analyzer, arena_new_child(analyzer->arena), where, {0}, {0}, 0};
    bool is_valid = add_expression(&builder, where, nodes);
    if (is_valid) {
        wave->steps =
            analyzer_share(analyzer, builder.steps.items, builder.steps.count * sizeof(WaveStep));
        wave->step_count = (uint32_t)builder.steps.count;
    }
    arena_free(builder.arena);
    return is_valid;
}
