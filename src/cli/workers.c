#include "cli/workers.h"

#include <pthread.h>
#include <stdlib.h>

#include "cli/system/xalloc.h"

typedef struct TaskWorker {
    WorkFunction *work;
    void *queue;
    scorec_options *options;
    pthread_t thread;
    bool is_started;
} TaskWorker;

static void *start(void *context) {
    const TaskWorker *worker = context;
    worker->work(worker->queue, worker->options, false);
    return NULL;
}

void workers_run(const CommandLine *line, size_t task_count, WorkFunction *work, void *queue) {
    size_t threads = command_line_threads(line);
    size_t count = task_count < threads ? task_count : threads;
    if (count == 0) {
        return;
    }
    TaskWorker *workers = require_memory(calloc(count, sizeof *workers));
    char *threads_each = string_format("%zu", threads / count);
    for (size_t i = 0; i < count; i++) {
        TaskWorker *worker = &workers[i];
        *worker = (TaskWorker){
            .work = work, .queue = queue, .options = require_memory(command_line_options(line))};
        scorec_options_set(worker->options, SCOREC_OPTION_THREADS, threads_each, NULL);
        /* If a thread cannot start, the others do its share. */
        worker->is_started = i > 0 && pthread_create(&worker->thread, NULL, start, worker) == 0;
    }
    work(queue, workers->options, true);
    for (size_t i = 0; i < count; i++) {
        if (workers[i].is_started) {
            pthread_join(workers[i].thread, NULL);
        }
        scorec_options_free(workers[i].options);
    }
    free(workers);
    free(threads_each);
}
