/* Tempo marks with their times, built in order of position. */
#ifndef COMPILE_TIMING_TEMPO_LIST_H
#define COMPILE_TIMING_TEMPO_LIST_H

#include "source/source.h"

typedef struct TempoOrigin {
    Fraction tempo; /* exact; for a ramp, the one that it is heading for */
    Span span;
} TempoOrigin;

typedef struct TempoList {
    Arena *arena, *score_arena; /* for the origins and the marks */
    VECTOR(TempoMark) marks;
    VECTOR(TempoOrigin) origins; /* one for each mark */
    double lost_seconds;         /* what rounding has taken from the last mark's time */
} TempoList;

/* Works out the mark's time. It replaces one at the same position, and is dropped if it changes
 * nothing. The first must be at 0. */
void tempo_list_add(TempoList *list, TempoMark mark, TempoOrigin origin);
/* The index of the mark in force. */
size_t tempo_list_find(const TempoList *list, Fraction position);

typedef struct Fermata {
    Fraction start, end;
    Fraction times; /* as long */
} Fermata;

/* A new list, slowed under each fermata, or under the largest where they overlap. Sorts them. */
TempoList tempo_list_with_fermatas(const TempoList *written, Fermata *fermatas, size_t count);

#endif
