/* Patterns, instruments and the master block. */
#include <string.h>

#include "compile/analyze/settings/table.h"
#include "compile/instruments/builtins.h"
#include "source/decode.h"

static void refuse_second(Analyzer *analyzer, const Node *name, Span first, const char *help) {
    Report *report = reporter_error(analyzer->reporter, name->span, "'%s' is already defined",
                                    QUOTE(analyzer->reporter, name->span));
    report_help(report, "%s", help);
    report_note(report, first, "the first definition is here");
}

/* A definition in the wrong place is still made, to spare errors where it is used. */
static bool can_define(Analyzer *analyzer, const Node *node, Span first) {
    const Node *name = node->parts;
    analyzer_is_at_top(analyzer, node);
    if (name->is_note_like) {
        Quote quote = reporter_quote(analyzer->reporter, name->span);
        report_help(reporter_error(analyzer->reporter, name->span,
                                   "'%s' is a note, so it cannot name %s", quote.text,
                                   node->kind == NODE_PATTERN ? "a pattern" : "an instrument"),
                    "choose another name, such as 'part_%s'", quote.text);
    } else if (first.start) {
        refuse_second(analyzer, name, first, "choose another name");
    }
    Report *earlier_use = analyzer_binding(analyzer, name->name)->unknown;
    if (!first.start && earlier_use) {
        report_help(earlier_use,
                    "a name must be defined before it is used: move its definition up");
        report_note(earlier_use, name->span, "it is defined here");
    }
    return !name->is_note_like && !first.start;
}

static void check_drum_against_pattern(Analyzer *analyzer, const Node *name, Span first) {
    const Binding *binding = analyzer_binding(analyzer, name->name);
    if (binding->pattern && binding->instrument && binding->instrument->drum_hz > 0) {
        refuse_second(analyzer, name, first,
                      "a pattern and a drum are both played by name, so they need different ones");
    }
}

/* A definition takes only its spelling from what is around it. */
static Context *open_definition(Analyzer *analyzer) {
    Context *context = analyzer_open_block(analyzer);
    context->repeat_count = 0;
    context->instrument = NULL;
    context->is_in_master = context->is_in_figure = false;
    return context;
}

void definition_analyze_pattern(Analyzer *analyzer, const Node *node) {
    Binding *binding = analyzer_binding(analyzer, node->parts->name);
    bool is_new = can_define(analyzer, node, binding->pattern_at);
    binding->is_open = true;
    open_definition(analyzer);
    const Sequence *body = analyzer_finish_block(analyzer, node->body);
    binding->is_open = false;
    if (is_new) {
        binding->pattern = ARENA_NEW(analyzer->arena, Pattern);
        *binding->pattern = (Pattern){.body = body->first, .cost = body->cost, .text = node->span};
        binding->pattern_at = node->parts->span;
        const char *name = name_text(analyzer->names, node->parts->name);
        VECTOR_PUSH(analyzer->score_arena, &analyzer->pattern_names,
                    arena_copy_string(analyzer->score_arena, name, strlen(name)));
        check_drum_against_pattern(analyzer, node->parts, binding->instrument_at);
    }
}

static Instrument *read_instrument(Analyzer *analyzer, const Node *node) {
    const char *name = name_text(analyzer->names, node->parts->name);
    Instrument *instrument = ARENA_NEW(analyzer->arena, Instrument);
    instrument->name = arena_copy_string(analyzer->score_arena, name, strlen(name));
    instrument->instrument_settings = default_voice_settings().instrument_settings;
    for (const Node *later = node->body ? node->body->next : NULL; later; later = later->next) {
        if (later->kind == NODE_USE) {
            report_help(reporter_secondary_error(analyzer->reporter, later->span,
                                                 "'use' must come first in an instrument"),
                        "it would undo the settings before it; move it up to the opening brace");
        }
    }
    open_definition(analyzer)->instrument = instrument;
    const Sequence *body = analyzer_finish_block(analyzer, node->body);
    instrument->steps = body->first;
    instrument->step_count += (uint32_t)body->cost.each_pass.statements;
    Sound *sound = &instrument->instrument_settings.sound;
    sound->instrument = instrument->name;
    if (sound->sample.file && sound->sample.root_hz == 0) {
        sound->sample.root_hz = instrument->drum_hz;
    }
    return instrument;
}

void definition_analyze_instrument(Analyzer *analyzer, const Node *node) {
    Binding *binding = analyzer_binding(analyzer, node->parts->name);
    if (analyzer->context.is_in_builtin) {
        Instrument *builtin = read_instrument(analyzer, node);
        builtin->instrument_settings.sound.builtin = builtin->name;
        binding->builtin = builtin;
        return;
    }
    bool is_new = can_define(analyzer, node, binding->instrument_at);
    const Instrument *instrument = read_instrument(analyzer, node);
    if (!is_new) {
        return;
    }
    binding->instrument = instrument;
    binding->instrument_at = node->parts->span;
    check_drum_against_pattern(analyzer, node->parts, binding->pattern_at);
    if (binding->first_voice_at.start && !binding->unknown && instrument->drum_hz == 0) {
        Report *report =
            reporter_warning(analyzer->reporter, binding->first_voice_at,
                             "this voice does not start with the instrument of its name");
        report_help(report, "define the instrument before the voice");
        report_note(report, binding->instrument_at, "it is defined here");
    }
}

void definition_analyze_master(Analyzer *analyzer, const Node *node) {
    Span word = {node->span.start, node->span.start + (Offset)strlen("master")};
    if (analyzer_is_at_top(analyzer, node) && analyzer->master_at.start) {
        Report *report =
            reporter_error(analyzer->reporter, word, "a score can have only one master block");
        report_help(report, "put all their settings in one");
        report_note(report, analyzer->master_at, "the first is here");
    }
    analyzer->master_at = word;
    open_definition(analyzer)->is_in_master = true;
    analyzer_finish_block(analyzer, node->body);
}

/* A built-in is read when it is first wanted, and sees none of the score's names. */
static void read_builtin(Analyzer *analyzer, const scorec_instrument *builtin) {
    Text text = decode_text(analyzer->arena, builtin->source, strlen(builtin->source));
    Context outer = analyzer->context;
    analyzer->context =
        (Context){.spelling = outer.spelling, .block = outer.block, .is_in_builtin = true};
    Arena *arena = arena_new_child(analyzer->arena);
    Parser *parser = analyzer_new_parser(
        analyzer, arena, sources_add(analyzer->sources, "<built-in>", text, 0, (Span){0}));
    while (parser_step(parser) == PARSE_UNFINISHED) {
    }
    arena_free(arena);
    analyzer->context = outer;
}

const Instrument *definition_find_instrument(Analyzer *analyzer, NameId name) {
    const Binding *binding = analyzer_binding(analyzer, name);
    if (binding->instrument && !analyzer->context.is_in_builtin) {
        return binding->instrument;
    }
    const scorec_instrument *unread =
        binding->builtin ? NULL : builtins_find(name_text(analyzer->names, name));
    if (unread) {
        read_builtin(analyzer, unread);
    }
    return binding->builtin;
}

static void inherit(Analyzer *analyzer, Instrument *derived, const Instrument *base, Span span) {
    const char *name = derived->name;
    *derived = *base;
    derived->name = name;
    derived->base = base;
    derived->gives_drum_key = false;
    if (++derived->depth > PARSE_MAX_DEPTH) {
        reporter_error(analyzer->reporter, span,
                       "instruments built on one another pass the limit of %d deep",
                       PARSE_MAX_DEPTH);
        analyzer->has_stopped = true;
    }
}

void definition_analyze_use(Analyzer *analyzer, const Node *node) {
    const Instrument *instrument = definition_find_instrument(analyzer, node->parts->name);
    if (!instrument) {
        unknown_report_instrument(analyzer, node->parts);
        return;
    }
    if (instrument->has_key) {
        analyzer->context.spelling.key = instrument->key;
    }
    if (analyzer->context.instrument) {
        inherit(analyzer, analyzer->context.instrument, instrument, node->parts->span);
        return;
    }
    Step *step = sequence_step(analyzer, STEP_USE, node->span);
    step->instrument = instrument;
    if (!node->is_implied) {
        sequence_mark_setting(analyzer, node->span);
    }
    sequence_add(analyzer, step, (Cost){.each_pass.statements = instrument->step_count});
}
