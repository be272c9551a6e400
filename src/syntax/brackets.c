/* Keeps brackets balanced for the grammar, so that one that is left open gives one error, at its
 * opening, and the rest of the text is still read. */
#include <string.h>

#include "syntax/parser_state.h"

enum {
    MAX_LOOK_AHEAD_BYTES = 200
};

BlockKind brackets_block(const Parser *parser) {
    return parser->brackets.count ? VECTOR_LAST(&parser->brackets).block : BLOCK_MUSIC;
}

TokenKind brackets_innermost(const Parser *parser) {
    return parser->brackets.count ? VECTOR_LAST(&parser->brackets).opener.kind : 0;
}

static TokenKind closer_of(TokenKind opener) {
    switch (opener) {
    case '{':
        return '}';
    case '[':
        return ']';
    case '(':
    case TOKEN_ARGUMENTS:
    case TOKEN_GROUP:
        return ')';
    default:
        return 0;
    }
}

static bool is_closer(TokenKind kind) {
    return kind == '}' || kind == ']' || kind == ')';
}

/* Only a brace may close what was opened outside another brace. */
static bool has_opener(const Parser *parser, TokenKind closer) {
    for (size_t i = parser->brackets.count; i-- > 0;) {
        TokenKind opener = parser->brackets.items[i].opener.kind;
        if (closer_of(opener) == closer || opener == '{') {
            return closer_of(opener) == closer;
        }
    }
    return false;
}

/* Then what lies ahead is in the wrong place, and the bracket is not at fault. */
static bool is_closed_on_this_line(const Parser *parser) {
    char opener = *VECTOR_LAST(&parser->brackets).opener.text.start;
    const char *at = source_at(parser->source, parser->ahead.span.start);
    int depth = 1;
    for (const char *end = at + strnlen(at, MAX_LOOK_AHEAD_BYTES);
         at < end && *at != '\n' && depth > 0; at++) {
        depth += (*at == opener) - (*at == closer_of(opener));
    }
    return depth == 0 && !parser->ahead.starts_line;
}

/* Whether the token ahead cannot stand within the innermost bracket. */
static bool must_close(const Parser *parser) {
    TokenKind opener = brackets_innermost(parser), ahead = parser->ahead.kind;
    if (!opener) {
        return false;
    }
    if (!ahead || is_closer(ahead)) {
        return ahead != closer_of(opener);
    }
    bool holds_statements = opener == '{' || opener == '(';
    return !holds_statements &&
           (ahead == '{' || ahead == '[' || ahead == '|' || token_is_reserved(ahead)) &&
           !is_closed_on_this_line(parser);
}

static Token make_up_closer(Parser *parser) {
    Token opener = VECTOR_LAST(&parser->brackets).opener;
    TokenKind closer = closer_of(opener.kind);
    /* Braces pair off from the inside, so the one left over may not be the one at fault. */
    if (closer == '}' && parser->misaligned.span.start > opener.span.start) {
        opener = parser->misaligned;
        parser->misaligned = (Token){0};
    }
    Report *report = reporter_error(parser->reporter, opener.span, "this '%c' is never closed",
                                    *opener.text.start);
    report_help(report, "add a '%c' where the %s", closer,
                closer == '}'        ? "block ends"
                : closer == ']'      ? "chord ends"
                : opener.kind == '(' ? "slur ends"
                                     : "values end");
    report_suppress_to(report, parser->ahead.span.end + 1);
    return (Token){.kind = closer, .span = parser->previous.span, .text = parser->previous.text};
}

static void skip_stray_closer(Parser *parser) {
    Token closer = token_filter_advance(parser);
    Report *report = reporter_secondary_error(parser->reporter, closer.span,
                                              "this '%c' has nothing to close", closer.kind);
    if (closer.kind == ']' && parser->previous.kind == '|') {
        report_help(report, "a piece needs no final bar line: write '|' or nothing");
    } else {
        report_help(report, "remove it, or add the '%c' that it belongs to",
                    closer.kind == ')' ? '(' : closer.kind - 2);
    }
    report_suppress_line(report);
}

Token brackets_next(Parser *parser) {
    while (is_closer(parser->ahead.kind) && !has_opener(parser, parser->ahead.kind) &&
           !reporter_is_full(parser->reporter)) {
        skip_stray_closer(parser);
    }
    return must_close(parser) ? make_up_closer(parser) : token_filter_advance(parser);
}

static BlockKind block_opened(const Parser *parser) {
    if (parser->current.kind != '{') {
        return brackets_block(parser);
    }
    return parser->heading.kind == TOKEN_INSTRUMENT ? BLOCK_INSTRUMENT
           : parser->heading.kind == TOKEN_MASTER   ? BLOCK_MASTER
                                                    : BLOCK_MUSIC;
}

void brackets_track(Parser *parser) {
    const Token *token = &parser->current;
    if (is_closer(token->kind) && parser->brackets.count) {
        const Token *opener = &parser->brackets.items[--parser->brackets.count].opener;
        if (token->kind == '}' && token->starts_line && token->indent < opener->indent &&
            !parser->misaligned.kind) {
            parser->misaligned = *opener;
        }
        if (parser->brackets.count == 0) {
            parser->misaligned = (Token){0};
        }
    } else if (closer_of(token->kind)) {
        Bracket bracket = {*token, parser->previous, block_opened(parser)};
        VECTOR_PUSH(parser->arena, &parser->brackets, bracket);
        if (parser->brackets.count > PARSE_MAX_DEPTH) {
            reporter_error(parser->reporter, token->span, "nesting passes the limit of %d deep",
                           PARSE_MAX_DEPTH);
            parser->has_stopped = true;
        }
    }
}
