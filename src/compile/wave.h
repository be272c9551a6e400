/* Wave expressions and filters. */
#ifndef COMPILE_WAVE_H
#define COMPILE_WAVE_H

#include "compile/arguments.h"

extern const Signature OSCILLATOR_SIGNATURE, FILTER_SIGNATURE;

/* `nodes` is the list in postfix order. Equal waves share their steps. */
bool wave_read(Speller *speller, Subject subject, const Node *nodes, Wave *wave);
bool filter_read(Speller *speller, Subject subject, const Node *nodes, Filter *filter);

WordList wave_oscillator_word, filter_kind_word;
/* Whether the word is an oscillator or a filter that makes no sense without parentheses. */
bool wave_needs_arguments(const char *word);

#endif
