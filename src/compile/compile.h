/* Text in, event list out. */
#ifndef COMPILE_COMPILE_H
#define COMPILE_COMPILE_H

#include "base/loader.h"
#include "sampler/files.h"
#include "scorec.h"

enum {
    COMPILE_MAX_TEXT_BYTES = 64 * 1024 * 1024
};

typedef struct CompileRequest {
    const char *name; /* for diagnostics, and the folder of included files */
    const char *bytes;
    size_t size;
    AudioDecodeFunction *decode; /* for samples and SF3 fonts, or NULL */
    MasterOverrides overrides;
    const char *pattern; /* one of `Score.patterns` to play alone, or NULL for the whole */
    const char *soundfont;
    Loader loader;
    bool is_strict;  /* a warning fails the compilation */
    bool is_fuzzing; /* allows far fewer notes than the limit */
} CompileRequest;

/* The score lives in `arena`, whose recovery point the caller has set, and keeps no pointer into
 * the request. Returns SCOREC_OK, SCOREC_ERROR_SCORE, or SCOREC_ERROR_FILE for a file that it
 * names and that could not be read. */
scorec_status compile_score(Arena *arena, const CompileRequest *request, Score *score,
                            scorec_log *log);

#endif
