#include "base/write_signals.h"

#include <errno.h>
#include <pthread.h>

void write_signals_block(WriteSignals *signals) {
    sigset_t both;
    sigemptyset(&both);
    sigaddset(&both, SIGPIPE);
    sigaddset(&both, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &both, &signals->host_mask);
    sigpending(&signals->host_pending);
}

void write_signals_restore(const WriteSignals *signals, int error) {
    int number = error == EPIPE ? SIGPIPE : error == EFBIG ? SIGXFSZ : 0;
    sigset_t pending;
    /* One that was pending already is the host's own. */
    if (number && !sigismember(&signals->host_pending, number) && sigpending(&pending) == 0 &&
        sigismember(&pending, number)) {
        sigemptyset(&pending);
        sigaddset(&pending, number);
        sigwait(&pending, &number);
    }
    pthread_sigmask(SIG_SETMASK, &signals->host_mask, NULL);
}
