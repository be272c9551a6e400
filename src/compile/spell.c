/* Statements, and those that give a score its structure. */
#include <stdlib.h>
#include <string.h>

#include "compile/settings.h"
#include "compile/wave.h"
#include "compile/words.h"

static const Length QUARTER = {LENGTH_WHOLES, {1, 4}};

Binding *speller_binding(Speller *speller, NameId name) {
    while (speller->bindings.count <= name) {
        VECTOR_PUSH(speller->arena, &speller->bindings, NULL);
    }
    Binding **binding = &speller->bindings.items[name];
    if (!*binding) {
        *binding = ARENA_NEW(speller->arena, Binding);
    }
    return *binding;
}

const void *speller_share(Speller *speller, const void *bytes, size_t size) {
    uint32_t index = interner_add(&speller->shared, bytes, size);
    return speller->shared.entries.items[index].bytes;
}

bool speller_is_at_top(Speller *speller, const Node *node) {
    if (speller->context.depth > 0) {
        Span word = node->span;
        const char *text = sources_at(speller->sources, word.start);
        Offset letters = (Offset)strcspn(text, " \t\n{/");
        word.end = word.start + letters < word.end ? word.start + letters : word.end;
        report_help(reporter_doubt(speller->reporter, word, "'%s' must stand at the top level",
                                   QUOTE(speller->reporter, word)),
                    "move it out of the brackets around it");
    }
    return speller->context.depth == 0;
}

Sequence speller_block(Speller *speller, const Node *statements, Context context) {
    Context outer = speller->context;
    Sequence sequence = {0};
    speller->context = context;
    speller->context.sequence = &sequence;
    speller->context.depth++;
    speller_statements(speller, statements);
    sequence_end_run(speller, &sequence);
    speller->context = outer;
    return sequence;
}

/* Adds the step with the node's block as its body; or only checks the block, if it is not valid. */
static void add_block(Speller *speller, Step *step, const Node *node, bool is_valid) {
    Context context = speller->context;
    if (step->kind == STEP_REPEAT) {
        context.repeat_count = is_valid ? step->times : UINT32_MAX;
    }
    Sequence body = speller_block(speller, node->body, context);
    step->body = body.first;
    if (is_valid) {
        sequence_add(speller, step, body.cost);
    } else {
        sequence_add_broken(speller, node->span);
    }
}

static Span heading_span(const Node *node) {
    return (Span){node->span.start, node->parts->span.end};
}

static void spell_repeat(Speller *speller, const Node *node) {
    Step *step = sequence_step(speller, STEP_REPEAT, heading_span(node));
    Subject subject = {"repeat", "repeat 2 { c d e }", node->span};
    add_block(speller, step, node, value_count(speller, subject, node->parts, &step->times));
}

static void spell_tuplet(Speller *speller, const Node *node) {
    Step *step = sequence_step(speller, STEP_TUPLET, heading_span(node));
    Subject subject = {"tuplet", "'tuplet 3/2 { c d e }' is 3 in the time of 2", node->span};
    Fraction ratio = FRACTION_ONE;
    bool is_valid = value_ratio(speller, subject, "a ratio", node->parts, &ratio);
    step->scale = fraction_make(ratio.denominator, ratio.numerator);
    add_block(speller, step, node, is_valid);
}

static int compare_passes(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static bool read_passes(Speller *speller, const Node *node, Passes *passes) {
    Subject subject = {"ending", "ending 1, 2 { c d e }", node->span};
    VECTOR(uint32_t) numbers = {0};
    for (const Node *number = node->parts; number; number = number->next) {
        uint32_t pass;
        if (!value_count(speller, subject, number, &pass)) {
            return false;
        }
        if (pass > speller->context.repeat_count) {
            report_help(reporter_error(speller->reporter, number->span,
                                       "this repeat has no pass %s",
                                       QUOTE(speller->reporter, number->span)),
                        "its passes go from 1 to %u", speller->context.repeat_count);
            return false;
        }
        VECTOR_PUSH(speller->arena, &numbers, pass);
    }
    if (numbers.count > 1) {
        qsort(numbers.items, numbers.count, sizeof *numbers.items, compare_passes);
    }
    *passes = (Passes){numbers.items, numbers.count};
    return true;
}

static void spell_ending(Speller *speller, const Node *node) {
    Step *step = sequence_step(speller, STEP_ENDING, heading_span(node));
    bool is_in_repeat = speller->context.repeat_count > 0;
    if (!is_in_repeat) {
        report_help(reporter_error(speller->reporter, step->span, "this ending is not in a repeat"),
                    "put it inside the braces: 'repeat 2 { c d ending 1 { e } ending 2 { f } }'");
    }
    add_block(speller, step, node, is_in_repeat && read_passes(speller, node, &step->passes));
}

static void spell_voice(Speller *speller, const Node *node) {
    Step *step = sequence_step(speller, STEP_VOICE, heading_span(node));
    step->voice.name = node->parts->name;
    Binding *binding = speller_binding(speller, step->voice.name);
    if (!binding->first_voice_at.start) {
        binding->first_voice_at = step->span;
    }
    if (!binding->instrument) {
        add_block(speller, step, node, true);
        return;
    }
    Node use = {.kind = NODE_USE, .span = step->span, .parts = node->parts, .next = node->body};
    add_block(speller, step, &(Node){.span = node->span, .body = &use}, true);
}

static void spell_bar_check(Speller *speller, const Node *node) {
    sequence_add(speller, sequence_step(speller, STEP_BAR_CHECK, node->span), (Cost){0});
}

static void spell_broken(Speller *speller, const Node *node) {
    if (node->name != NO_NAME) {
        speller_binding(speller, node->name)->is_spoilt = true;
    }
    sequence_add_broken(speller, node->span);
}

typedef void StatementSpeller(Speller *speller, const Node *node);

static StatementSpeller *const STATEMENT_SPELLERS[] = {
    [NODE_BROKEN] = spell_broken,
    [NODE_NOTE] = note_spell,
    [NODE_NAME] = note_spell,
    [NODE_NUMBER] = note_spell,
    [NODE_REST] = note_spell,
    [NODE_CHORD] = note_spell,
    [NODE_SLUR] = note_spell,
    [NODE_BLOCK] = note_spell,
    [NODE_BAR_CHECK] = spell_bar_check,
    [NODE_SETTING] = settings_spell,
    [NODE_VOICE] = spell_voice,
    [NODE_PATTERN] = definition_spell_pattern,
    [NODE_INSTRUMENT] = definition_spell_instrument,
    [NODE_REPEAT] = spell_repeat,
    [NODE_ENDING] = spell_ending,
    [NODE_TUPLET] = spell_tuplet,
    [NODE_INCLUDE] = include_spell,
    [NODE_MASTER] = definition_spell_master,
    [NODE_USE] = definition_spell_use,
};

static bool is_allowed_here(Speller *speller, const Node *node) {
    const Context *context = &speller->context;
    bool holds_settings = context->instrument || context->is_in_master;
    if (!holds_settings || node->kind == NODE_SETTING || node->kind == NODE_BROKEN ||
        (node->kind == NODE_USE && context->instrument)) {
        return true;
    }
    if (node->kind == NODE_NAME) {
        unknown_report_played(speller, node);
        return false;
    }
    Report *report = reporter_doubt(speller->reporter, node->span, "%s holds only settings",
                                    context->instrument ? "an instrument" : "the master block");
    report_help(report, "put the music after the closing brace");
    report_explains_line(report);
    /* After a missing brace, a definition is still wanted by the rest of the score. */
    return node->kind == NODE_PATTERN || node->kind == NODE_INSTRUMENT;
}

void speller_statements(Speller *speller, const Node *statements) {
    for (const Node *node = statements; node && !speller->has_stopped; node = node->next) {
        if (is_allowed_here(speller, node)) {
            STATEMENT_SPELLERS[node->kind](speller, node);
        }
        speller->has_stopped = speller->has_stopped || reporter_is_full(speller->reporter);
    }
}

static WordUse classify(void *context, NameId word, BlockKind block) {
    Speller *speller = context;
    Binding *binding = speller_binding(speller, word);
    if (!binding->is_classified) {
        const char *text = name_text(speller->names, word);
        binding->is_classified = true;
        binding->setting = settings_find(text, false);
        binding->master_setting = settings_find(text, true);
        binding->is_label = language_has_word(WORDS_ARGUMENT, text);
        binding->needs_arguments = wave_needs_arguments(text);
    }
    bool is_playable = block == BLOCK_MUSIC && binding_is_playable(binding);
    const Setting *setting = block == BLOCK_MASTER ? binding->master_setting : binding->setting;
    WordUse use = setting && !is_playable ? settings_word_use(setting) : (WordUse){0};
    use.is_playable = is_playable;
    use.is_label = binding->is_label;
    use.needs_arguments = binding->needs_arguments;
    return use;
}

static bool take(void *context, const Node *statement) {
    Speller *speller = context;
    speller_statements(speller, statement);
    return !speller->has_stopped;
}

void speller_read(Speller *speller, const Source *source) {
    ParseClient client = {speller, classify, take, speller->names, speller->reporter};
    if (!parse_source(speller->arena, source, &client)) {
        speller->has_stopped = true;
    }
}

static void note_where_patterns_play(Speller *speller) {
    for (size_t i = 0; i < speller->bindings.count && speller->reporter->reports.count; i++) {
        const Pattern *pattern =
            speller->bindings.items[i] ? speller->bindings.items[i]->pattern : NULL;
        if (pattern && pattern->first_played_at.start) {
            reporter_note_play(speller->reporter, pattern->text, pattern->first_played_at);
        }
    }
}

bool speller_run(Speller *speller) {
    Sequence sequence = {0};
    Program *program = &speller->program;
    speller->shared.arena = speller->lasting;
    speller->chords.arena = speller->file_identities.arena = speller->arena;
    speller->context =
        (Context){.spelling = {.octave = 4, .length = &QUARTER}, .sequence = &sequence};
    program->names = speller->names;
    program->main_voice = interner_add(speller->names, "main", strlen("main"));
    program->master = settings_default_master();
    include_read_main(speller);
    sequence_end_run(speller, &sequence);
    speller->context.sequence = NULL;
    note_where_patterns_play(speller);
    program->steps = sequence.first;
    program->has_gaps =
        program->has_gaps || speller->reporter->error_count > speller->harmless_errors;
    return !speller->has_stopped;
}
