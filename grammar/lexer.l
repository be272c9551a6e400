/* The words of the language. The input is the text of syntax/normalize.h: \x01 stands for any
 * character with no meaning, \x02 for a curly quotation mark, and bytes from \x80 are letters. */

%option reentrant prefix="score_yy" extra-type="Scanner *"
%option 8bit full nodefault never-interactive warn
%option noyywrap noinput nounput noyyalloc noyyrealloc noyyfree

%top{
#include "syntax/scanner.h"

#define YY_DECL static inline TokenKind scan(yyscan_t yyscanner)
#define YY_FATAL_ERROR(message) arena_give_up(yyget_extra(yyscanner)->arena)
}

/* Notes and lengths take a space with them, which saves a match. scanner_next cuts it off. */
letter   [a-z0-9_\x80-\xff]
number   [0-9]+|[0-9]*"."[0-9]+
pitch    [a-g]("#"|"##"|b|bb|n)?([0-9]|10)?
straight [^"\\\n]|\\.
curly    [^"\x02\\\n]|\\.
comment  "/*"([^*]|"*"+[^*/])*

%%

[ \t\v\f\x1a]+                          |
"//".*                                  |
{comment}"*"+"/"                        ;
\n+                                     yyextra->line_start = yytext + yyleng;
{comment}"*"*                           return TOKEN_OPEN_COMMENT;

voice                                   return TOKEN_VOICE;
pattern                                 return TOKEN_PATTERN;
instrument                              return TOKEN_INSTRUMENT;
repeat                                  return TOKEN_REPEAT;
ending                                  return TOKEN_ENDING;
tuplet                                  return TOKEN_TUPLET;
include                                 return TOKEN_INCLUDE;
master                                  return TOKEN_MASTER;
use                                     return TOKEN_USE;

r                                       return TOKEN_REST;
{pitch}([+-]{number}ct)?" "?            return TOKEN_NOTE;
{number}("%"|{letter}*)                 return TOKEN_NUMBER;
{pitch}[+-]{number}ct{letter}+          |
{letter}({letter}|"#")*                 return TOKEN_NAME;
":"[0-9.]([0-9a-z.]|[/+,][0-9])*" "?    return TOKEN_LENGTH;

\"{straight}*\"                         |
["\x02]{curly}*["\x02]                  return TOKEN_STRING;
["\x02]{curly}*                         return TOKEN_OPEN_STRING;

"->"                                    return TOKEN_ARROW;
"-."                                    return TOKEN_STACCATO;
"-."[0-9]                               { yyless(1);  return '-'; }
[-+*/,|!?~{}()\[\]]                     return yytext[0];
.                                       return TOKEN_STRAY;

%%

void *yyalloc(yy_size_t size, yyscan_t flex) {
    return yyrealloc(NULL, size, flex);
}

void *yyrealloc(void *block, yy_size_t size, yyscan_t flex) {
    return arena_resize(yyget_extra(flex)->arena, block, size, 1);
}

/* The arena frees it. */
void yyfree(void *block, yyscan_t flex) {
    (void)block;
    (void)flex;
}

void scanner_start(Scanner *scanner, Arena *arena, const Source *source) {
    *scanner = (Scanner){.arena = arena, .normalized = normalize_text(arena, source)};
    scanner->line_start = scanner->normalized.text.bytes;
    yylex_init_extra(scanner, &scanner->flex);
    yy_scan_buffer(scanner->normalized.text.bytes, scanner->normalized.text.length, scanner->flex);
}

void scanner_next(Scanner *scanner, Token *token) {
    const Text *normalized = &scanner->normalized.text;
    token->kind = scan(scanner->flex);
    const char *start = token->kind ? yyget_text(scanner->flex) : normalized->bytes + normalized->length - 2;
    const char *end = start + (token->kind ? yyget_leng(scanner->flex) : 0);
    end -= (token->kind == TOKEN_NOTE || token->kind == TOKEN_LENGTH) && end[-1] == ' ';
    token->text = (StringView){start, end};
    token->span = normalized_span(&scanner->normalized, (size_t)(start - normalized->bytes),
                                  (size_t)(end - normalized->bytes));
    token->is_tight = start == scanner->last_end;
    scanner->last_end = end;
    token->starts_line = scanner->line_start != NULL;
    if (token->starts_line) {
        scanner->indent = (uint32_t)(start - scanner->line_start);
    }
    token->indent = scanner->indent;
    scanner->line_start = NULL;
}
