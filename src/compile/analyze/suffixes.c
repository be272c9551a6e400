/* What follows a note: glides, a length, marks, a tie and a count. */
#include "compile/analyze/settings/value.h"

/* Flags, one for each kind of suffix. */
typedef unsigned SuffixSet;
#define SUFFIX(kind) (1U << ((kind)-NODE_GLIDE))

#define TIMED (SUFFIX(NODE_LENGTH) | SUFFIX(NODE_TIMES))
#define MARKS (SUFFIX(NODE_ACCENT) | SUFFIX(NODE_GHOST) | SUFFIX(NODE_STACCATO))
#define SOUNDED (TIMED | MARKS | SUFFIX(NODE_TIE))

typedef struct SuffixRules {
    const char *noun;
    SuffixSet suffixes;
    const char *help;
} SuffixRules;

static const SuffixRules RULES[] = {
    [BEARER_NOTE] = {"a note", SOUNDED | SUFFIX(NODE_GLIDE), NULL},
    [BEARER_CHORD] = {"a chord", SOUNDED, "each member can glide: '[c->d e->f]'"},
    [BEARER_MEMBER] = {"a chord's member", MARKS | SUFFIX(NODE_GLIDE),
                       "write it after the bracket, for the whole chord: '[c e g]:2'"},
    [BEARER_REST] = {"a rest", TIMED, "a rest takes only a length and a count: 'r:1*4'"},
    [BEARER_BLOCK] = {"a block or a pattern", TIMED,
                      "write it on a note inside; 'gate 50%' makes a whole passage staccato"},
    [BEARER_SLUR] = {"a slur", SUFFIX(NODE_TIMES),
                     "write it on a note inside; a chord has square brackets: '[c e g]:2'"},
    [BEARER_GRACE] = {"a grace note", MARKS,
                      "it takes a 32nd from the note after it: 'grace d c:4'"},
    [BEARER_ROW] =
        {"a grid's row", MARKS | SUFFIX(NODE_GLIDE),
         "the string gives the rhythm, and '-' holds a hit: 'grid 1/8 { c \"x--. x...\" }'"},
};

static const char *const NOUNS[] = {"a glide",    "a length", "an accent", "a ghost mark",
                                    "a staccato", "a tie",    "a count"};

static bool is_in_order(NodeKind previous, NodeKind kind, SuffixSet seen) {
    bool are_marks = (SUFFIX(previous) & MARKS) && (SUFFIX(kind) & MARKS);
    return previous == NODE_GLIDE ||
           (are_marks ? !(seen & SUFFIX(kind)) : kind > previous && previous != NODE_TIE);
}

bool suffixes_check(Analyzer *analyzer, const Node *node, Bearer bearer) {
    const SuffixRules *rules = &RULES[bearer];
    NodeKind previous = NODE_GLIDE;
    SuffixSet seen = 0;
    for (const Node *suffix = node->parts; suffix; previous = suffix->kind, suffix = suffix->next) {
        if (suffix->kind == NODE_BROKEN) {
            return false;
        }
        const char *noun = NOUNS[suffix->kind - NODE_GLIDE];
        if (!(rules->suffixes & SUFFIX(suffix->kind))) {
            report_help(reporter_secondary_error(analyzer->reporter, suffix->span,
                                                 "%s cannot have %s", rules->noun, noun),
                        "%s", rules->help);
            return false;
        }
        if (!is_in_order(previous, suffix->kind, seen)) {
            report_help(reporter_error(analyzer->reporter, suffix->span, "%s cannot follow %s",
                                       noun, NOUNS[previous - NODE_GLIDE]),
                        "the order is pitch, glide, length, marks, then '~' or '*': 'c->g:8!-.~'");
            return false;
        }
        seen |= SUFFIX(suffix->kind);
    }
    return true;
}

const Node *suffixes_find(const Node *node, NodeKind kind) {
    const Node *suffix = node->parts;
    while (suffix && suffix->kind != kind) {
        suffix = suffix->next;
    }
    return suffix;
}

Expression suffixes_expression(const Node *node) {
    unsigned flags = 0;
    for (const Node *suffix = node->parts; suffix; suffix = suffix->next) {
        if (suffix->kind >= NODE_ACCENT && suffix->kind <= NODE_STACCATO) {
            flags |= 1U << (suffix->kind - NODE_ACCENT);
        }
    }
    return (Expression)flags;
}

static void remember_length(Analyzer *analyzer, const Node *node) {
    LengthKind kind = node->unit == UNIT_NONE     ? LENGTH_WHOLES
                      : node->unit == UNIT_FRAMES ? LENGTH_FRAMES
                                                  : LENGTH_SECONDS;
    Fraction amount = node->unit == UNIT_MS
                          ? fraction_multiply(node->number, unit_get(node->unit)->scale)
                          : node->number;
    const Length **last = &analyzer->context.spelling.length;
    if (!fraction_is_valid(amount)) {
        reporter_error(analyzer->reporter, node->span, "this length is too fine to hold exactly");
    } else if (kind != (*last)->kind || fraction_compare(amount, (*last)->amount)) {
        *last = analyzer_share_length(analyzer, kind, amount);
    }
}

bool suffixes_read(Analyzer *analyzer, const Node *node, Bearer bearer, Step *step) {
    bool is_valid = suffixes_check(analyzer, node, bearer);
    for (const Node *suffix = node->parts; suffix && is_valid; suffix = suffix->next) {
        step->is_tied = step->is_tied || suffix->kind == NODE_TIE;
        if (suffix->kind == NODE_LENGTH) {
            remember_length(analyzer, suffix);
        } else if (suffix->kind == NODE_TIMES) {
            ErrorContext where = {"*", "c*4", suffix->span};
            is_valid = value_count(analyzer, where, suffix->parts, &step->times);
        }
        if (step->kind == STEP_NOTES) {
            step->span.end = suffix->parts ? suffix->parts->span.end : suffix->span.end;
        }
    }
    return is_valid;
}
