#include "cli/terminal/did_you_mean.h"

#include <stdlib.h>

#include "cli/system/xalloc.h"
#include "cli/terminal/diagnostics.h"

void did_you_mean_report(const char *kind, const char *typed, const char *suggestion,
                         const char *help) {
    char *question = suggestion ? string_format("did you mean '%s'?", suggestion) : NULL;
    report_error(STATUS_USAGE, question ? question : help, "unknown %s '%s'", kind, typed);
    free(question);
}
