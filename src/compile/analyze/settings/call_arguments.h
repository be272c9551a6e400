/* What stands in the parentheses after an oscillator, a filter or an effect. */
#ifndef COMPILE_ANALYZE_SETTINGS_CALL_ARGUMENTS_H
#define COMPILE_ANALYZE_SETTINGS_CALL_ARGUMENTS_H

#include "compile/analyze/settings/value.h"

enum {
    MAX_PARAMETERS = 9
};

typedef struct Parameter {
    const char *label;
    const Quantity *quantity; /* NULL if the caller reads it */
    const char *example;
} Parameter;

typedef struct ParameterList {
    Parameter parameters[MAX_PARAMETERS];
} ParameterList;

typedef struct CallArguments {
    const Node *given[MAX_PARAMETERS]; /* each parameter's NODE_LABEL, or NULL */
    double values[MAX_PARAMETERS];     /* the caller sets the defaults */
} CallArguments;

/* Reads the labelled arguments of `call`. Up to `max_unlabelled` others are left to the caller. */
bool arguments_read(Analyzer *analyzer, const Node *call, const ParameterList *list,
                    size_t max_unlabelled, CallArguments *arguments);
/* An expression's only node; or for a sum or a product, `whole`, made to span it and be no value.
 */
const Node *arguments_value(const Node *first, Node *whole);

#endif
