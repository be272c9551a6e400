/* Text in, syntax tree out. */
#ifndef SYNTAX_PARSE_H
#define SYNTAX_PARSE_H

#include "source/reporter.h"
#include "syntax/tree.h"

enum {
    PARSE_MAX_DEPTH = 200,
    PARSE_MAX_STATEMENTS = 10000000
};

/* What follows a word that a score's own names may override. */
typedef enum SettingSyntax {
    SYNTAX_NONE,
    SYNTAX_BARE,   /* sync */
    SYNTAX_VALUE,  /* tempo 60 per 3/8 over 2 bars; echo(time 1/8) */
    SYNTAX_PAIR,   /* vibrato 20ct 5hz; vibrato off */
    SYNTAX_KEY,    /* key g major */
    SYNTAX_MODE,   /* peaks limit -1db */
    SYNTAX_BLOCK,  /* figure { 1 2 3 }; figure off */
    SYNTAX_PREFIX, /* trill c; fermata(3) c */
    SYNTAX_GRACE,  /* grace d c */
    SYNTAX_GRID,   /* grid 1/8 { kick "x.x." } */
    SYNTAX_WAVE    /* wave saw + sine(ratio 2); filter lowpass(800hz) */
} SettingSyntax;

typedef enum BlockKind {
    BLOCK_MUSIC,
    BLOCK_INSTRUMENT,
    BLOCK_MASTER
} BlockKind;

typedef struct WordUse {
    SettingSyntax syntax;
    bool takes_level, needs_unit; /* of a setting: whether `db` or `s` after its number is a unit */
    bool is_playable;             /* the score's own pattern or drum */
    bool needs_arguments;         /* lowpass */
    bool is_label;                /* width */
} WordUse;

/* A score's own names win over the words of settings, so how a statement is read depends on the
 * definitions before it. Each top-level statement is therefore handed over as soon as it ends. */
typedef struct ParseClient {
    void *context;
    WordUse (*classify)(void *context, NameId word, BlockKind block);
    /* The nodes last only until it returns. False stops the parser. */
    bool (*take)(void *context, const Node *statement);
    Interner *names;
    Reporter *reporter;
} ParseClient;

typedef struct Parser Parser;

typedef enum ParseState {
    PARSE_UNFINISHED,
    PARSE_FINISHED,
    PARSE_STOPPED /* before the end, at a limit or after too many errors */
} ParseState;

/* The parser is freed with the arena. */
Parser *parser_new(Arena *arena, const Source *source, ParseClient client);
/* Takes one token. Between two calls the caller may parse another text, so that included files
 * need no recursion. */
ParseState parser_step(Parser *parser);

#endif
