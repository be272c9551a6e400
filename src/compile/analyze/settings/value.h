/* Reads the numbers of settings and arguments. Each function reports what is wrong with its node,
 * which may be NULL for a value that is missing, and then returns false. */
#ifndef COMPILE_ANALYZE_SETTINGS_VALUE_H
#define COMPILE_ANALYZE_SETTINGS_VALUE_H

#include "compile/analyze/analyzer.h"

typedef struct Quantity {
    unsigned dimensions;
    double min, max; /* in seconds, hertz, semitones or linear terms */
    const char *noun, *range;
} Quantity;

extern const Quantity VALUE_LEVEL, VALUE_SHARE, VALUE_TIME, VALUE_INTERVAL, VALUE_FREQUENCY;

/* What a value belongs to. */
typedef struct ErrorContext {
    const char *word; /* or NULL */
    const char *example;
    Span span;
} ErrorContext;

/* An example that starts with a quotation mark is a sentence of its own. */
void value_help_with_example(Report *report, const char *example);
/* "'word' needs NOUN", with the example as help. Always false. */
bool value_refuse(Analyzer *analyzer, ErrorContext where, const char *noun, const Node *node);

/* Whether value_read would take the node. Reports nothing. */
bool value_fits(const Quantity *quantity, const Node *node);
bool value_read(Analyzer *analyzer, ErrorContext where, const Quantity *quantity, const Node *node,
                double *value);
bool value_exact(Analyzer *analyzer, ErrorContext where, const Quantity *quantity, const Node *node,
                 Fraction *value);
bool value_whole(Analyzer *analyzer, ErrorContext where, const Quantity *quantity, const Node *node,
                 int64_t *value);
/* From 1. Counts that are bound to pass the limits all come out as the largest. */
bool value_count(Analyzer *analyzer, ErrorContext where, const Node *node, uint32_t *count);
/* Two whole numbers around a slash, as they were written. */
bool value_ratio(Analyzer *analyzer, ErrorContext where, const char *noun, const Node *node,
                 Fraction *ratio);
/* A note value or a time, or also a number of bars. */
bool value_span(Analyzer *analyzer, ErrorContext where, const Node *node, bool takes_bars,
                Length *span);

/* A note value or a time, above 0. */
bool value_step(Analyzer *analyzer, ErrorContext where, const Node *node, Length *step);

typedef const char *WordList(size_t index); /* NULL past the last */

/* The index of the node's word. `noun` is what the words are: "mode". */
bool value_choice(Analyzer *analyzer, ErrorContext where, const char *noun, WordList *words,
                  const Node *node, size_t *index);
bool value_is_listed(WordList *words, const char *word);
bool value_is_word(const Analyzer *analyzer, const Node *node, const char *word);

#endif
