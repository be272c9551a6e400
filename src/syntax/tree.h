/* The syntax tree. It takes in more than the language does, because the compiler can say better
 * than the parser what is wrong with a setting's values or the order of a note's suffixes. */
#ifndef SYNTAX_TREE_H
#define SYNTAX_TREE_H

#include "source/source.h"
#include "syntax/name.h"
#include "syntax/unit.h"

typedef enum __attribute__((packed)) NodeKind {
    NODE_BROKEN, /* its error has been reported; `name` is one that it failed to define */

    /* Values. As statements they are played, like the next five, and `parts` has the suffixes. */
    NODE_NOTE,
    NODE_NAME, /* in a wave, `parts` has its arguments, as NODE_LABEL and NODE_UNLABELLED */
    NODE_NUMBER,
    NODE_STRING,
    NODE_REST,
    NODE_CHORD,
    NODE_SLUR,
    NODE_BLOCK,
    NODE_GRID, /* `body` is the length of a step, then the rows */

    /* Other statements. `parts` is what stands after the word, and `body` what is in braces. */
    NODE_BAR_CHECK,
    NODE_SETTING,
    NODE_VOICE,
    NODE_PATTERN,
    NODE_INSTRUMENT,
    NODE_REPEAT,
    NODE_ENDING,
    NODE_TUPLET,
    NODE_INCLUDE,
    NODE_MASTER,
    NODE_USE,
    NODE_PREFIXED, /* `parts` is the prefixes, and `body` what they stand before */
    NODE_PREFIX,   /* an ornament, a grace or a fermata; not a statement */
    NODE_ROW,      /* of a grid: `parts` is what it plays, and `body` its string or NULL */

    /* Suffixes, in the order in which they must stand. */
    NODE_GLIDE,  /* to the pitch in `parts` */
    NODE_LENGTH, /* `number` whole notes, or so many of `unit` */
    NODE_ACCENT, /* this and the next two in any order */
    NODE_GHOST,
    NODE_STACCATO,
    NODE_TIE,
    NODE_TIMES, /* the number in `parts`; in a wave, a product */

    /* Within a setting, each with its value in `parts`. A wave is a list in postfix order. */
    NODE_PER,
    NODE_OVER,
    NODE_AT,
    NODE_AFTER,
    NODE_LABEL,
    NODE_UNLABELLED,
    NODE_PLUS,
    NODE_MINUS,
    NODE_NEGATE

} NodeKind;

enum {
    NO_OCTAVE = -1
};

typedef struct NoteName {
    int8_t letter;     /* c is 0 and b is 6 */
    int8_t accidental; /* in semitones */
    bool has_accidental;
    int8_t octave;
    double cents;
} NoteName;

typedef struct Node {
    NodeKind kind;
    UnitId unit;
    bool is_implied : 1;   /* by the compiler, not written */
    bool is_rounded;       /* a number had more decimals than a Fraction holds */
    bool is_note_like : 1; /* a name that would be a note anywhere else */
    NameId name;           /* or NO_NAME; a number has one if it is also a name that is in use */
    Span span;
    struct Node *next;
    struct Node *parts; /* for a number, its denominator */
    union {
        struct Node *body;
        NoteName note;
        Fraction number; /* invalid if it is too large */
        const char *string;
    };
} Node;

typedef struct NodeList {
    Node *first, *last;
} NodeList;

static inline NodeList list_of(Node *node) {
    return (NodeList){node, node};
}

static inline NodeList list_join(NodeList a, NodeList b) {
    if (!a.first) {
        return b;
    }
    a.last->next = b.first;
    return (NodeList){a.first, b.first ? b.last : a.last};
}

static inline NodeList list_add(NodeList list, Node *node) {
    return list_join(list, list_of(node));
}

/* For a list from a node to its last part. */
static inline NodeList list_add_part(NodeList list, Node *part) {
    *(list.last == list.first ? &list.first->parts : &list.last->next) = part;
    return (NodeList){list.first, part};
}

static inline Node *node_with_parts(Node *node, Node *parts) {
    node->parts = parts;
    return node;
}

/* Gives the node its statements, and stretches it to the bracket that closes them. */
static inline Node *node_with_body(Node *node, Node *body, const Node *closer) {
    node->body = body;
    node->span.end = closer->span.end > node->span.end ? closer->span.end : node->span.end;
    return node;
}

static inline Node *node_with_sign(Node *number, const Node *sign) {
    number->span.start = sign->span.start;
    number->name = NO_NAME;
    if (sign->kind == NODE_MINUS) {
        number->number.numerator = -number->number.numerator;
    }
    return number;
}

/* The unit of a fraction is written after its denominator. */
static inline Node *node_with_denominator(Node *number, Node *denominator) {
    number->span.end = denominator->span.end;
    number->name = NO_NAME;
    number->unit = number->unit == UNIT_NONE ? denominator->unit : UNIT_UNKNOWN;
    return node_with_parts(number, denominator);
}

static inline Node *node_as(Node *node, NodeKind kind) {
    node->kind = kind;
    return node;
}

#endif
