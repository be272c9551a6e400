#include "api/call.h"

/* The environment being left is saved, since the renderer has one of its own, and a callback may
 * change the host's. */
static void switch_environment(fenv_t *from, const fenv_t *to) {
    fegetenv(from);
    fesetenv(to);
}

static bool report_to_host(void *context, double done) {
    ApiCall *call = context;
    fenv_t own;
    switch_environment(&own, &call->host_environment);
    bool goes_on = progress_report(call->host_progress, done);
    switch_environment(&call->host_environment, &own);
    return goes_on;
}

static bool load_from_host(void *context, const char *path, const void **bytes, size_t *size) {
    ApiCall *call = context;
    fenv_t own;
    switch_environment(&own, &call->host_environment);
    bool exists = call->host_loader.function(call->host_loader.context, path, bytes, size);
    switch_environment(&call->host_environment, &own);
    return exists;
}

const scorec_options *api_enter(ApiCall *call, const scorec_options *options) {
    switch_environment(&call->host_environment, FE_DFL_ENV);
    call->options = *options_or_default(options);
    call->host_progress = call->options.progress;
    call->host_loader = call->options.loader;
    if (call->host_progress.function) {
        call->options.progress = (Progress){report_to_host, call};
    }
    if (call->host_loader.function) {
        call->options.loader = (Loader){load_from_host, call};
    }
    return &call->options;
}

scorec_status api_leave(const ApiCall *call, scorec_status status) {
    fesetenv(&call->host_environment);
    return status;
}
