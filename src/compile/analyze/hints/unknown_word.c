/* Says what an unknown word was likely meant to be. */
#include <string.h>

#include "base/suggest.h"
#include "compile/analyze/chord_symbol.h"
#include "compile/analyze/hints/other_notations.h"
#include "compile/analyze/keywords.h"
#include "compile/analyze/settings/table.h"
#include "compile/analyze/settings/wave.h"
#include "compile/instruments/builtins.h"

enum {
    MAX_EDITS_TO_RARE_DRUM = 2
};

static void offer_builtins(Suggestion *suggestion, bool wants_playable, bool are_derived) {
    const scorec_instrument *builtin;
    for (size_t i = 0; (builtin = builtins_at(i)); i++) {
        if ((builtin->is_drum || !wants_playable) && (builtin->base != NULL) == are_derived) {
            suggestion_offer(suggestion, builtin->name);
        }
    }
}

static void offer_names(const Analyzer *analyzer, Suggestion *suggestion, bool wants_playable) {
    for (NameId name = 0; name < analyzer->bindings.count; name++) {
        const Binding *binding = analyzer->bindings.items[name];
        if (binding &&
            (wants_playable ? binding_is_playable(binding) : binding->instrument != NULL)) {
            suggestion_offer(suggestion, name_text(analyzer->names, name));
        }
    }
    offer_builtins(suggestion, wants_playable, false);
}

static const char *suggest_statement(const Analyzer *analyzer, const char *word) {
    Suggestion suggestion = {.word = word};
    bool holds_music = !analyzer->context.instrument && !analyzer->context.is_in_master;
    if (holds_music) {
        offer_names(analyzer, &suggestion, true);
    }
    for (WordClass kind = WORDS_RESERVED; kind <= WORDS_SETTING; kind++) {
        for (size_t i = 0; language_word(kind, i); i++) {
            suggestion_offer(&suggestion, language_word(kind, i));
        }
    }
    /* The many General MIDI names come last and must be near: `long` is no `long_guiro`. */
    Suggestion wider = suggestion;
    offer_builtins(&wider, true, true);
    suggestion = holds_music && wider.distance <= MAX_EDITS_TO_RARE_DRUM ? wider : suggestion;
    return suggestion.distance && strlen(word) > 2 ? suggestion.best : NULL;
}

typedef struct Usage {
    const char *noun, *before, *after;
} Usage;

static bool follows_number(const Analyzer *analyzer, const Node *node) {
    const Source *source = sources_find(analyzer->sources, node->span.start);
    const char *text = source_at(source, node->span.start);
    return node->span.start > source->start + 1 && text[-1] == ' ' && text[-2] >= '0' &&
           text[-2] <= '9';
}

/* With no noun if the word has no use at all. */
static Usage find_usage(Analyzer *analyzer, const Node *node, const char *word) {
    const Binding *binding = analyzer_binding(analyzer, node->name);
    if (binding->instrument || (builtins_find(word) && !builtins_find(word)->is_drum)) {
        return (Usage){"an instrument", "use", ""};
    }
    if (language_has_word(WORDS_OSCILLATOR, word)) {
        return (Usage){"an oscillator", follows_number(analyzer, node) ? "wave 0.5 *" : "wave", ""};
    }
    if (value_is_listed(settings_dynamic_word, word)) {
        return (Usage){"a dynamic", "volume", ""};
    }
    return binding->needs_arguments ? (Usage){"a filter", "filter", "(800hz)"} : (Usage){0};
}

/* A word of the language that needs another before it. */
static Report *report_misplaced(Analyzer *analyzer, const Node *node, const char *word) {
    Usage usage = find_usage(analyzer, node, word);
    if (!usage.noun) {
        return NULL;
    }
    Report *report = reporter_secondary_error(analyzer->reporter, node->span,
                                              "'%s' is %s, not a note", word, usage.noun);
    report_help(report, "write '%s %s%s'%s", usage.before, wave_example(word), usage.after,
                analyzer_binding(analyzer, node->name)->instrument
                    ? ", or give it a 'pitch' to make it a drum"
                    : "");
    report_suppress_line(report);
    return report;
}

/* `piano: c d e`, `M:3/4` and `riff = c d e`. */
static Report *report_label(Analyzer *analyzer, const Node *node, const char *word) {
    const char *after = sources_at(analyzer->sources, node->span.end);
    bool is_field = *after == ':' && !word[1] && strchr("klmqtx", *word);
    bool is_part = *after == ':' && (after[1] < '0' || after[1] > '9');
    if (!is_field && !is_part && after[strspn(after, " ")] != '=') {
        return NULL;
    }
    Report *report =
        reporter_secondary_error(analyzer->reporter, node->span, "'%s%s' does not %s",
                                 QUOTE(analyzer->reporter, node->span), *after == ':' ? ":" : " =",
                                 is_field  ? "start a header field"
                                 : is_part ? "start a part"
                                           : "define a name");
    if (is_field) {
        report_help(report, "write 'title \"...\"', 'time 3/4', 'key g major' or 'tempo 96'");
    } else if (is_part && builtins_find(word)) {
        report_help(report, "write 'voice %s { use %s c d e }'", word, word);
    } else {
        report_help(report, "write '%s %s { c d e }'", is_part ? "voice" : "pattern", word);
    }
    report_suppress_line(report);
    return report;
}

static void report_number(Analyzer *analyzer, const Node *node) {
    Quote quote = reporter_quote(analyzer->reporter, node->span);
    Report *report = reporter_secondary_error(analyzer->reporter, node->span,
                                              "'%s' has no meaning here", quote.text);
    bool is_fraction = *sources_at(analyzer->sources, node->span.end) == '/';
    report_help(report, "%s",
                is_fraction ? "a metre is 'time 3/4', and a length 'c:8' or 'c:3/8'"
                : node->unit == UNIT_S || node->unit == UNIT_MS
                    ? "a length follows its note after a colon: 'c:250ms'"
                    : "a length is 'c:8', an octave 'c5', a frequency '440hz', and a repeat 'c*4' "
                      "or 'repeat 4 { ... }'");
    report_suppress_line(report);
}

/* `kick4`. */
static bool is_name_with_length(const char *word, const char *name) {
    size_t length = strlen(name);
    return builtins_find(name) && strncmp(word, name, length) == 0 &&
           word[length + strspn(word + length, "0123456789")] == '\0';
}

/* An unknown word excuses those that follow it, as its values or as prose, until the music resumes.
 * The `g` of `scale g major` is no music. */
static bool is_another_slip(const Analyzer *analyzer, const char *word, Offset at) {
    Span rest = analyzer->unknown_word.rest_of_line;
    return analyzer->unknown_word.has_music_after && at > rest.start && at < rest.end &&
           !value_is_listed(settings_mode_word, word);
}

/* `Am7`. In lower case, `c11` is more likely a length, and `abb9` a note. */
static Report *report_chord_symbol(Analyzer *analyzer, const Node *node) {
    Quote quote = reporter_quote(analyzer->reporter, node->span), symbol = quote;
    bool is_capital = *quote.text < 'a';
    *symbol.text = (char)(*symbol.text & ~0x20);
    if (!chord_symbol_is_valid(symbol.text) || (!is_capital && !strpbrk(quote.text, "msu")) ||
        analyzer->context.instrument || analyzer->context.is_in_master) {
        return NULL;
    }
    Report *report =
        reporter_secondary_error(analyzer->reporter, node->span, "'%s' is not a note", quote.text);
    report_help(report, "a chord symbol goes in quotation marks: '\"%s\"'", symbol.text);
    return report;
}

static Report *report_word(Analyzer *analyzer, const Node *node, const char *word) {
    Reporter *reporter = analyzer->reporter;
    Quote quote = reporter_quote(reporter, node->span);
    bool holds_music = !analyzer->context.instrument && !analyzer->context.is_in_master;
    Text help = {.arena = analyzer->arena};
    const char *spelling = other_notation_equivalent(word);
    const char *meant = spelling ? NULL : suggest_statement(analyzer, word);
    /* Many words have only the letters of notes, so that guess comes last. */
    bool is_word = spelling || (meant && strlen(word) > 3 && suggest_is_one_edit(word, meant));
    const char *fault = !holds_music                                            ? NULL
                        : !spelling && other_notation_explain_note(word, &help) ? "is not a note"
                        : !is_word && other_notation_split_notes(word, &help)
                            ? "is several notes run together"
                            : NULL;
    if (fault) {
        Report *report =
            reporter_secondary_error(reporter, node->span, "'%s' %s", quote.text, fault);
        report_help(report, "%s", help.bytes);
        return report;
    }
    Offset at = node->span.start;
    /* A near miss is an error of its own, even after another on its line. */
    bool is_sure = (meant && strlen(word) > 3) || is_another_slip(analyzer, word, at);
    Report *report =
        reporter_add(reporter, is_sure ? REPORT_ERROR : REPORT_SECONDARY_ERROR, node->span,
                     "unknown %s '%s'", holds_music ? "word" : "setting", quote.text);
    if (report) {
        analyzer->unknown_word.rest_of_line =
            (Span){at, source_line_end(sources_find(analyzer->sources, at), at)};
    }
    if (spelling) {
        report_help(report, "write %s", spelling);
    } else if (meant && is_name_with_length(word, meant)) {
        report_help(report, "did you mean '%s:%s'?", meant, word + strlen(meant));
    } else if (meant) {
        report_help(report, "did you mean '%s'?", meant);
    } else if (holds_music) {
        report_help(report, "it is not a note, a setting, a drum or a pattern defined above%s",
                    (unsigned char)*word < 0x80 ? ""
                                                : "; a note's letter is a plain Latin 'a' to 'g'");
    }
    /* A misspelt setting leaves its values behind, but a misspelt drum or pattern has none. */
    if (!meant || language_has_word(WORDS_SETTING, meant) ||
        language_has_word(WORDS_PREFIX, meant) || name_is_reserved(meant)) {
        report_suppress_line(report);
    }
    return report;
}

void unknown_report_played(Analyzer *analyzer, const Node *node) {
    if (node->name == NO_NAME) {
        report_number(analyzer, node);
        return;
    }
    Binding *binding = analyzer_binding(analyzer, node->name);
    const char *word = name_text(analyzer->names, node->name);
    if (binding->is_open) {
        report_help(reporter_secondary_error(analyzer->reporter, node->span,
                                             "'%s' cannot play itself", word),
                    "write 'repeat 4 { ... }', or 'loop' at the top level");
    } else if (!analyzer->has_unread_file && !binding->has_error) {
        Report *report = report_label(analyzer, node, word);
        report = report ? report : report_misplaced(analyzer, node, word);
        report = report ? report : report_chord_symbol(analyzer, node);
        report = report ? report : report_word(analyzer, node, word);
        binding->unknown = binding->unknown ? binding->unknown : report;
        analyzer->unknown_word.has_music_after = false;
    }
}

void unknown_report_instrument(Analyzer *analyzer, const Node *name) {
    Binding *binding = analyzer_binding(analyzer, name->name);
    if (analyzer->has_unread_file || binding->has_error) {
        return;
    }
    const char *word = name_text(analyzer->names, name->name);
    Suggestion suggestion = {.word = word};
    offer_names(analyzer, &suggestion, false);
    offer_builtins(&suggestion, false, true);
    Report *report = reporter_error(analyzer->reporter, name->span, "unknown instrument '%s'",
                                    QUOTE(analyzer->reporter, name->span));
    if (binding->pattern) {
        report_help(report, "it is a pattern: write its name alone to play it");
    } else if (language_has_word(WORDS_OSCILLATOR, word)) {
        report_help(report, "it is an oscillator: write 'wave %s'", wave_example(word));
    } else if (strncmp(word, "drum", strlen("drum")) == 0) {
        report_help(report, "drums need no 'use': write their names as notes, 'kick hat snare'");
    } else if (strncmp(word, "sax", strlen("sax")) == 0) {
        report_help(report, "write 'soprano_sax', 'alto_sax', 'tenor_sax' or 'baritone_sax'");
    } else if (suggestion.best) {
        report_help(report, "did you mean '%s'?", suggestion.best);
    } else {
        report_help(report, "'scorec instruments' lists the built-in ones");
    }
    report_suppress_line(report);
    binding->unknown = binding->unknown ? binding->unknown : report;
    analyzer->harmless_errors += report != NULL;
}
