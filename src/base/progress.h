#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include "scorec.h"

/* The caller's progress function, if any. */
typedef struct Progress {
    scorec_progress_function *function;
    void *context;
} Progress;

/* False if the work should stop. */
static inline bool progress_report(Progress progress, double done) {
    return !progress.function || progress.function(progress.context, done);
}

#endif
