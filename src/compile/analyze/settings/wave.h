/* Wave expressions and filters. */
#ifndef COMPILE_ANALYZE_SETTINGS_WAVE_H
#define COMPILE_ANALYZE_SETTINGS_WAVE_H

#include "compile/analyze/settings/call_arguments.h"

extern const ParameterList OSCILLATOR_PARAMETERS, FILTER_PARAMETERS;

/* `nodes` is the list in postfix order. Equal waves share their steps. */
bool wave_read(Analyzer *analyzer, ErrorContext where, const Node *nodes, Wave *wave);
bool filter_read(Analyzer *analyzer, ErrorContext where, const Node *nodes, Filter *filter);

WordList wave_oscillator_word, filter_kind_word;
/* The word itself, or for an oscillator that needs a list of values, a call with one. */
const char *wave_example(const char *word);
/* Whether the word is an oscillator or a filter that makes no sense without parentheses. */
bool wave_needs_arguments(const char *word);

#endif
