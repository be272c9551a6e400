#include "cli/commands/batch.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands/output_paths.h"
#include "cli/system/signals.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"
#include "cli/terminal/progress_bar.h"
#include "cli/workers.h"

typedef struct Batch {
    const CommandLine *line;
    OutputTask *tasks;
    size_t count;
    atomic_size_t taken;

    pthread_mutex_t lock; /* of standard error, `is_finished` and all that follows */
    ProgressBar bar;
    double done; /* in tasks */
    size_t reported;
    ExitStatus status;
} Batch;

typedef struct TaskProgress {
    Batch *batch;
    double done;
} TaskProgress;

OutputTask *tasks_add(OutputTasks *tasks, const Input *input, const char *pattern) {
    if (tasks->count == tasks->capacity) {
        tasks->capacity = 2 * tasks->capacity + 4;
        tasks->items = require_memory(realloc(tasks->items, tasks->capacity * sizeof(OutputTask)));
    }
    tasks->items[tasks->count] =
        (OutputTask){.input = input, .pattern = pattern, .log = require_memory(scorec_log_new())};
    return &tasks->items[tasks->count++];
}

void tasks_free(OutputTasks *tasks) {
    for (OutputTask *task = tasks->items; task && task < tasks->items + tasks->count; task++) {
        scorec_score_free(task->stem ? NULL : task->score);
        scorec_log_free(task->log);
        free(task->path);
    }
    free(tasks->items);
}

/* ---- One task ---- */

/* The format may set the rate. If it is unknown, the writer says so. */
static void set_format(const OutputTask *task, const CommandLine *line, scorec_options *options) {
    if (task->path) {
        scorec_options_set(options, SCOREC_OPTION_FORMAT, output_format(line, task->path), NULL);
    }
}

ExitStatus task_compile(OutputTask *task, const CommandLine *line, scorec_options *options) {
    double start_seconds = monotonic_seconds();
    set_format(task, line, options);
    if (task->status == SCOREC_OK) {
        task->status = input_compile(task->input, task->pattern, options, &task->score, task->log);
    }
    task->seconds = monotonic_seconds() - start_seconds;
    ExitStatus status = report_outcome(task->status, task->log);
    task->log = require_memory(scorec_log_new());
    return status;
}

static scorec_status write_output(OutputTask *task, scorec_options *options) {
    task->info = *scorec_score_info(task->score);
    scorec_status status = scorec_options_set(options, SCOREC_OPTION_STEM, task->stem, task->log);
    if (status != SCOREC_OK) {
        return status;
    }
    return strcmp(task->path, STANDARD_OUTPUT) == 0
               ? scorec_score_stream(task->score, STDOUT_FILENO, options, &task->frames, task->log)
               : scorec_score_write(task->score, task->path, options, &task->frames, task->log);
}

static void run_task(OutputTask *task, const CommandLine *line, scorec_options *options) {
    double start_seconds = monotonic_seconds();
    bool compiles = !task->score;
    set_format(task, line, options);
    if (compiles) {
        task->status = input_compile(task->input, task->pattern, options, &task->score, task->log);
    }
    if (task->status == SCOREC_OK) {
        task->status = write_output(task, options);
    }
    if (compiles && !line->values[FLAG_DEPFILE]) {
        scorec_score_free(task->score);
        task->score = NULL;
    }
    task->seconds += monotonic_seconds() - start_seconds;
}

/* ---- Reporting ---- */

static void print_summary(const OutputTask *task, const CommandLine *line) {
    const scorec_info *info = &task->info;
    const char *path = task->path;
    fputs("wrote ", stderr);
    escape_printable(stderr, strcmp(path, STANDARD_OUTPUT) == 0 ? "standard output" : path);
    fprintf(stderr, ": %.2f s", (double)task->frames / info->rate_hz);
    if (output_format_is_audio(output_format(line, path))) {
        fprintf(stderr, ", %u Hz %s", info->rate_hz, info->channels == 1 ? "mono" : "stereo");
        if (info->loop_end_frame && task->frames == info->frames) {
            fprintf(stderr, ", loop from frame %" PRId64 " to %" PRId64, info->loop_start_frame,
                    info->loop_end_frame);
        }
    }
    fprintf(stderr, ", in %.0f ms\n", 1000 * task->seconds);
}

static bool log_holds(const scorec_log *log, const scorec_diagnostic *wanted) {
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(log, i)); i++) {
        if (found->line == wanted->line && found->column == wanted->column &&
            strcmp(found->message, wanted->message) == 0 &&
            strcmp(found->file, wanted->file) == 0) {
            return true;
        }
    }
    return false;
}

/* Each pattern is compiled with the rest of its score, whose warnings are shown only once. */
static bool was_shown(const Batch *batch, const OutputTask *task, const scorec_diagnostic *found) {
    for (const OutputTask *earlier = batch->tasks; found->line && earlier < task; earlier++) {
        if (earlier->input == task->input && log_holds(earlier->log, found)) {
            return true;
        }
    }
    return false;
}

static void report_task(Batch *batch, const OutputTask *task) {
    progress_erase(&batch->bar);
    signals_end_if_pipe_closed(task->log);
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(task->log, i)); i++) {
        if (!was_shown(batch, task, found)) {
            report_diagnostic(stderr, found);
        }
    }
    if (task->status == SCOREC_OK && batch->bar.is_wanted) {
        print_summary(task, batch->line);
    }
    batch->status = status_worse(batch->status, status_of(task->status));
}

static void finish_task(Batch *batch, OutputTask *task) {
    pthread_mutex_lock(&batch->lock);
    task->is_finished = true;
    while (batch->reported < batch->count && batch->tasks[batch->reported].is_finished) {
        report_task(batch, &batch->tasks[batch->reported++]);
    }
    pthread_mutex_unlock(&batch->lock);
}

static bool advance(void *context, double done) {
    TaskProgress *progress = context;
    Batch *batch = progress->batch;
    pthread_mutex_lock(&batch->lock);
    batch->done += done - progress->done;
    progress->done = done;
    bool goes_on = progress_update(&batch->bar, batch->done / (double)batch->count);
    pthread_mutex_unlock(&batch->lock);
    return goes_on;
}

/* ---- The batch ---- */

static void work(void *context, scorec_options *options, bool is_caller) {
    (void)is_caller;
    Batch *batch = context;
    for (size_t i; progress_continues(&batch->bar, 0) && (i = batch->taken++) < batch->count;) {
        TaskProgress progress = {batch, 0};
        scorec_options_set_progress(options, advance, &progress);
        if (batch->tasks[i].status == SCOREC_OK) {
            run_task(&batch->tasks[i], batch->line, options);
        }
        scorec_options_set_progress(options, NULL, NULL);
        finish_task(batch, &batch->tasks[i]);
    }
}

/* An output that is a device or a pipe, which may block; or NULL. */
static const char *find_stream(const Batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        const char *path = batch->tasks[i].path;
        path = path && strcmp(path, STANDARD_OUTPUT) == 0 ? "/dev/stdout" : path;
        struct stat file;
        if (path && stat(path, &file) == 0 && !S_ISREG(file.st_mode)) {
            return path;
        }
    }
    return NULL;
}

ExitStatus batch_run(OutputTasks *tasks, size_t first, const CommandLine *line) {
    Batch batch = {.line = line, .tasks = tasks->items + first, .count = tasks->count - first};
    pthread_mutex_init(&batch.lock, NULL);
    progress_begin(&batch.bar, find_stream(&batch));
    workers_run(line, batch.count, work, &batch);
    progress_end(&batch.bar);
    pthread_mutex_destroy(&batch.lock);
    return batch.status;
}
