/* What stands between the scanner and the grammar. Private to this folder. */
#ifndef SYNTAX_PARSER_STATE_H
#define SYNTAX_PARSER_STATE_H

#include "syntax/parse.h"
#include "syntax/scanner.h"

typedef struct Bracket {
    Token opener;
    Token before; /* the token before it */
    BlockKind block;
} Bracket;

struct Parser {
    ParseClient client;
    score_yypstate *grammar;
    Reporter *reporter;
    const Source *source;
    Scanner scanner;
    /* Nodes are freed in batches. The older batch is kept for the sake of the token read ahead. */
    Arena *arena, *nodes, *older_nodes;
    Node *spare_nodes;
    size_t node_count, spare_node_count;
    bool has_stopped;

    Token ahead;                              /* from the scanner */
    Token current, previous;                  /* as the grammar got them */
    bool current_is_fault, previous_is_fault; /* it has been found out of place */
    WordUse previous_use;                     /* of `previous`, if it is a word */
    Token heading;        /* the reserved word whose statement is still open, if any */
    NameId given_name;    /* the one after that word */
    Token prefix;         /* the latest word of an ornament, a grace, a fermata or a grid */
    Token setting;        /* the latest setting's word */
    WordUse number_use;   /* what the setting makes of a number here */
    bool follows_operand; /* `previous` is a name in a wave */

    size_t plain_tokens; /* notes, lengths and bar checks since any other token */
    NodeList passage;    /* of the latest TOKEN_NOTES */
    Node *last_note;     /* that follows it, until the grammar has it */

    VECTOR(Bracket) brackets;
    Token misaligned; /* the first { whose } is indented less */
};

/* These go by the order in which the grammar declares its tokens. */
static inline bool token_is_reserved(TokenKind kind) {
    return kind >= TOKEN_VOICE && kind <= TOKEN_USE;
}

static inline bool token_is_setting(TokenKind kind) {
    return kind >= TOKEN_BARE_WORD && kind <= TOKEN_WAVE_WORD;
}

static inline Node *parser_node(Parser *parser, NodeKind kind, Span span) {
    if (!parser->spare_node_count) {
        /* The more a statement has, the more it gets at once. */
        parser->spare_node_count = 64 + parser->node_count / 8;
        parser->spare_nodes = ARENA_ARRAY(parser->nodes, Node, parser->spare_node_count);
    }
    Node *node = parser->spare_nodes++;
    parser->spare_node_count--;
    parser->node_count++;
    node->kind = kind;
    node->name = NO_NAME;
    node->span = span;
    return node;
}

/* parse.c */
Node *parser_unlabelled(Parser *parser, NodeList value);
Node *parser_prefixed(Parser *parser, NodeList prefixes, Node *played);
Node *parser_row(Parser *parser, Node *played, Node *string);
bool parser_deliver(Parser *parser, const Node *statement);

/* token_filter.c: the grammar's next token, and its node. */
TokenKind token_filter_next(Parser *parser, Node **node);
/* Takes the token ahead. */
Token token_filter_advance(Parser *parser);

/* Reads the current token, a length, into its node. */
void token_filter_read_length(Parser *parser, Node *node);

/* passage.c: the next token, if it is TOKEN_NOTES or TOKEN_LAST_NOTE, or else 0. */
TokenKind passage_next(Parser *parser, Node **node);

/* brackets.c */
BlockKind brackets_block(const Parser *parser);
/* The token that opened the innermost bracket, or 0. */
TokenKind brackets_innermost(const Parser *parser);
/* Takes the token ahead, unless a bracket must be closed first: then it makes the closer up. Skips
 * a closer that has nothing to close. */
Token brackets_next(Parser *parser);
/* Follows the current token, once its kind is settled. */
void brackets_track(Parser *parser);

/* syntax_errors.c: explains the current token, and gives a broken node to stand for its statement.
 */
Node *syntax_error_report(Parser *parser);

#endif
