/* For the affinity of threads. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "render/thread.h"

#include <sched.h>
#include <signal.h>

/* Linux may queue a new thread behind its busy parent for as long as a render takes. So it is kept
 * off this core for a moment, and then left to run wherever the parent may. */
static void move_to_another_core(pthread_t thread) {
#if defined __linux__ && !defined __ANDROID__
    cpu_set_t allowed;
    int core = sched_getcpu();
    if (core >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        cpu_set_t others = allowed;
        CPU_CLR((size_t)core, &others);
        if (pthread_setaffinity_np(thread, sizeof others, &others) == 0) {
            pthread_setaffinity_np(thread, sizeof allowed, &allowed);
        }
    }
#else
    (void)thread;
#endif
}

bool thread_start(pthread_t *thread, void *(*run)(void *argument), void *argument) {
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous);
    bool has_started = pthread_create(thread, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    if (has_started) {
        move_to_another_core(*thread);
    }
    return has_started;
}
