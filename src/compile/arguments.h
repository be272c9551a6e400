/* What stands in the parentheses after an oscillator, a filter or an effect. */
#ifndef COMPILE_ARGUMENTS_H
#define COMPILE_ARGUMENTS_H

#include "compile/value.h"

enum {
    MAX_PARAMETERS = 8
};

typedef struct Parameter {
    const char *label;
    const Quantity *quantity; /* NULL if the caller reads it */
    const char *example;
} Parameter;

typedef struct Signature {
    Parameter parameters[MAX_PARAMETERS];
} Signature;

typedef struct Arguments {
    const Node *given[MAX_PARAMETERS]; /* each parameter's NODE_LABEL, or NULL */
    double values[MAX_PARAMETERS];     /* the caller sets the defaults */
} Arguments;

/* Reads the labelled arguments of `call`. Up to `max_unlabelled` others are left to the caller. */
bool arguments_read(Speller *speller, const Node *call, const Signature *signature,
                    size_t max_unlabelled, Arguments *arguments);
/* An expression's only node; or for a sum or a product, `whole`, made to span it and be no value.
 */
const Node *arguments_value(const Node *first, Node *whole);

#endif
