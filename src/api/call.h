/* The boundary of a public function. Inside it the floating-point environment is the default one,
 * whatever rounding, flushing or traps the host has set. The host's own is back in force during
 * its callbacks and after the call. */
#ifndef API_CALL_H
#define API_CALL_H

#include <fenv.h>

#include "api/handles.h"

typedef struct ApiCall {
    fenv_t host_environment;
    Progress host_progress;
    Loader host_loader;
    scorec_options options;
} ApiCall;

/* Returns the options to use until api_leave: a copy of these, or of the defaults for NULL, whose
 * callbacks switch the environment. */
const scorec_options *api_enter(ApiCall *call, const scorec_options *options);
/* Returns `status`. */
scorec_status api_leave(const ApiCall *call, scorec_status status);

#endif
