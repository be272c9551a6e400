/* Two signals, compared sample by sample. */
#ifndef REGRESS_DIFFERENCE_H
#define REGRESS_DIFFERENCE_H

#include "audio/reader.h"
#include "base/arena.h"

/* An open audio file, or else a score as a file of its depth would store it. */
typedef struct Signal {
    AudioReader *reader;
    const Score *score;
    RenderPlan plan;
} Signal;

typedef struct DifferenceRequest {
    Signal old, fresh;
    const char *name; /* for the findings */
    double tolerance; /* the peak difference allowed, linear */
    const char *path; /* for the fresh signal minus the old, or NULL */
    const AudioFormat *format;
    Progress progress;
} DifferenceRequest;

/* SCOREC_OK, SCOREC_DIFFERENT with the findings in the log, or an error. The caller has set the
 * arena's recovery point. */
scorec_status difference_measure(Arena *arena, const DifferenceRequest *request, scorec_log *log);

#endif
