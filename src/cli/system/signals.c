#include "cli/system/signals.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>

static const int ENDING_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, 0};

void signals_hold(sigset_t *held) {
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    sigemptyset(held);
    for (const int *number = ENDING_SIGNALS; *number; number++) {
        /* One that is ignored, as under nohup, would stay pending while it is held. */
        struct sigaction action;
        if (sigaction(*number, NULL, &action) == 0 && action.sa_handler != SIG_IGN &&
            !sigismember(&blocked, *number)) {
            sigaddset(held, *number);
        }
    }
    pthread_sigmask(SIG_BLOCK, held, NULL);
}

bool signals_are_pending(const sigset_t *held) {
    sigset_t pending;
    sigpending(&pending);
    for (const int *number = ENDING_SIGNALS; *number; number++) {
        if (sigismember(held, *number) && sigismember(&pending, *number)) {
            return true;
        }
    }
    return false;
}

void signals_release(const sigset_t *held) {
    pthread_sigmask(SIG_UNBLOCK, held, NULL);
}

void signals_end_if_pipe_closed(const scorec_log *log) {
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(log, i)); i++) {
        const char *reason = strrchr(found->message, ':');
        if (!found->line && reason && reason[1] && strcmp(reason + 2, strerror(EPIPE)) == 0) {
            raise(SIGPIPE);
        }
    }
}
