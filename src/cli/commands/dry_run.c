#include "cli/commands/dry_run.h"

#include "cli/system/xalloc.h"

static bool cancel(void *context, double done) {
    (void)context;
    (void)done;
    return false;
}

/* The library makes its checks, then asks whether to go on, and only then writes. */
ExitStatus dry_run(const scorec_score *score, scorec_options *options) {
    scorec_log *log = require_memory(scorec_log_new());
    scorec_options_set_progress(options, cancel, NULL);
    scorec_status status = scorec_score_stream(score, -1, options, NULL, log);
    scorec_options_set_progress(options, NULL, NULL);
    if (status != SCOREC_CANCELLED) {
        return report_outcome(status, log);
    }
    scorec_log_free(log);
    return STATUS_SUCCESS;
}
