/* A write to a closed pipe raises SIGPIPE, and one past the file size limit SIGXFSZ. Either would
 * kill the host, so they are blocked on this thread and consumed, which leaves only the error. */
#ifndef BASE_WRITE_SIGNALS_H
#define BASE_WRITE_SIGNALS_H

#include <signal.h>

typedef struct WriteSignals {
    sigset_t host_mask, host_pending;
} WriteSignals;

void write_signals_block(WriteSignals *signals);
/* `error` is the errno value of the write, or 0. */
void write_signals_restore(const WriteSignals *signals, int error);

#endif
