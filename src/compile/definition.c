/* Patterns, instruments and the master block. */
#include <string.h>

#include "compile/builtins.h"
#include "compile/settings.h"
#include "source/decode.h"

static void refuse_second(Speller *speller, const Node *name, Span first, const char *help) {
    Report *report = reporter_error(speller->reporter, name->span, "'%s' is already defined",
                                    QUOTE(speller->reporter, name->span));
    report_help(report, "%s", help);
    report_note(report, first, "the first definition is here");
}

/* A definition in the wrong place is still made, to spare errors where it is used. */
static bool can_define(Speller *speller, const Node *node, Span first) {
    const Node *name = node->parts;
    speller_is_at_top(speller, node);
    if (name->is_note_like) {
        Quote quote = reporter_quote(speller->reporter, name->span);
        report_help(reporter_error(speller->reporter, name->span,
                                   "'%s' is a note, so it cannot name %s", quote.text,
                                   node->kind == NODE_PATTERN ? "a pattern" : "an instrument"),
                    "choose another name, such as 'part_%s'", quote.text);
    } else if (first.start) {
        refuse_second(speller, name, first, "choose another name");
    }
    Report *earlier_use = speller_binding(speller, name->name)->unknown;
    if (!first.start && earlier_use) {
        report_help(earlier_use,
                    "a name must be defined before it is used: move its definition up");
        report_note(earlier_use, name->span, "it is defined here");
    }
    return !name->is_note_like && !first.start;
}

static void check_drum_against_pattern(Speller *speller, const Node *name, Span first) {
    const Binding *binding = speller_binding(speller, name->name);
    if (binding->pattern && binding->instrument && binding->instrument->drum_hz > 0) {
        refuse_second(speller, name, first,
                      "a pattern and a drum are both played by name, so they need different ones");
    }
}

static Context definition_context(const Speller *speller) {
    return (Context){.spelling = speller->context.spelling, .depth = speller->context.depth};
}

void definition_spell_pattern(Speller *speller, const Node *node) {
    Binding *binding = speller_binding(speller, node->parts->name);
    bool is_new = can_define(speller, node, binding->pattern_at);
    binding->is_open = true;
    Sequence body = speller_block(speller, node->body, definition_context(speller));
    binding->is_open = false;
    if (is_new) {
        binding->pattern = ARENA_NEW(speller->arena, Pattern);
        *binding->pattern = (Pattern){.body = body.first, .cost = body.cost, .text = node->span};
        binding->pattern_at = node->parts->span;
        check_drum_against_pattern(speller, node->parts, binding->instrument_at);
    }
}

static Instrument *read_instrument(Speller *speller, const Node *node) {
    const char *name = name_text(speller->names, node->parts->name);
    Instrument *instrument = ARENA_NEW(speller->arena, Instrument);
    instrument->name = arena_copy_string(speller->lasting, name, strlen(name));
    instrument->timbre = settings_default_style().timbre;
    Context context = definition_context(speller);
    context.instrument = instrument;
    context.is_in_builtin = speller->context.is_in_builtin;
    for (const Node *later = node->body ? node->body->next : NULL; later; later = later->next) {
        if (later->kind == NODE_USE) {
            report_help(reporter_doubt(speller->reporter, later->span,
                                       "'use' must come first in an instrument"),
                        "it would undo the settings before it; move it up to the opening brace");
        }
    }
    Sequence body = speller_block(speller, node->body, context);
    instrument->steps = body.first;
    instrument->step_count += (uint32_t)body.cost.each_pass.statements;
    instrument->timbre.sound.instrument = instrument->name;
    return instrument;
}

void definition_spell_instrument(Speller *speller, const Node *node) {
    Binding *binding = speller_binding(speller, node->parts->name);
    if (speller->context.is_in_builtin) {
        Instrument *builtin = read_instrument(speller, node);
        builtin->timbre.sound.builtin = builtin->name;
        binding->builtin = builtin;
        return;
    }
    bool is_new = can_define(speller, node, binding->instrument_at);
    const Instrument *instrument = read_instrument(speller, node);
    if (!is_new) {
        return;
    }
    binding->instrument = instrument;
    binding->instrument_at = node->parts->span;
    check_drum_against_pattern(speller, node->parts, binding->pattern_at);
    if (binding->first_voice_at.start && !binding->unknown && instrument->drum_hz == 0) {
        Report *report =
            reporter_warning(speller->reporter, binding->first_voice_at,
                             "this voice does not start with the instrument of its name");
        report_help(report, "define the instrument before the voice");
        report_note(report, binding->instrument_at, "it is defined here");
    }
}

void definition_spell_master(Speller *speller, const Node *node) {
    Span word = {node->span.start, node->span.start + (Offset)strlen("master")};
    if (speller_is_at_top(speller, node) && speller->master_at.start) {
        Report *report =
            reporter_error(speller->reporter, word, "a score can have only one master block");
        report_help(report, "put all their settings in one");
        report_note(report, speller->master_at, "the first is here");
    }
    speller->master_at = word;
    Context context = definition_context(speller);
    context.is_in_master = true;
    speller_block(speller, node->body, context);
}

/* A built-in is read when it is first wanted, and sees none of the score's names. */
static void read_builtin(Speller *speller, const scorec_instrument *builtin) {
    Text text = decode_text(speller->arena, builtin->source, strlen(builtin->source));
    Context outer = speller->context;
    speller->context = (Context){.spelling = outer.spelling, .is_in_builtin = true};
    speller_read(speller, sources_add(speller->sources, "<built-in>", text, 0, (Span){0}));
    speller->context = outer;
}

const Instrument *definition_find_instrument(Speller *speller, NameId name) {
    const Binding *binding = speller_binding(speller, name);
    if (binding->instrument && !speller->context.is_in_builtin) {
        return binding->instrument;
    }
    const scorec_instrument *unread =
        binding->builtin ? NULL : builtins_find(name_text(speller->names, name));
    if (unread) {
        read_builtin(speller, unread);
    }
    return binding->builtin;
}

static void inherit(Speller *speller, Instrument *heir, const Instrument *base, Span span) {
    const char *name = heir->name;
    *heir = *base;
    heir->name = name;
    heir->base = base;
    if (++heir->depth > PARSE_MAX_DEPTH) {
        reporter_error(speller->reporter, span,
                       "instruments built on one another pass the limit of %d deep",
                       PARSE_MAX_DEPTH);
        speller->has_stopped = true;
    }
}

void definition_spell_use(Speller *speller, const Node *node) {
    const Instrument *instrument = definition_find_instrument(speller, node->parts->name);
    if (!instrument) {
        unknown_report_instrument(speller, node->parts);
        return;
    }
    if (instrument->has_key) {
        speller->context.spelling.key = instrument->key;
    }
    if (speller->context.instrument) {
        inherit(speller, speller->context.instrument, instrument, node->parts->span);
        return;
    }
    Step *step = sequence_step(speller, STEP_USE, node->span);
    step->instrument = instrument;
    sequence_add(speller, step, (Cost){.each_pass.statements = instrument->step_count});
}
