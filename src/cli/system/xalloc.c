#include "cli/system/xalloc.h"

#include <stdlib.h>

#include "cli/terminal/diagnostics.h"

void *require_memory(void *pointer) {
    if (!pointer) {
        report_diagnostic(stderr, &(scorec_diagnostic){.severity = SCOREC_SEVERITY_ERROR,
                                                       .message = "out of memory"});
        exit(STATUS_FILE);
    }
    return pointer;
}

char *string_format_list(const char *format, va_list list) {
    va_list copy;
    va_copy(copy, list);
    size_t size = (size_t)vsnprintf(NULL, 0, format, copy) + 1;
    va_end(copy);
    char *text = require_memory(size ? malloc(size) : NULL);
    vsnprintf(text, size, format, list);
    return text;
}

char *string_format(const char *format, ...) {
    va_list list;
    va_start(list, format);
    char *text = string_format_list(format, list);
    va_end(list);
    return text;
}
