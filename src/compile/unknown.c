/* Says what an unknown word was likely meant to be. */
#include <string.h>

#include "compile/builtins.h"
#include "compile/habit.h"
#include "compile/settings.h"
#include "compile/words.h"
#include "source/suggest.h"

static void offer_names(const Speller *speller, Suggestion *suggestion, bool wants_playable) {
    for (NameId name = 0; name < speller->bindings.count; name++) {
        const Binding *binding = speller->bindings.items[name];
        if (binding &&
            (wants_playable ? binding_is_playable(binding) : binding->instrument != NULL)) {
            suggestion_offer(suggestion, name_text(speller->names, name));
        }
    }
    const scorec_instrument *builtin;
    for (size_t i = 0; (builtin = scorec_instrument_builtin(i)); i++) {
        if (builtin->is_drum || !wants_playable) {
            suggestion_offer(suggestion, builtin->name);
        }
    }
}

static const char *suggest_statement(const Speller *speller, const char *word) {
    Suggestion suggestion = {.word = word};
    if (!speller->context.instrument && !speller->context.is_in_master) {
        offer_names(speller, &suggestion, true);
    }
    for (WordClass kind = WORDS_RESERVED; kind <= WORDS_SETTING; kind++) {
        for (size_t i = 0; language_word(kind, i); i++) {
            suggestion_offer(&suggestion, language_word(kind, i));
        }
    }
    return suggestion.distance && strlen(word) > 2 ? suggestion.best : NULL;
}

typedef struct Usage {
    const char *noun, *before, *after;
} Usage;

static bool follows_number(const Speller *speller, const Node *node) {
    const Source *source = sources_find(speller->sources, node->span.start);
    const char *text = source_at(source, node->span.start);
    return node->span.start > source->start + 1 && text[-1] == ' ' && text[-2] >= '0' &&
           text[-2] <= '9';
}

/* With no noun if the word has no use at all. */
static Usage find_usage(Speller *speller, const Node *node, const char *word) {
    const Binding *binding = speller_binding(speller, node->name);
    if (binding->instrument || (builtins_find(word) && !builtins_find(word)->is_drum)) {
        return (Usage){"an instrument", "use", ""};
    }
    if (language_has_word(WORDS_OSCILLATOR, word)) {
        return (Usage){"an oscillator", follows_number(speller, node) ? "wave 0.5 *" : "wave", ""};
    }
    if (value_is_listed(settings_dynamic_word, word)) {
        return (Usage){"a dynamic", "volume", ""};
    }
    return binding->needs_arguments ? (Usage){"a filter", "filter", "(800hz)"} : (Usage){0};
}

/* A word of the language that needs another before it. */
static Report *report_misplaced(Speller *speller, const Node *node, const char *word) {
    Usage usage = find_usage(speller, node, word);
    if (!usage.noun) {
        return NULL;
    }
    Report *report =
        reporter_doubt(speller->reporter, node->span, "'%s' is %s, not a note", word, usage.noun);
    report_help(report, "write '%s %s%s'%s", usage.before, word, usage.after,
                speller_binding(speller, node->name)->instrument
                    ? ", or give it a 'pitch' to make it a drum"
                    : "");
    report_explains_line(report);
    return report;
}

/* `piano: c d e`, `M:3/4` and `riff = c d e`. */
static Report *report_label(Speller *speller, const Node *node, const char *word) {
    const char *after = sources_at(speller->sources, node->span.end);
    bool is_field = *after == ':' && !word[1] && strchr("klmqtx", *word);
    bool is_part = *after == ':' && (after[1] < '0' || after[1] > '9');
    if (!is_field && !is_part && after[strspn(after, " ")] != '=') {
        return NULL;
    }
    Report *report =
        reporter_doubt(speller->reporter, node->span, "'%s%s' does not %s",
                       QUOTE(speller->reporter, node->span), *after == ':' ? ":" : " =",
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
    report_explains_line(report);
    return report;
}

static void report_number(Speller *speller, const Node *node) {
    Quote quote = reporter_quote(speller->reporter, node->span);
    Report *report =
        reporter_doubt(speller->reporter, node->span, "'%s' has no meaning here", quote.text);
    bool is_fraction = *sources_at(speller->sources, node->span.end) == '/';
    report_help(report, "%s",
                is_fraction ? "a metre is 'time 3/4', and a length 'c:8' or 'c:3/8'"
                : node->unit == UNIT_S || node->unit == UNIT_MS
                    ? "a length follows its note after a colon: 'c:250ms'"
                    : "a length is 'c:8', an octave 'c5', a frequency '440hz', and a repeat 'c*4' "
                      "or 'repeat 4 { ... }'");
    report_explains_line(report);
}

/* `kick4`. */
static bool is_name_with_length(const char *word, const char *name) {
    size_t length = strlen(name);
    return builtins_find(name) && strncmp(word, name, length) == 0 &&
           word[length + strspn(word + length, "0123456789")] == '\0';
}

/* An unknown word excuses those that follow it, as its values or as prose, until the music resumes.
 * The `g` of `scale g major` is no music. */
static bool is_another_slip(const Speller *speller, const char *word, Offset at) {
    Span rest = speller->unknown_word.rest_of_line;
    return speller->unknown_word.has_music_after && at > rest.start && at < rest.end &&
           !value_is_listed(settings_mode_word, word);
}

static Report *report_word(Speller *speller, const Node *node, const char *word) {
    Reporter *reporter = speller->reporter;
    Quote quote = reporter_quote(reporter, node->span);
    bool holds_music = !speller->context.instrument && !speller->context.is_in_master;
    Text help = {.arena = speller->arena};
    const char *fault = holds_music ? habit_explain_note(word, &help) : NULL;
    if (fault) {
        Report *report = reporter_doubt(reporter, node->span, "'%s' %s", quote.text, fault);
        report_help(report, "%s", help.bytes);
        return report;
    }
    const char *spelling = habit_our_spelling(word);
    const char *meant = spelling ? NULL : suggest_statement(speller, word);
    Offset at = node->span.start;
    /* A near miss is an error of its own, even after another on its line. */
    bool is_sure = (meant && strlen(word) > 3) || is_another_slip(speller, word, at);
    Report *report = reporter_add(reporter, is_sure ? REPORT_ERROR : REPORT_DOUBT, node->span,
                                  "unknown %s '%s'", holds_music ? "word" : "setting", quote.text);
    if (report) {
        speller->unknown_word.rest_of_line =
            (Span){at, source_line_end(sources_find(speller->sources, at), at)};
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
    if (!meant || language_has_word(WORDS_SETTING, meant) || name_is_reserved(meant)) {
        report_explains_line(report);
    }
    return report;
}

void unknown_report_played(Speller *speller, const Node *node) {
    if (node->name == NO_NAME) {
        report_number(speller, node);
        return;
    }
    Binding *binding = speller_binding(speller, node->name);
    const char *word = name_text(speller->names, node->name);
    if (binding->is_open) {
        report_help(reporter_doubt(speller->reporter, node->span, "'%s' cannot play itself", word),
                    "write 'repeat 4 { ... }', or 'loop' at the top level");
    } else if (!speller->misses_text && !binding->is_spoilt) {
        Report *report = report_label(speller, node, word);
        report = report ? report : report_misplaced(speller, node, word);
        report = report ? report : report_word(speller, node, word);
        binding->unknown = binding->unknown ? binding->unknown : report;
        speller->unknown_word.has_music_after = false;
    }
}

void unknown_report_instrument(Speller *speller, const Node *name) {
    Binding *binding = speller_binding(speller, name->name);
    if (speller->misses_text || binding->is_spoilt) {
        return;
    }
    const char *word = name_text(speller->names, name->name);
    Suggestion suggestion = {.word = word};
    offer_names(speller, &suggestion, false);
    Report *report = reporter_error(speller->reporter, name->span, "unknown instrument '%s'",
                                    QUOTE(speller->reporter, name->span));
    if (binding->pattern) {
        report_help(report, "it is a pattern: write its name alone to play it");
    } else if (language_has_word(WORDS_OSCILLATOR, word)) {
        report_help(report, "it is an oscillator: write 'wave %s'", word);
    } else if (strncmp(word, "drum", strlen("drum")) == 0) {
        report_help(report, "drums need no 'use': write their names as notes, 'kick hat snare'");
    } else if (suggestion.best) {
        report_help(report, "did you mean '%s'?", suggestion.best);
    } else {
        report_help(report, "'scorec instruments' lists the built-in ones");
    }
    report_explains_line(report);
    binding->unknown = binding->unknown ? binding->unknown : report;
    speller->harmless_errors += report != NULL;
}
