/* Two signals, compared sample by sample. */
#ifndef SNAPSHOT_DIFFERENCE_H
#define SNAPSHOT_DIFFERENCE_H

#include "audio/reader.h"
#include "base/arena.h"

/* An open audio file, or else a score as a file of its depth would store it. */
typedef struct DiffInput {
    AudioReader *reader;
    const Score *score;
    RenderPlan plan;
} DiffInput;

typedef struct DifferenceRequest {
    DiffInput old, actual;
    const char *name; /* for the findings */
    double tolerance; /* the peak difference allowed, linear */
    const char *path; /* receives the actual signal minus the old; or NULL */
    const AudioFormat *format;
    Progress progress;
} DifferenceRequest;

/* SCOREC_OK, SCOREC_DIFFERENT with the findings in the log, or an error. The caller has set the
 * arena's recovery point. */
scorec_status difference_measure(Arena *arena, const DifferenceRequest *request, scorec_log *log);

#endif
