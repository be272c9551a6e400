#include "syntax/parse.h"

#include "syntax/parser_state.h"

enum {
    NODES_IN_BATCH = 1024
};

Node *parser_unlabelled(Parser *parser, NodeList value) {
    return node_with_parts(parser_node(parser, NODE_UNLABELLED, value.first->span), value.first);
}

Node *parser_prefixed(Parser *parser, NodeList prefixes, Node *played) {
    Node *node = parser_node(parser, NODE_PREFIXED, prefixes.first->span);
    return node_with_body(node_with_parts(node, prefixes.first), played, played);
}

Node *parser_row(Parser *parser, Node *played, Node *string) {
    Node *row = node_with_parts(parser_node(parser, NODE_ROW, played->span), played);
    row->body = string;
    return row;
}

bool parser_deliver(Parser *parser, const Node *statement) {
    if (parser->has_stopped || !parser->client.take(parser->client.context, statement)) {
        parser->has_stopped = true;
        return false;
    }
    if (parser->node_count > NODES_IN_BATCH) {
        arena_free(parser->older_nodes);
        parser->older_nodes = parser->nodes;
        parser->nodes = arena_new_child(parser->arena);
        parser->node_count = parser->spare_node_count = 0;
    }
    return true;
}

static size_t count_non_blanks(const Text *text) {
    size_t count = 0;
    for (size_t i = 0; i < text->length; i++) {
        count += text->bytes[i] != ' ' && text->bytes[i] != '\n';
    }
    return count;
}

/* Counting is many times cheaper than building the tree of a text that is bound to be refused. It
 * stops early at a fault that the parser will explain better. */
static bool has_too_many_statements(Arena *parent, const Source *source, Reporter *reporter) {
    if (source->text.length <= PARSE_MAX_STATEMENTS ||
        count_non_blanks(&source->text) <= PARSE_MAX_STATEMENTS) {
        return false;
    }
    Arena *arena = arena_new_child(parent);
    Scanner scanner;
    scanner_start(&scanner, arena, source);
    size_t count = 0;
    int depth = 0;
    Token token;
    do {
        scanner_next(&scanner, &token);
        count += token.kind == TOKEN_NOTE || token.kind == TOKEN_REST || token.kind == TOKEN_NAME ||
                 token.kind == TOKEN_STRING || token.kind == '|' || token.kind == '{';
        depth +=
            (token.kind == '{' || token.kind == '(') - (token.kind == '}' || token.kind == ')');
    } while (token.kind && token.kind != TOKEN_STRAY && depth >= 0 && depth <= PARSE_MAX_DEPTH &&
             count <= PARSE_MAX_STATEMENTS);
    if (count > PARSE_MAX_STATEMENTS) {
        reporter_error(reporter, token.span,
                       "the text passes the limit of 10 million notes and words");
    }
    arena_free(arena);
    return count > PARSE_MAX_STATEMENTS;
}

static void free_grammar(void *parser) {
    score_yypstate_delete(((Parser *)parser)->grammar);
}

Parser *parser_new(Arena *arena, const Source *source, ParseClient client) {
    Parser *parser = ARENA_NEW(arena, Parser);
    *parser =
        (Parser){.client = client, .reporter = client.reporter, .source = source, .arena = arena};
    parser->has_stopped = has_too_many_statements(arena, source, client.reporter);
    if (!parser->has_stopped) {
        parser->nodes = arena_new_child(arena);
        scanner_start(&parser->scanner, arena, source);
        token_filter_advance(parser);
        arena_on_free(arena, free_grammar, parser);
        parser->grammar = score_yypstate_new();
        if (!parser->grammar) {
            arena_give_up(arena);
        }
    }
    return parser;
}

ParseState parser_step(Parser *parser) {
    if (!parser->grammar) {
        return PARSE_STOPPED;
    }
    SCORE_YYSTYPE value = {0};
    TokenKind kind = token_filter_next(parser, &value.TOKEN_NAME);
    int status = score_yypush_parse(parser->grammar, kind, &value, parser);
    return status == YYPUSH_MORE                 ? PARSE_UNFINISHED
           : status == 0 && !parser->has_stopped ? PARSE_FINISHED
                                                 : PARSE_STOPPED;
}
