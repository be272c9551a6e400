/* Statements, and those that give a score its structure. */
#include <stdlib.h>
#include <string.h>

#include "compile/analyze/keywords.h"
#include "compile/analyze/settings/table.h"
#include "compile/analyze/settings/wave.h"

enum {
    MAX_FUZZING_STATEMENTS = 10000
};

static const Length QUARTER = {LENGTH_WHOLES, {1, 4}};

/* What a block keeps while it is read. Blocks nest deeply, so this is kept off the stack. */
struct BlockFrame {
    Context outer;
    Sequence body;
    BlockFrame *inner;
};

Context *analyzer_open_block(Analyzer *analyzer) {
    Context *context = &analyzer->context;
    BlockFrame **slot = context->block ? &context->block->inner : &analyzer->first_block;
    *slot = *slot ? *slot : ARENA_NEW(analyzer->arena, BlockFrame);
    (*slot)->outer = *context;
    (*slot)->body = (Sequence){0};
    context->block = *slot;
    context->sequence = &context->block->body;
    context->depth++;
    return context;
}

const Sequence *analyzer_close_block(Analyzer *analyzer) {
    BlockFrame *block = analyzer->context.block;
    sequence_end_voice_group(analyzer, &block->body);
    analyzer->context = block->outer;
    return &block->body;
}

const Sequence *analyzer_finish_block(Analyzer *analyzer, const Node *statements) {
    analyzer_statements(analyzer, statements);
    if (!analyzer->context.instrument) {
        slips_check_block_end(analyzer, analyzer->context.sequence);
    }
    return analyzer_close_block(analyzer);
}

/* Adds the step with the node's block as its body; or only checks the block, if it is not valid. */
static void add_block(Analyzer *analyzer, Step *step, const Node *node, bool is_valid) {
    Context *context = analyzer_open_block(analyzer);
    if (step->kind == STEP_REPEAT) {
        context->repeat_count = is_valid ? step->times : UINT32_MAX;
    }
    const Sequence *body = analyzer_finish_block(analyzer, node->body);
    step->body = body->first;
    if (is_valid) {
        sequence_add(analyzer, step, body->cost);
    } else {
        sequence_add_broken(analyzer, node->span);
    }
}

static Span heading_span(const Node *node) {
    return (Span){node->span.start, node->parts->span.end};
}

static void analyze_repeat(Analyzer *analyzer, const Node *node) {
    Step *step = sequence_step(analyzer, STEP_REPEAT, heading_span(node));
    ErrorContext where = {"repeat", "repeat 2 { c d e }", node->span};
    add_block(analyzer, step, node, value_count(analyzer, where, node->parts, &step->times));
}

static void analyze_tuplet(Analyzer *analyzer, const Node *node) {
    Step *step = sequence_step(analyzer, STEP_TUPLET, heading_span(node));
    ErrorContext where = {"tuplet", "'tuplet 3/2 { c d e }' is 3 in the time of 2", node->span};
    Fraction ratio = FRACTION_ONE;
    bool is_valid = value_ratio(analyzer, where, "a ratio", node->parts, &ratio);
    step->scale = fraction_make(ratio.denominator, ratio.numerator);
    add_block(analyzer, step, node, is_valid);
}

static int compare_passes(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static bool read_passes(Analyzer *analyzer, const Node *node, Passes *passes) {
    ErrorContext where = {"ending", "ending 1, 2 { c d e }", node->span};
    VECTOR(uint32_t) numbers = {0};
    for (const Node *number = node->parts; number; number = number->next) {
        uint32_t pass;
        if (!value_count(analyzer, where, number, &pass)) {
            return false;
        }
        if (pass > analyzer->context.repeat_count) {
            report_help(reporter_error(analyzer->reporter, number->span,
                                       "this repeat has no pass %s",
                                       QUOTE(analyzer->reporter, number->span)),
                        "its passes go from 1 to %u", analyzer->context.repeat_count);
            return false;
        }
        VECTOR_PUSH(analyzer->arena, &numbers, pass);
    }
    if (numbers.count > 1) {
        qsort(numbers.items, numbers.count, sizeof *numbers.items, compare_passes);
    }
    *passes = (Passes){numbers.items, numbers.count};
    return true;
}

static void analyze_ending(Analyzer *analyzer, const Node *node) {
    Step *step = sequence_step(analyzer, STEP_ENDING, heading_span(node));
    bool is_in_repeat = analyzer->context.repeat_count > 0;
    if (!is_in_repeat) {
        report_help(
            reporter_error(analyzer->reporter, step->span, "this ending is not in a repeat"),
            "put it inside the braces: 'repeat 2 { c d ending 1 { e } ending 2 { f } }'");
    }
    add_block(analyzer, step, node, is_in_repeat && read_passes(analyzer, node, &step->passes));
}

static void analyze_voice(Analyzer *analyzer, const Node *node) {
    Step *step = sequence_step(analyzer, STEP_VOICE, heading_span(node));
    step->voice.name = node->parts->name;
    Binding *binding = analyzer_binding(analyzer, step->voice.name);
    if (!binding->first_voice_at.start) {
        binding->first_voice_at = step->span;
    }
    if (!binding->instrument) {
        add_block(analyzer, step, node, true);
        return;
    }
    Node use = {.kind = NODE_USE,
                .is_implied = true,
                .span = step->span,
                .parts = node->parts,
                .next = node->body};
    add_block(analyzer, step, &(Node){.span = node->span, .body = &use}, true);
}

static void analyze_bar_check(Analyzer *analyzer, const Node *node) {
    Step step = {STEP_BAR_CHECK, .times = 1, .span = node->span};
    step.reverted = slips_take_reverted_length(analyzer);
    sequence_add_copy(analyzer, &step, &(Cost){0});
}

static void analyze_broken(Analyzer *analyzer, const Node *node) {
    if (node->name != NO_NAME) {
        analyzer_binding(analyzer, node->name)->has_error = true;
    }
    sequence_add_broken(analyzer, node->span);
}

typedef void StatementAnalyzer(Analyzer *analyzer, const Node *node);

static StatementAnalyzer *const STATEMENT_ANALYZERS[] = {
    [NODE_BROKEN] = analyze_broken,
    [NODE_NOTE] = notes_analyze,
    [NODE_NAME] = notes_analyze,
    [NODE_NUMBER] = notes_analyze,
    [NODE_STRING] = notes_analyze,
    [NODE_REST] = notes_analyze,
    [NODE_GRID] = grid_analyze,
    [NODE_PREFIXED] = notes_analyze_prefixed,
    [NODE_CHORD] = notes_analyze,
    [NODE_SLUR] = notes_analyze_group,
    [NODE_BLOCK] = notes_analyze_group,
    [NODE_BAR_CHECK] = analyze_bar_check,
    [NODE_SETTING] = settings_analyze,
    [NODE_VOICE] = analyze_voice,
    [NODE_PATTERN] = definition_analyze_pattern,
    [NODE_INSTRUMENT] = definition_analyze_instrument,
    [NODE_REPEAT] = analyze_repeat,
    [NODE_ENDING] = analyze_ending,
    [NODE_TUPLET] = analyze_tuplet,
    [NODE_INCLUDE] = include_analyze,
    [NODE_MASTER] = definition_analyze_master,
    [NODE_USE] = definition_analyze_use,
};

static bool is_allowed_here(Analyzer *analyzer, const Node *node) {
    const Context *context = &analyzer->context;
    if (context->is_in_figure && (node->kind == NODE_VOICE || node->kind == NODE_GRID)) {
        report_help(
            reporter_secondary_error(analyzer->reporter, node->span, "a figure cannot hold a %s",
                                     node->kind == NODE_GRID ? "grid" : "voice"),
            "give each line a voice and a figure of its own, and play the same chords in both");
        return false;
    }
    bool holds_settings = context->instrument || context->is_in_master;
    if (!holds_settings || node->kind == NODE_SETTING || node->kind == NODE_BROKEN ||
        (node->kind == NODE_USE && context->instrument)) {
        return true;
    }
    if (node->kind == NODE_NAME) {
        unknown_report_played(analyzer, node);
        return false;
    }
    Report *report =
        reporter_secondary_error(analyzer->reporter, node->span, "%s holds only settings",
                                 context->instrument ? "an instrument" : "the master block");
    report_help(report, "put the music after the closing brace");
    report_suppress_line(report);
    /* After a missing brace, a definition is still wanted by the rest of the score. */
    return node->kind == NODE_PATTERN || node->kind == NODE_INSTRUMENT;
}

void analyzer_statements(Analyzer *analyzer, const Node *statements) {
    for (const Node *node = statements; node && !analyzer->has_stopped; node = node->next) {
        if (is_allowed_here(analyzer, node)) {
            STATEMENT_ANALYZERS[node->kind](analyzer, node);
        }
        analyzer->has_stopped = analyzer->has_stopped || reporter_is_full(analyzer->reporter);
    }
}

static WordUse classify(void *context, NameId word, BlockKind block) {
    Analyzer *analyzer = context;
    Binding *binding = analyzer_binding(analyzer, word);
    if (!binding->is_classified) {
        const char *text = name_text(analyzer->names, word);
        binding->is_classified = true;
        binding->setting = settings_find(text, false);
        binding->master_setting = settings_find(text, true);
        binding->prefix_syntax = prefixes_syntax(text);
        binding->is_label = language_has_word(WORDS_ARGUMENT, text);
        binding->needs_arguments = wave_needs_arguments(text);
    }
    bool is_playable = block == BLOCK_MUSIC && binding_is_playable(binding);
    const SettingRule *setting = block == BLOCK_MASTER ? binding->master_setting : binding->setting;
    WordUse use = setting && !is_playable ? settings_word_use(setting) : (WordUse){0};
    use.syntax = use.syntax || is_playable ? use.syntax : binding->prefix_syntax;
    use.is_playable = is_playable;
    use.is_label = binding->is_label;
    use.needs_arguments = binding->needs_arguments;
    return use;
}

static bool take(void *context, const Node *statement) {
    Analyzer *analyzer = context;
    analyzer_statements(analyzer, statement);
    return !analyzer->has_stopped;
}

Parser *analyzer_new_parser(Analyzer *analyzer, Arena *arena, const Source *source) {
    return parser_new(arena, source,
                      (ParseClient){analyzer, classify, take, analyzer->names, analyzer->reporter});
}

static void note_where_patterns_play(Analyzer *analyzer) {
    for (size_t i = 0; i < analyzer->bindings.count && analyzer->reporter->reports.count; i++) {
        const Pattern *pattern =
            analyzer->bindings.items[i] ? analyzer->bindings.items[i]->pattern : NULL;
        if (pattern && pattern->first_played_at.start) {
            reporter_note_play(analyzer->reporter, pattern->text, pattern->first_played_at);
        }
    }
}

bool analyze_program(Analyzer *analyzer) {
    Sequence sequence = {0};
    Program *program = &analyzer->program;
    analyzer->shared.arena = analyzer->score_arena;
    analyzer->chords.arena = analyzer->file_identities.arena = analyzer->media_paths.arena =
        analyzer->arena;
    analyzer->context =
        (Context){.spelling = {.octave = 4, .length = &QUARTER}, .sequence = &sequence};
    program->names = analyzer->names;
    program->main_voice = interner_add(analyzer->names, "main", strlen("main"));
    program->master = default_master();
    program->max_statements =
        analyzer->request->is_fuzzing ? MAX_FUZZING_STATEMENTS : PARSE_MAX_STATEMENTS;
    analyzer->measurable_steps = 2 * program->max_statements;
    VECTOR_PUSH(analyzer->arena, &program->decorations, (Decoration){0});
    program->media = ARENA_NEW(analyzer->arena, Media);
    program->media->memory = (SampleMemory){analyzer->score_arena, analyzer->request->decode, 0};
    include_read_main(analyzer);
    sequence_end_voice_group(analyzer, &sequence);
    analyzer->context.sequence = NULL;
    note_where_patterns_play(analyzer);
    program->steps = sequence.first;
    program->counts = sequence.cost.each_pass;
    program->has_gaps =
        program->has_gaps || analyzer->reporter->error_count > analyzer->harmless_errors;
    const char *pattern = analyzer->request->pattern;
    return !analyzer->has_stopped && (!pattern || lone_pattern_select(analyzer, pattern));
}
