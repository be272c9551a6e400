/* Settles what each token means where it stands, and makes its node. */
#include <string.h>

#include "syntax/parser_state.h"

enum {
    /* Enough for the most statements allowed, with a suffix on one in four. */
    MAX_NODES_IN_STATEMENT = PARSE_MAX_STATEMENTS / 4 * 5
};

static const NodeKind NODE_KINDS[] = {
    [TOKEN_NOTE] = NODE_NOTE,
    [TOKEN_REST] = NODE_REST,
    [TOKEN_NAME] = NODE_NAME,
    [TOKEN_NUMBER] = NODE_NUMBER,
    [TOKEN_STRING] = NODE_STRING,
    [TOKEN_LENGTH] = NODE_LENGTH,
    [TOKEN_ARROW] = NODE_GLIDE,
    [TOKEN_VOICE] = NODE_VOICE,
    [TOKEN_PATTERN] = NODE_PATTERN,
    [TOKEN_INSTRUMENT] = NODE_INSTRUMENT,
    [TOKEN_REPEAT] = NODE_REPEAT,
    [TOKEN_ENDING] = NODE_ENDING,
    [TOKEN_TUPLET] = NODE_TUPLET,
    [TOKEN_INCLUDE] = NODE_INCLUDE,
    [TOKEN_MASTER] = NODE_MASTER,
    [TOKEN_USE] = NODE_USE,
    [TOKEN_PREFIX_WORD] = NODE_PREFIX,
    [TOKEN_GRACE] = NODE_PREFIX,
    [TOKEN_GRID] = NODE_GRID,
    [TOKEN_OVER] = NODE_OVER,
    [TOKEN_PER] = NODE_PER,
    [TOKEN_AT] = NODE_AT,
    [TOKEN_AFTER] = NODE_AFTER,
    [TOKEN_LABEL] = NODE_LABEL,
    ['{'] = NODE_BLOCK,
    ['['] = NODE_CHORD,
    ['('] = NODE_SLUR,
    ['|'] = NODE_BAR_CHECK,
    ['!'] = NODE_ACCENT,
    ['?'] = NODE_GHOST,
    [TOKEN_STACCATO] = NODE_STACCATO,
    ['~'] = NODE_TIE,
    ['*'] = NODE_TIMES,
    ['+'] = NODE_PLUS,
    ['-'] = NODE_MINUS,
    [TOKEN_OPEN_COMMENT] = NODE_BROKEN, /* like the others that no tree keeps */
};

static const TokenKind SETTING_TOKENS[] = {
    [SYNTAX_NONE] = TOKEN_NAME,          [SYNTAX_BARE] = TOKEN_BARE_WORD,
    [SYNTAX_VALUE] = TOKEN_VALUE_WORD,   [SYNTAX_PAIR] = TOKEN_PAIR_WORD,
    [SYNTAX_KEY] = TOKEN_KEY_WORD,       [SYNTAX_MODE] = TOKEN_MODE_WORD,
    [SYNTAX_WAVE] = TOKEN_WAVE_WORD,     [SYNTAX_BLOCK] = TOKEN_BLOCK_WORD,
    [SYNTAX_PREFIX] = TOKEN_PREFIX_WORD, [SYNTAX_GRACE] = TOKEN_GRACE,
    [SYNTAX_GRID] = TOKEN_GRID,
};

Token token_filter_advance(Parser *parser) {
    Token token = parser->ahead;
    if (token.kind || !token.span.start) {
        scanner_next(&parser->scanner, &parser->ahead);
    }
    return token;
}

static bool is_word(TokenKind kind) {
    return kind == TOKEN_NAME || kind == TOKEN_NOTE || kind == TOKEN_REST;
}

static bool has_text(const Token *token, const char *text) {
    return view_length(token->text) == strlen(text) &&
           memcmp(token->text.start, text, strlen(text)) == 0;
}

static bool is_in_wave_brackets(const Parser *parser) {
    TokenKind opener = brackets_innermost(parser);
    return opener == TOKEN_ARGUMENTS || opener == TOKEN_GROUP;
}

static bool expects_operand(const Parser *parser) {
    TokenKind previous = parser->previous.kind;
    bool follows_operator = previous == '+' || previous == '-' || previous == '*';
    return previous == TOKEN_WAVE_WORD || is_in_wave_brackets(parser) ||
           (follows_operator && parser->setting.kind == TOKEN_WAVE_WORD);
}

static bool expects_name(const Parser *parser) {
    TokenKind previous = parser->previous.kind;
    return previous == TOKEN_VOICE || previous == TOKEN_PATTERN || previous == TOKEN_INSTRUMENT ||
           previous == TOKEN_USE;
}

/* ASCII is in lower case already. */
static StringView fold(Parser *parser, StringView text) {
    for (const char *at = text.start; at < text.end; at++) {
        if ((unsigned char)*at >= 0x80) {
            const char *folded = unicode_fold(parser->nodes, text.start, view_length(text));
            return (StringView){folded, folded + strlen(folded)};
        }
    }
    return text;
}

static NameId intern(Parser *parser, const Token *token) {
    StringView text = fold(parser, token->text);
    if (view_length(text) > NAME_MAX_BYTES) {
        reporter_error(parser->reporter, token->span, "a word can be at most %d bytes long",
                       NAME_MAX_BYTES);
    }
    return interner_add(parser->client.names, text.start, view_length(text));
}

static WordUse classify(Parser *parser, NameId word) {
    return parser->client.classify(parser->client.context, word, brackets_block(parser));
}

/* ---- Numbers ---- */

/* `db` is also a note, and a score may call a pattern `s` or `bar`. */
static bool belongs_to_number(Parser *parser, UnitId unit, bool needs_unit) {
    if (unit == UNIT_PERCENT) {
        return !parser->ahead.starts_line;
    }
    if (is_in_wave_brackets(parser) || brackets_block(parser) != BLOCK_MUSIC) {
        return true;
    }
    if (unit == UNIT_DB) {
        const char *after = source_at(parser->source, parser->ahead.span.end);
        bool has_suffix = (*after && strchr(":!?~*-", *after)) || strncmp(after, "→", 3) == 0;
        return parser->number_use.takes_level && !has_suffix;
    }
    return needs_unit || !classify(parser, intern(parser, &parser->ahead)).is_playable;
}

/* Takes the unit that follows the current token after a space, if there is one. */
static UnitId take_unit(Parser *parser, Node *node, bool needs_unit) {
    UnitId unit = unit_find(parser->ahead.text.start, view_length(parser->ahead.text));
    if (unit == UNIT_NONE || unit == UNIT_UNKNOWN || !belongs_to_number(parser, unit, needs_unit) ||
        (node->kind == NODE_LENGTH && unit == UNIT_DB)) {
        return UNIT_NONE;
    }
    node->span.end = parser->current.span.end = token_filter_advance(parser).span.end;
    return unit;
}

static bool has_decimal_comma(const Parser *parser) {
    const char *after = source_at(parser->source, parser->ahead.span.end);
    return parser->ahead.kind == ',' && parser->ahead.is_tight && *after >= '0' && *after <= '9' &&
           !is_in_wave_brackets(parser) && parser->heading.kind != TOKEN_ENDING;
}

static void report_decimal_comma(Parser *parser, Node *node) {
    Quote whole = reporter_quote(parser->reporter, node->span);
    token_filter_advance(parser);
    Token rest = token_filter_advance(parser);
    node->span.end = parser->current.span.end = rest.span.end;
    node->kind = NODE_BROKEN;
    node->name = NO_NAME;
    bool marks_thousands =
        view_length(rest.text) == 3 && rest.text.end[-1] == '0' && node->number.numerator != 0;
    report_help(reporter_error(parser->reporter, node->span, "a number cannot have a comma in it"),
                "write '%s%s%s'", whole.text, marks_thousands ? "" : ".",
                QUOTE(parser->reporter, rest.span));
    take_unit(parser, node, true);
}

static void read_number(Parser *parser, Node *node) {
    literal_number(node, parser->current.text);
    StringView text = fold(parser, parser->current.text);
    node->name = interner_find(parser->client.names, text.start, view_length(text));
    if (node->unit != UNIT_NONE) {
        return;
    }
    if (has_decimal_comma(parser)) {
        report_decimal_comma(parser, node);
        return;
    }
    Span digits = node->span;
    node->unit =
        take_unit(parser, node, parser->number_use.needs_unit && parser->previous.kind != '/');
    node->name = node->unit == UNIT_NONE ? node->name : NO_NAME;
    if (node->unit == UNIT_DB && parser->previous.kind != '-') {
        report_help(reporter_error(parser->reporter, node->span,
                                   "this 'db' could be decibels or the note d flat"),
                    "write '%sdb' for the level, or give the note its octave: 'db4'",
                    QUOTE(parser->reporter, digits));
        node->kind = NODE_BROKEN;
    }
}

void token_filter_read_length(Parser *parser, Node *node) {
    StringView text = parser->current.text;
    UnitId unit = UNIT_NONE;
    if (parser->ahead.kind == TOKEN_NAME && text.end[-1] >= '0' && text.end[-1] <= '9') {
        const char *point = memchr(text.start, '.', view_length(text));
        unit = take_unit(parser, node, point && point[1] >= '0' && point[1] <= '9');
    }
    literal_length(node, text, unit, parser->reporter);
}

/* ---- Words and parentheses ---- */

static bool could_be_name(const Token *token) {
    if (!is_word(token->kind) && token->kind != TOKEN_NUMBER) {
        return false;
    }
    for (const char *at = token->text.start; at < token->text.end; at++) {
        if (strchr("#+-.%", *at)) {
            return false;
        }
    }
    return true;
}

/* After `voice`, `pattern`, `instrument` or `use`. */
static TokenKind read_given_name(Parser *parser, Node *node) {
    const Token *token = &parser->current;
    if (token_is_reserved(token->kind) && parser->ahead.kind == '{') {
        report_help(reporter_error(parser->reporter, token->span, "'%s' is a reserved word",
                                   QUOTE(parser->reporter, token->span)),
                    "choose another name");
    } else if (!could_be_name(token)) {
        return token->kind == TOKEN_NAME || token->kind == TOKEN_STRING ? TOKEN_STRAY : token->kind;
    }
    if (token->kind == TOKEN_NUMBER) {
        literal_number(node, token->text);
    }
    node->is_note_like = token->kind == TOKEN_NOTE || token->kind == TOKEN_REST ||
                         node->unit == UNIT_HZ || node->unit == UNIT_KHZ;
    parser->given_name = node->name = intern(parser, token);
    return TOKEN_NAME;
}

static TokenKind read_word(Parser *parser, Node *node, WordUse *use) {
    node->name = intern(parser, &parser->current);
    *use = classify(parser, node->name);
    TokenKind previous = parser->previous.kind;
    if (is_in_wave_brackets(parser)) {
        return previous == TOKEN_ARGUMENTS || previous == ',' ? TOKEN_LABEL : TOKEN_NAME;
    }
    bool is_over = has_text(&parser->current, "over"), is_per = has_text(&parser->current, "per");
    bool continues_setting =
        parser->setting.kind == TOKEN_VALUE_WORD && parser->ahead.kind == TOKEN_NUMBER;
    if ((is_over || is_per) && (continues_setting || !use->is_playable)) {
        return is_over ? TOKEN_OVER : TOKEN_PER;
    }
    if (!use->is_playable && previous == TOKEN_STRING && parser->setting.kind == TOKEN_VALUE_WORD &&
        has_text(&parser->current, "at")) {
        return TOKEN_AT;
    }
    if (!use->is_playable && previous == TOKEN_NUMBER && parser->setting.kind == TOKEN_PAIR_WORD &&
        has_text(&parser->current, "after")) {
        return TOKEN_AFTER;
    }
    return SETTING_TOKENS[use->syntax];
}

static TokenKind read_parenthesis(Parser *parser) {
    bool is_in_master = brackets_block(parser) == BLOCK_MASTER;
    if (!parser->follows_operand && parser->previous.kind != TOKEN_VALUE_WORD) {
        return expects_operand(parser) ? TOKEN_GROUP : '(';
    }
    if (parser->current.is_tight) {
        return TOKEN_ARGUMENTS;
    }
    WordUse first = parser->ahead.kind == TOKEN_NAME
                        ? classify(parser, intern(parser, &parser->ahead))
                        : (WordUse){0};
    if (!is_in_master && !is_in_wave_brackets(parser) && !parser->previous_use.needs_arguments &&
        !(first.is_label && first.syntax == SYNTAX_NONE && !first.is_playable)) {
        return '(';
    }
    report_help(reporter_error(parser->reporter, parser->current.span,
                               "arguments follow their name with no space"),
                "write '%s('", QUOTE(parser->reporter, parser->previous.span));
    return TOKEN_ARGUMENTS;
}

static TokenKind read_token(Parser *parser, Node *node, WordUse *use) {
    const Token *token = &parser->current;
    if (expects_name(parser)) {
        return read_given_name(parser, node);
    }
    if (token->kind == TOKEN_NAME || (is_word(token->kind) && is_in_wave_brackets(parser))) {
        return read_word(parser, node, use);
    }
    if (token->kind == TOKEN_NOTE) {
        literal_note(node, token->text);
    } else if (token->kind == TOKEN_NUMBER) {
        read_number(parser, node);
    } else if (token->kind == TOKEN_LENGTH) {
        token_filter_read_length(parser, node);
    } else if (token->kind == TOKEN_STRING) {
        literal_string(node, parser->source, parser->nodes);
    }
    return token->kind == '(' ? read_parenthesis(parser) : token->kind;
}

/* ---- The statement in progress ---- */

static bool is_part_of_number(TokenKind kind) {
    return kind == TOKEN_NUMBER || kind == '-' || kind == '+' || kind == '/';
}

/* Moves the context on past the token that the grammar has accepted or skipped. */
static void follow(Parser *parser) {
    const Token *token = &parser->current;
    bool is_operand = token->kind == TOKEN_NAME && expects_operand(parser);
    bool is_first_value = parser->previous.span.start == parser->setting.span.start;
    if (token_is_setting(token->kind)) {
        parser->setting = *token;
        parser->number_use = parser->previous_use;
    } else if (token->kind >= TOKEN_OVER && token->kind <= TOKEN_AFTER) {
        parser->number_use = (WordUse){.needs_unit = token->kind != TOKEN_PER};
    } else if (!is_part_of_number(token->kind) ||
               (token->kind == TOKEN_NUMBER && parser->setting.kind != TOKEN_PAIR_WORD)) {
        parser->number_use = (WordUse){0};
    }
    bool is_prefix = token->kind >= TOKEN_PREFIX_WORD && token->kind <= TOKEN_GRID;
    bool ends_setting = is_word(token->kind) || token->kind == TOKEN_STRING
                            ? !is_operand && !is_first_value
                            : token->kind == '{' || token->kind == '}' || token->kind == '[' ||
                                  token->kind == '(' || is_prefix;
    if (is_prefix) {
        parser->prefix = *token;
    }
    if (ends_setting) {
        parser->setting = (Token){0};
    }
    if (token_is_reserved(token->kind)) {
        parser->heading = *token;
    } else if (token->kind == '{' || token->kind == '}' || parser->previous.kind == TOKEN_USE ||
               parser->previous.kind == TOKEN_INCLUDE) {
        parser->heading = (Token){0};
    }
    parser->follows_operand = is_operand;
    parser->previous = *token;
    parser->previous_is_fault = parser->current_is_fault;
    parser->current_is_fault = false;
}

static bool must_stop(Parser *parser) {
    if (parser->node_count > MAX_NODES_IN_STATEMENT && !parser->has_stopped) {
        reporter_error(parser->reporter, parser->previous.span,
                       "this block passes the limit of 10 million notes and words");
        parser->has_stopped = true;
    }
    parser->has_stopped = parser->has_stopped || reporter_is_full(parser->reporter);
    return parser->has_stopped;
}

TokenKind token_filter_next(Parser *parser, Node **node) {
    follow(parser);
    if (must_stop(parser)) {
        parser->current = (Token){0};
        return 0;
    }
    TokenKind short_cut = passage_next(parser, node);
    if (short_cut) {
        return short_cut;
    }
    parser->current = brackets_next(parser);
    WordUse use = {0};
    *node = parser_node(parser, NODE_KINDS[parser->current.kind], parser->current.span);
    TokenKind kind = read_token(parser, *node, &use);
    if (kind != parser->current.kind) {
        (*node)->kind = token_is_setting(kind) ? NODE_SETTING : NODE_KINDS[kind];
    }
    parser->current.kind = kind;
    parser->plain_tokens =
        kind == TOKEN_NOTE || kind == TOKEN_LENGTH || kind == '|' ? parser->plain_tokens + 1 : 0;
    parser->previous_use = use;
    brackets_track(parser);
    return kind;
}
