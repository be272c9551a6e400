/* Explains a token that the grammar has no place for, which is often from another notation. */
#include <string.h>

#include "source/decode.h"
#include "syntax/parser_state.h"

typedef struct Heading {
    TokenKind word;
    const char *needs, *example;
} Heading;

static const Heading HEADINGS[] = {
    {TOKEN_VOICE, "a name and a block", "voice lead { c d e }"},
    {TOKEN_PATTERN, "a name and a block", "pattern riff { c d e }"},
    {TOKEN_INSTRUMENT, "a name and a block", "instrument reed { wave saw }"},
    {TOKEN_REPEAT, "a count and a block", "repeat 2 { c d e }"},
    {TOKEN_ENDING, "the passes to play on and a block", "ending 1, 2 { c d e }"},
    {TOKEN_TUPLET, "a ratio and a block", "tuplet 3/2 { c d e }"},
    {TOKEN_MASTER, "a block", "master { rate 48000 }"},
    {TOKEN_INCLUDE, "a file's name in quotation marks", "include \"drums.sc\""},
    {TOKEN_USE, "an instrument's name", "use piano"},
};

/* What may stand right before a sign. */
typedef enum Neighbour {
    AFTER_ANYTHING,
    AFTER_NOTE,   /* and touching it */
    AFTER_NUMBER, /* likewise */
    AFTER_BAR,
    AFTER_SETTING,
    AFTER_LINE_BREAK
} Neighbour;

typedef struct SyntaxHint {
    const char *signs;
    Neighbour neighbour;
    bool skips_line;
    const char *message, *help;
} SyntaxHint;

#define COMMENT_HELP "write '// like this' or '/* like this */'"
#define OCTAVE_HELP                                                                                \
    "write the octave's number after the note: 'c4' is middle C and 'c5' is above it"
#define REPEAT_HELP "write 'repeat 2 { ... }', with 'ending 1 { ... }' inside for a first-time bar"

/* The first row that fits is taken. A message has the sign in front of it. */
static const SyntaxHint HINTS[] = {
    {"#%", AFTER_ANYTHING, true, "does not start a comment", COMMENT_HELP},
    {";", AFTER_LINE_BREAK, true, "does not start a comment", COMMENT_HELP},
    {";", AFTER_ANYTHING, false, "is not needed",
     "white space is enough between statements, and a comment starts with '//'"},
    {"=:!", AFTER_SETTING, false, "is not needed",
     "a setting is its word, a space and its value, as in 'tempo 120'"},
    {"'", AFTER_SETTING, true, "does not start a text", "use double quotes: \"like this\""},
    {"'", AFTER_NOTE, false, "does not change the octave", OCTAVE_HELP},
    {",", AFTER_NOTE, false, "neither parts notes nor changes the octave",
     "put spaces between notes, and the octave's number after the letter: 'c4 g3'"},
    {"<>", AFTER_ANYTHING, false, "neither changes the octave nor makes a chord",
     "write the octave's number, as in 'c5'; a chord is '[c e g]' and a glide 'c->g'"},
    {"+", AFTER_NOTE, false, "is not a sharp", "write 'c#', or for cents 'a4+25ct'"},
    {"-", AFTER_NOTE, false, "is not a flat, a tie or a glide",
     "write 'eb' for a flat, 'c~ c' for a tie, 'c->g' for a glide, 'c-.' for staccato and 'e-14ct' "
     "for cents"},
    {".", AFTER_NOTE, false, "needs a length before it",
     "a dotted quarter is 'c:4.', and staccato is 'c-.'; a number right after the letter is the "
     "octave"},
    {".", AFTER_NUMBER, false, "cannot end a number",
     "write a dotted note value as its fraction: '3/8' is a dotted quarter"},
    {"+", AFTER_ANYTHING, false, "cannot stand here",
     "cents follow a note's name with no space, as in 'a4+25ct', and lengths add up as in 'c:2+8'"},
    {"/", AFTER_NOTE, false, "makes neither a chord nor a length",
     "a chord is '[c e g]' or '\"C/E\"', and an eighth note is 'c:8'"},
    {":", AFTER_BAR, false, "does not make a repeat sign", REPEAT_HELP},
    {":", AFTER_NOTE, false, "needs a length right after it",
     "write ':4' for a quarter note, ':8.' for a dotted eighth or ':250ms'"},
    {":", AFTER_ANYTHING, false, "needs a note before it and a length right after it",
     "write 'c:8' or 'kick:4.'"},
    {"^=", AFTER_ANYTHING, false, "is not an accidental or a tie",
     "write 'c#', 'bb' or 'fn' for an accidental, and 'c~ c' for a tie"},
    {"&", AFTER_ANYTHING, false, "is not a tie", "write 'c~ c' for a tie, or '(c d)' for a slur"},
    {"\\", AFTER_ANYTHING, true, "does not start a command",
     "write the word alone: 'time 3/4', 'key g major', 'volume mf'"},
    {"@", AFTER_ANYTHING, false, "does not choose an instrument", "write 'use piano'"},
    {",", AFTER_ANYTHING, false, "is not needed", "white space is enough between statements"},
    {"~!?*", AFTER_ANYTHING, false, "must follow a note",
     "write 'c~ c' for a tie, 'c!' for an accent, 'c?' for a ghost note and 'c*4' to repeat"},
    {"'", AFTER_ANYTHING, true, "does not start a text", "use double quotes: '\"Am7\"'"},
    {"-.", AFTER_ANYTHING, false, "is not a rest or a held note",
     "write 'r' for a rest, 'c:2' for a longer note and 'c:4.' for a dotted one"},
};

static bool follows(const Parser *parser, Neighbour neighbour) {
    TokenKind previous = parser->previous.kind;
    switch (neighbour) {
    case AFTER_NOTE:
        return parser->current.is_tight &&
               (previous == TOKEN_NOTE || previous == TOKEN_REST || previous == TOKEN_LENGTH ||
                previous == ']' || parser->ahead.kind == TOKEN_ARROW);
    case AFTER_NUMBER:
        return parser->current.is_tight && previous == TOKEN_NUMBER;
    case AFTER_BAR:
        return previous == '|' || parser->ahead.kind == '|';
    case AFTER_SETTING:
        return token_is_setting(previous) && previous != TOKEN_BARE_WORD;
    case AFTER_LINE_BREAK:
        return parser->current.starts_line;
    default:
        return true;
    }
}

static const SyntaxHint *find_hint(const Parser *parser) {
    if (view_length(parser->current.text) != 1) {
        return NULL;
    }
    for (size_t i = 0; i < ARRAY_COUNT(HINTS); i++) {
        if (strchr(HINTS[i].signs, *parser->current.text.start) &&
            follows(parser, HINTS[i].neighbour)) {
            return &HINTS[i];
        }
    }
    return NULL;
}

static Report *report_hint(Parser *parser, const SyntaxHint *hint) {
    char sign = *parser->current.text.start, quote = sign == '\'' ? '"' : '\'';
    Report *report = reporter_secondary_error(parser->reporter, parser->current.span, "%c%c%c %s",
                                              quote, sign, quote, hint->message);
    report_help(report, "%s", hint->help);
    while (hint->skips_line && parser->ahead.kind && !parser->ahead.starts_line) {
        token_filter_advance(parser);
    }
    return report;
}

static Report *report_heading(Parser *parser) {
    const Heading *heading = HEADINGS;
    while (heading->word != parser->heading.kind) {
        heading++;
    }
    const Token *token = &parser->current;
    Span word = parser->heading.span;
    Report *report = reporter_secondary_error(parser->reporter, word, "'%s' needs %s",
                                              QUOTE(parser->reporter, word), heading->needs);
    bool is_split_name = parser->previous.kind == TOKEN_NAME && !token->starts_line &&
                         (token->is_tight || parser->ahead.kind == '{');
    report_help(report, "%sfor example: %s",
                is_split_name ? "a name is one word of letters, digits and '_'; " : "",
                heading->example);
    parser->heading = (Token){0};
    return report;
}

static Report *report_character(Parser *parser) {
    Span span = parser->current.span;
    size_t at = span.start - parser->source->start;
    CodePoint code = decode_next(&parser->source->text, &at);
    if (code < ' ' || (code >= 0x7F && code < 0xA0)) {
        Report *report = reporter_secondary_error(parser->reporter, span,
                                                  "stray control character U+%04X", (unsigned)code);
        report_help(report, "remove it");
        return report;
    }
    Report *report = reporter_secondary_error(parser->reporter, span, "'%s' has no meaning here",
                                              QUOTE(parser->reporter, span));
    if (code >= 0x266D && code <= 0x266F) {
        report_help(report, "an accidental goes right after its letter: 'e♭4'");
    } else if (code >= 0x2669 && code <= 0x266C) {
        report_help(report, "write 'c:4' for a quarter note, and 'tempo 120' for a tempo");
    } else if (code == 0xAB || code == 0xBB) {
        report_help(report, "text goes in double quotes: \"like this\"");
    }
    return report;
}

/* Something that the previous token promised is missing. */
static Report *report_missing(Parser *parser) {
    TokenKind previous = parser->previous.kind;
    bool is_in_wave = parser->setting.kind == TOKEN_WAVE_WORD;
    bool is_sign = previous == '+' || previous == '-';
    const char *missing = previous == TOKEN_ARROW   ? "a pitch to glide to, as in 'c4->g4'"
                          : previous == TOKEN_OVER  ? "a span, such as '1/4', '2 bars' or '500ms'"
                          : previous == TOKEN_PER   ? "a beat's length, such as '3/8'"
                          : previous == TOKEN_AT    ? "a pitch, such as 'a3'"
                          : previous == TOKEN_AFTER ? "a time, such as '300ms'"
                          : is_in_wave && (is_sign || previous == '*') ? "an oscillator or a number"
                          : previous == '*'                            ? "a count, as in 'c*4'"
                          : is_sign || previous == '/'                 ? "a number"
                                                                       : NULL;
    Span span = parser->previous.span;
    return missing ? reporter_secondary_error(parser->reporter, span, "'%s' must be followed by %s",
                                              QUOTE(parser->reporter, span), missing)
                   : NULL;
}

static Report *report_misplaced(Parser *parser, const char *help) {
    Span span = parser->current.span;
    Report *report = reporter_secondary_error(parser->reporter, span, "'%s' cannot stand here",
                                              QUOTE(parser->reporter, span));
    report_help(report, "%s", help);
    return report;
}

/* Whether the token is out of place only because an ornament, a grace, a fermata or a grid still
 * lacks a part: it follows the word, or is one that may otherwise follow any statement. */
static bool prefix_is_unfinished(const Parser *parser) {
    TokenKind kind = parser->current.kind;
    const Bracket *bracket = parser->brackets.count ? &VECTOR_LAST(&parser->brackets) : NULL;
    bool may_follow_statement = !kind || kind == '|' || kind == '}' || kind == ']' ||
                                kind == TOKEN_NOTE || kind == TOKEN_NAME ||
                                token_is_setting(kind) || token_is_reserved(kind);
    return parser->prefix.kind && !parser->setting.kind &&
           (may_follow_statement || kind == ')' ||
            parser->previous.span.start == parser->prefix.span.start ||
            (bracket && bracket->before.kind == TOKEN_PREFIX_WORD && bracket->opener.kind == '('));
}

static Report *report_prefix(Parser *parser) {
    Token word = parser->prefix;
    Quote quote = reporter_quote(parser->reporter, word.span);
    bool is_fermata = *word.text.start == 'f';
    Report *report = reporter_secondary_error(
        parser->reporter, word.span, "'%s' needs %s", quote.text,
        word.kind == TOKEN_GRID    ? "the length of a step, and a block of rows"
        : word.kind == TOKEN_GRACE ? "its own notes, and then a note or a chord"
        : is_fermata               ? "a note, a chord or a rest right after it"
                                   : "one note right after it");
    if (word.kind == TOKEN_GRID) {
        report_help(report, "for example: 'grid 1/8 { kick \"x... x...\" }'");
    } else if (word.kind == TOKEN_GRACE) {
        report_help(report, "write 'grace d c:4', or 'grace { d e } c:4' for several");
    } else {
        report_help(report, "write '%s c:2' or '%s(%s) c:2'; in a slur, '(%s c d)'", quote.text,
                    quote.text, is_fermata ? "3" : "db", quote.text);
    }
    return report;
}

/* D.C. and D.S. */
static bool is_jump_sign(const Parser *parser) {
    const char *text = parser->previous.text.start;
    return parser->previous.kind == TOKEN_NOTE &&
           (!strncmp(text, "d.c", 3) || !strncmp(text, "d.s", 3));
}

static Report *report_token(Parser *parser) {
    const Token *token = &parser->current;
    TokenKind bracket = brackets_innermost(parser);
    if (token->kind == TOKEN_OPEN_STRING || token->kind == TOKEN_OPEN_COMMENT) {
        bool is_string = token->kind == TOKEN_OPEN_STRING;
        Report *report =
            reporter_secondary_error(parser->reporter, token->span, "this %s is never closed",
                                     is_string ? "text" : "comment");
        report_help(report, is_string ? "end it with '\"' on the same line" : "end it with '*/'");
        return report;
    }
    if (parser->heading.kind && parser->heading.span.start != token->span.start) {
        return report_heading(parser);
    }
    if (is_jump_sign(parser)) {
        Report *report = reporter_secondary_error(parser->reporter, parser->previous.span,
                                                  "there are no jumps such as D.C. and D.S.");
        report_help(report,
                    "name the passage, and play it again: 'pattern verse { ... } verse r verse'");
        return report;
    }
    Report *missing = parser->previous_is_fault ? NULL : report_missing(parser);
    if (missing) {
        return missing;
    }
    if (!parser->previous_is_fault && prefix_is_unfinished(parser)) {
        return report_prefix(parser);
    }
    bool is_dot =
        token->kind == TOKEN_STRAY && *token->text.start == '.' && follows(parser, AFTER_NUMBER);
    if ((bracket == TOKEN_ARGUMENTS && !is_dot) || bracket == TOKEN_GROUP ||
        (token->kind == ')' && parser->setting.kind)) {
        return report_misplaced(parser, "an argument is a name, a space and a value, and commas "
                                        "part them: 'pulse(width 20%, detune 7ct)'");
    }
    if (token->kind == '/' && parser->setting.kind == TOKEN_WAVE_WORD) {
        return report_misplaced(parser, "to scale a wave, multiply it: '0.5 * saw'");
    }
    const SyntaxHint *hint = find_hint(parser);
    if (hint) {
        return report_hint(parser, hint);
    }
    switch (token->kind) {
    case TOKEN_LENGTH:
        return report_misplaced(parser, "a length follows a note, a rest or a chord: 'c:8'");
    case TOKEN_ARROW:
        return report_misplaced(parser, "a glide starts from a pitch: 'c4->g4'");
    case TOKEN_STRING:
        return report_misplaced(parser, "a chord symbol stands where a note would: '\"Am7\":2'");
    case TOKEN_STACCATO:
        return report_misplaced(parser, "staccato follows a note and its length: 'c:8-.'");
    case TOKEN_OVER:
    case TOKEN_PER:
        return report_misplaced(parser, "write 'volume 0 over 2 bars' or 'tempo 60 per 3/8'");
    default:
        return report_character(parser);
    }
}

Node *syntax_error_report(Parser *parser) {
    Node *broken = parser_node(parser, NODE_BROKEN, parser->current.span);
    if (parser->previous.kind == TOKEN_NAME &&
        (parser->heading.kind == TOKEN_PATTERN || parser->heading.kind == TOKEN_INSTRUMENT)) {
        broken->name = parser->given_name;
    }
    if (!parser->has_stopped && !parser->current_is_fault) {
        parser->current_is_fault = true;
        Report *report = report_token(parser);
        report_suppress_line(report);
        /* A setting that this token has cut short is not at fault. */
        if (follows(parser, AFTER_SETTING) && !parser->current.starts_line) {
            report_suppress_from(report, parser->previous.span.start);
        }
    }
    return broken;
}
