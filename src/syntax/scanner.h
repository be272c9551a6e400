/* Cuts the text into tokens, with no regard to what they stand next to. */
#ifndef SYNTAX_SCANNER_H
#define SYNTAX_SCANNER_H

#include "parser.h"
#include "syntax/literal.h"
#include "syntax/normalize.h"

/* A TOKEN_ constant of the grammar, or a character that stands for itself. */
typedef int TokenKind;

typedef struct Token {
    TokenKind kind;
    Span span;
    StringView text;
    bool is_tight;    /* nothing parts it from the token before */
    bool starts_line; /* no token stands before it on its line */
    uint32_t indent;  /* of its line, in bytes */
} Token;

typedef struct Scanner {
    Arena *arena;
    NormalizedText normalized;
    void *flex;
    const char *line_start; /* set by flex at a line break, and cleared by the next token */
    const char *last_end;
    uint32_t indent;
} Scanner;

/* The scanner must not move once it has started. */
void scanner_start(Scanner *scanner, Arena *arena, const Source *source);
void scanner_next(Scanner *scanner, Token *token);

#endif
