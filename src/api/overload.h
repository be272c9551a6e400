/* Telling the user that the mix was too loud, and where. */
#ifndef API_OVERLOAD_H
#define API_OVERLOAD_H

#include "api/handles.h"

typedef enum OverloadOutcome {
    OVERLOAD_KEPT, /* a float file holds it */
    OVERLOAD_LIMITED,
    OVERLOAD_CLIPPED
} OverloadOutcome;

/* A note for the limiter, a warning for clipping, and nothing if there was no overload. Under
 * `loudness` it adds what that cost, and notes a silence. Returns
 * SCOREC_ERROR_SCORE for a warning under STRICT. */
scorec_status overload_report(const scorec_score *compiled, const Renderer *renderer,
                              OverloadOutcome outcome, const AudioFormat *format,
                              const scorec_options *options, scorec_log *log);

#endif
