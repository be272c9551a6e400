#include "cli/check/runner.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/system/xalloc.h"
#include "cli/terminal/progress_bar.h"
#include "cli/workers.h"

typedef struct CheckQueue {
    CheckCases *cases;
    bool is_update;
    ProgressBar bar;
    atomic_size_t taken, finished;
} CheckQueue;

/* A snapshot is replaced by renaming, so the same inode means that it was left alone. */
static void update_snapshot(CheckCase *item, const scorec_score *score, const char *snapshot,
                            const scorec_options *options) {
    struct stat before, after;
    bool existed = stat(snapshot, &before) == 0 && S_ISREG(before.st_mode);
    item->status = status_of(scorec_snapshot_write(score, snapshot, options, item->log));
    item->is_unchanged = item->status == STATUS_SUCCESS && existed && stat(snapshot, &after) == 0 &&
                         after.st_ino == before.st_ino;
}

static void run_case(CheckCase *item, bool is_update, const scorec_options *options) {
    double start_seconds = monotonic_seconds();
    char *snapshot = string_format("%s" SNAPSHOT_EXTENSION, item->path);
    item->log = require_memory(scorec_log_new());
    scorec_score *score;
    scorec_status status = scorec_score_load(item->path, options, &score, item->log);
    item->has_audio = score && scorec_score_info(score)->frames > 0;
    if (item->has_audio && is_update) {
        update_snapshot(item, score, snapshot, options);
    } else if (item->has_audio) {
        item->status = status_of(scorec_snapshot_check(score, snapshot, options, item->log));
    } else if (!score) {
        /* A missing include is the score's fault, like any other error in it. */
        item->status = access(item->path, R_OK) == 0 ? STATUS_FAULT : status_of(status);
    } else if (access(snapshot, F_OK) == 0) {
        check_case_fail(item, STATUS_FAULT, "this file has a snapshot, but no music any more",
                        "restore the music, or delete the snapshot");
    } else {
        item->is_skipped = true;
    }
    scorec_score_free(score);
    free(snapshot);
    item->seconds = monotonic_seconds() - start_seconds;
}

static bool draw_progress(void *context, double done) {
    CheckQueue *queue = context;
    size_t count = queue->cases->count;
    return progress_update(&queue->bar,
                           count == 1 ? done : (double)queue->finished / (double)count);
}

static void work(void *context, scorec_options *options, bool is_caller) {
    CheckQueue *queue = context;
    if (is_caller) {
        scorec_options_set_progress(options, draw_progress, queue);
    } else {
        scorec_options_set_progress(options, progress_continues, &queue->bar);
    }
    for (size_t i; progress_continues(&queue->bar, 0) && (i = queue->taken++) < queue->cases->count;
         queue->finished++) {
        if (!queue->cases->items[i].problem) {
            run_case(&queue->cases->items[i], queue->is_update, options);
        }
    }
}

void check_run(CheckCases *cases, const CommandLine *line) {
    CheckQueue queue = {.cases = cases, .is_update = line->values[FLAG_UPDATE] != NULL};
    progress_begin(&queue.bar, NULL);
    workers_run(line, cases->count, work, &queue);
    progress_end(&queue.bar);
}
