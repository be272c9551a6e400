/* Most of a long score is notes with a length at most, and bar checks. Well into such a passage the
 * context can change nothing, so its statements are made here, and reach the grammar as one token.
 * The last note is a token of its own, since other suffixes may follow it. */
#include "syntax/parser_state.h"

enum {
    LEAD_IN_TOKENS = 4, /* more than a setting or a grace note can still be waiting for */
    MAX_STATEMENTS = 256
};

static bool is_in_passage(const Parser *parser) {
    TokenKind opener = brackets_innermost(parser);
    return parser->ahead.kind == TOKEN_NOTE && parser->plain_tokens >= LEAD_IN_TOKENS &&
           (!opener || opener == '{' || opener == '(') && parser->prefix.kind != TOKEN_GRID &&
           !parser->setting.kind && !parser->reporter->error_count;
}

static Node *take(Parser *parser, NodeKind kind) {
    parser->current = parser->ahead;
    scanner_next(&parser->scanner, &parser->ahead);
    return parser_node(parser, kind, parser->current.span);
}

static Node *take_note(Parser *parser) {
    Node *note = take(parser, NODE_NOTE);
    literal_note(note, parser->current.text);
    if (parser->ahead.kind == TOKEN_LENGTH) {
        note->parts = take(parser, NODE_LENGTH);
        token_filter_read_length(parser, note->parts);
    }
    return note;
}

TokenKind passage_next(Parser *parser, Node **node) {
    if (!parser->last_note && is_in_passage(parser)) {
        NodeList passage = {0};
        Node *last = take_note(parser);
        for (size_t count = 1; count < MAX_STATEMENTS || last->kind != NODE_NOTE; count++) {
            TokenKind ahead = parser->ahead.kind;
            if (ahead != TOKEN_NOTE && (ahead != '|' || last->kind != NODE_NOTE)) {
                break;
            }
            passage = list_add(passage, last);
            last = ahead == '|' ? take(parser, NODE_BAR_CHECK) : take_note(parser);
        }
        parser->passage = last->kind == NODE_NOTE ? passage : list_add(passage, last);
        parser->last_note = last->kind == NODE_NOTE ? last : NULL;
        if (parser->passage.first) {
            *node = parser->passage.first;
            return TOKEN_NOTES;
        }
    }
    *node = parser->last_note;
    parser->last_note = NULL;
    return *node ? TOKEN_LAST_NOTE : 0;
}
