/* The grammar. Every token comes with its node, and the actions only link the nodes together.
 * The tokens come through syntax/token_filter.c, which tells settings from names, joins numbers to
 * their units, and sees to it that brackets are balanced. */

%require "3.6"
%define api.pure full
%define api.push-pull push
%define api.prefix {score_yy}
%define api.token.prefix {TOKEN_}
%define api.value.type union
%parse-param {Parser *parser}
%expect 0

%code requires {
#include "syntax/tree.h"

typedef struct Parser Parser;
}

%code {
#include "syntax/parser_state.h"

#define score_yyerror(parser, message) syntax_error_report(parser)
}

%token <Node *> NOTE REST NAME NUMBER STRING LENGTH ARROW STACCATO
%token <Node *> VOICE PATTERN INSTRUMENT REPEAT ENDING TUPLET INCLUDE MASTER USE
%token <Node *> BARE_WORD VALUE_WORD PAIR_WORD KEY_WORD MODE_WORD BLOCK_WORD WAVE_WORD
%token <Node *> PREFIX_WORD GRACE GRID OVER PER AT AFTER LABEL
%token <Node *> ARGUMENTS GROUP /* the other two meanings of ( */
%token <Node *> '{' '}' '[' ']' '(' ')' '|' '!' '?' '~' '+' '-' '*' '/' ','
%token <Node *> NOTES LAST_NOTE /* a short cut through a passage of plain notes: see passage.c */
%token STRAY OPEN_STRING OPEN_COMMENT /* always errors */

%type <Node *> statement playable pitch suffix heading setting value number unsigned
%type <Node *> sign argument prefix row
%type <NodeList> prefixes rows statements played numbers values tails sum product factor atom
%type <NodeList> arguments argument_list

/* A setting takes all that it can. One that is cut short is left for the compiler to explain. */
%precedence CUT_SHORT
%precedence NOTE NAME NUMBER STRING '(' '{'

%%

score: %empty
     | score statement                  { if (!parser_deliver(parser, $2)) YYABORT; }
     | score NOTES                      { if (!parser_deliver(parser, $2)) YYABORT; }
     ;

statements: %empty                      { $$ = list_of(NULL); }
          | statements statement        { $$ = list_add($1, $2); }
          | statements NOTES            { $$ = list_join($1, parser->passage); }
          ;

statement: played                       { $$ = $1.first; }
         | prefixes played              { $$ = parser_prefixed(parser, $1, $2.first); }
         | '|'
         | setting
         | heading '{' statements '}'   { $$ = node_with_body($1, $3.first, $4); }
         | USE NAME                     { $$ = node_with_parts($1, $2); }
         | INCLUDE STRING               { $$ = node_with_parts($1, $2); }
         | error                        { $$ = syntax_error_report(parser); }
         ;

heading: VOICE NAME                     { $$ = node_with_parts($1, $2); }
       | PATTERN NAME                   { $$ = node_with_parts($1, $2); }
       | INSTRUMENT NAME                { $$ = node_with_parts($1, $2); }
       | REPEAT number                  { $$ = node_with_parts($1, $2); }
       | TUPLET number                  { $$ = node_with_parts($1, $2); }
       | ENDING numbers                 { $$ = node_with_parts($1, $2.first); }
       | MASTER
       ;

numbers: number                         { $$ = list_of($1); }
       | numbers ',' number             { $$ = list_add($1, $3); }
       ;

/* ---- Notes ---- */

/* The list is the node and its last suffix. */
played: playable                        { $$ = list_of($1); }
      | LAST_NOTE                       { $$ = (NodeList){$1, $1->parts ? $1->parts : $1}; }
      | played suffix                   { $$ = list_add_part($1, $2); }
      ;

playable: pitch
        | REST
        | STRING /* a chord symbol */
        | '[' statements ']'            { $$ = node_with_body($1, $2.first, $3); }
        | '(' statements ')'            { $$ = node_with_body($1, $2.first, $3); }
        | '{' statements '}'            { $$ = node_with_body($1, $2.first, $3); }
        | GRID number '{' rows '}'      { $$ = node_with_body($1, list_join(list_of($2), $4).first, $5); }
        ;

pitch: NOTE | NAME | NUMBER ;

suffix: ARROW pitch                     { $$ = node_with_parts($1, $2); }
      | LENGTH | '!' | '?' | STACCATO | '~'
      | '*' NUMBER                      { $$ = node_with_parts($1, $2); }
      ;

prefixes: prefix                        { $$ = list_of($1); }
        | prefixes prefix               { $$ = list_add($1, $2); }
        ;

/* trill, trill(f#), fermata, fermata(3), grace d, grace { d e } */
prefix: PREFIX_WORD %prec CUT_SHORT
      | PREFIX_WORD '(' value ')'       { $$ = node_with_parts($1, $3); }
      | PREFIX_WORD '(' error ')'       { $$ = node_as($1, NODE_BROKEN); }
      | GRACE played                    { $$ = node_with_parts($1, $2.first); }
      ;

rows: %empty                            { $$ = list_of(NULL); }
    | rows row                          { $$ = list_add($1, $2); }
    ;

/* kick "x... x..." */
row: statement %prec CUT_SHORT          { $$ = parser_row(parser, $1, NULL); }
   | statement STRING                   { $$ = parser_row(parser, $1, $2); }
   ;

/* ---- Settings ---- */

setting: BARE_WORD
       | VALUE_WORD %prec CUT_SHORT
       | VALUE_WORD value tails         { $$ = node_with_parts($1, list_join(list_of($2), $3).first); }
       | VALUE_WORD arguments           { $$ = node_with_parts($1, $2.first); }
       | PAIR_WORD %prec CUT_SHORT
       | PAIR_WORD NAME                 { $$ = node_with_parts($1, $2); }
       | PAIR_WORD values               { $$ = node_with_parts($1, $2.first); }
       | PAIR_WORD values AFTER number  { $$ = node_with_parts($1, list_add($2, node_with_parts($3, $4)).first); }
       | KEY_WORD %prec CUT_SHORT
       | KEY_WORD value %prec CUT_SHORT { $$ = node_with_parts($1, $2); }
       | KEY_WORD value NAME            { $$ = node_with_parts($1, list_add(list_of($2), $3).first); }
       | MODE_WORD %prec CUT_SHORT
       | MODE_WORD value %prec CUT_SHORT { $$ = node_with_parts($1, $2); }
       | MODE_WORD value number         { $$ = node_with_parts($1, list_add(list_of($2), $3).first); }
       | BLOCK_WORD %prec CUT_SHORT
       | BLOCK_WORD value               { $$ = node_with_parts($1, $2); }
       | BLOCK_WORD '{' statements '}'  { $$ = node_with_parts($1, node_with_body($2, $3.first, $4)); }
       | WAVE_WORD %prec CUT_SHORT
       | WAVE_WORD sum                  { $$ = node_with_parts($1, $2.first); }
       ;

value: number | NOTE | NAME | STRING ;

values: number %prec CUT_SHORT          { $$ = list_of($1); }
      | number number                   { $$ = list_add(list_of($1), $2); }
      ;

tails: %empty                           { $$ = list_of(NULL); }
     | tails PER number                 { $$ = list_add($1, node_with_parts($2, $3)); }
     | tails OVER number                { $$ = list_add($1, node_with_parts($2, $3)); }
     | tails AT value                   { $$ = list_add($1, node_with_parts($2, $3)); }
     ;

number: unsigned
      | sign unsigned                   { $$ = node_with_sign($2, $1); }
      ;

unsigned: NUMBER
        | NUMBER '/' NUMBER             { $$ = node_with_denominator($1, $3); }
        ;

sign: '+' | '-' ;

/* ---- Waves, as lists in postfix order ---- */

sum: product
   | sum sign product                   { $$ = list_add(list_join($1, $3), $2); }
   ;

product: factor
       | product '*' factor             { $$ = list_add(list_join($1, $3), $2); }
       ;

factor: number                          { $$ = list_of($1); }
      | atom
      | '-' atom                        { $$ = list_add($2, node_as($1, NODE_NEGATE)); }
      ;

atom: NAME                              { $$ = list_of($1); }
    | NAME arguments                    { $$ = list_of(node_with_parts($1, $2.first)); }
    | GROUP sum ')'                     { $$ = $2; }
    | GROUP error ')'                   { $$ = list_of(node_as($1, NODE_BROKEN)); }
    ;

arguments: ARGUMENTS ')'                { $$ = list_of(NULL); }
         | ARGUMENTS argument_list ')'  { $$ = $2; }
         | ARGUMENTS error ')'          { $$ = list_of(node_as($1, NODE_BROKEN)); }
         ;

argument_list: argument                 { $$ = list_of($1); }
             | argument_list ',' argument { $$ = list_add($1, $3); }
             ;

argument: LABEL
        | LABEL sum                     { $$ = node_with_parts($1, $2.first); }
        | sum                           { $$ = parser_unlabelled(parser, $1); }
        ;
