/* Starts a worker thread inside someone else's program. */
#ifndef RENDER_THREAD_H
#define RENDER_THREAD_H

#include <pthread.h>
#include <stdbool.h>

/* The thread blocks every signal. False if it could not be started. */
bool thread_start(pthread_t *thread, void *(*run)(void *argument), void *argument);

#endif
