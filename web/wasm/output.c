/* In place of base/output.c. Whatever the destination, the bytes go to the page. */
#include "base/output.h"

#include "host.h"

scorec_status output_open(Output *output, Destination destination, scorec_log *log) {
    (void)log;
    *output = (Output){.path = destination.path};
    return SCOREC_OK;
}

void output_reserve(Output *output, int64_t size) {
    (void)output, (void)size;
}

bool output_write(Output *output, const void *bytes, size_t size) {
    (void)output;
    host_write(bytes, size);
    return true;
}

scorec_status output_close(Output *output, scorec_status status, scorec_log *log) {
    (void)output, (void)log;
    return status;
}

scorec_status output_save(Destination destination, const void *bytes, size_t size,
                          scorec_log *log) {
    (void)destination, (void)log;
    host_write(bytes, size);
    return SCOREC_OK;
}
