/* Writing a snapshot, and checking a score against one. */
#include <errno.h>
#include <string.h>

#include "api/call.h"
#include "base/file.h"
#include "base/log.h"
#include "base/output.h"
#include "snapshot/snapshot.h"

typedef scorec_status SnapshotJob(Arena *arena, const Score *score, const scorec_options *options,
                                  const char *path, scorec_log *log);

/* A snapshot always covers the whole score, whatever the options select. */
static scorec_status capture(Arena *arena, const Score *score, const scorec_options *options,
                             Snapshot *snapshot, scorec_log *log) {
    RenderPlan plan = {.threads = options->threads, .progress = options->progress};
    scorec_status status = snapshot_capture(arena, score, &plan, snapshot, log);
    return status == SCOREC_OK ? snapshot_add_media(arena, score, options->loader, snapshot, log)
                               : status;
}

static scorec_status refuse_size(const char *path, scorec_log *log) {
    return log_fail(log, SCOREC_ERROR_SCORE, path, "a snapshot cannot be larger than 1 GiB");
}

static bool file_holds(Arena *arena, const char *path, const Text *text) {
    const char *bytes;
    size_t size;
    return loader_read_all(arena, (Loader){0}, path, text->length, &bytes, &size) == 0 &&
           size == text->length && memcmp(bytes, text->bytes, size) == 0;
}

static scorec_status write_snapshot(Arena *arena, const Score *score, const scorec_options *options,
                                    const char *path, scorec_log *log) {
    Snapshot snapshot;
    scorec_status status = score_guard_inputs(score, path, log);
    if (status == SCOREC_OK) {
        status = capture(arena, score, options, &snapshot, log);
    }
    if (status != SCOREC_OK) {
        return status;
    }
    Text text = {.arena = arena};
    snapshot_print(&snapshot, &text);
    if (text.length > SNAPSHOT_MAX_BYTES) {
        return refuse_size(path, log);
    }
    return file_holds(arena, path, &text)
               ? SCOREC_OK
               : output_save((Destination){.path = path}, text.bytes, text.length, log);
}

static scorec_status check_snapshot(Arena *arena, const Score *score, const scorec_options *options,
                                    const char *path, scorec_log *log) {
    Text text = {.arena = arena};
    int error = file_read(path, SNAPSHOT_MAX_BYTES, &text);
    if (error == ENOENT) {
        log_fail(log, SCOREC_ERROR_SCORE, path, "the snapshot is missing");
        log_help(log, "write it by adding --update to 'scorec check', and commit it");
        return SCOREC_ERROR_SCORE;
    }
    if (error) {
        return log_file_error(log, path, "read", error);
    }
    Snapshot old, actual;
    scorec_status status =
        text.length > SNAPSHOT_MAX_BYTES
            ? refuse_size(path, log)
            : snapshot_parse(arena, path, text_string(&text), text.length, &old, log);
    if (status == SCOREC_OK) {
        status = capture(arena, score, options, &actual, log);
    }
    return status == SCOREC_OK ? snapshot_compare(arena, &old, &actual, log) : status;
}

static scorec_status run(SnapshotJob *job, const scorec_score *score, const char *path,
                         const scorec_options *options, scorec_log *log) {
    Arena *arena = arena_new();
    if (!arena) {
        return log_out_of_memory(log);
    }
    if (setjmp(*arena_recovery(arena))) {
        arena_free(arena);
        return log_out_of_memory(log);
    }
    scorec_status status = job(arena, &score->score, options, path, log);
    arena_free(arena);
    return status;
}

scorec_status scorec_snapshot_write(const scorec_score *score, const char *path,
                                    const scorec_options *options, scorec_log *log) {
    ApiCall call;
    return api_leave(&call, run(write_snapshot, score, path, api_enter(&call, options), log));
}

scorec_status scorec_snapshot_check(const scorec_score *score, const char *path,
                                    const scorec_options *options, scorec_log *log) {
    ApiCall call;
    return api_leave(&call, run(check_snapshot, score, path, api_enter(&call, options), log));
}
