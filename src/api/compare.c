/* Comparing two files, each a score or audio. */
#include "api/call.h"
#include "base/file.h"
#include "base/log.h"
#include "snapshot/difference.h"
#include "snapshot/snapshot.h"

/* Either its reader is open or it has a score, once it is loaded. */
typedef struct CompareSide {
    const char *path;
    AudioReader reader;
    scorec_score *score;
} CompareSide;

typedef struct CompareJob {
    Arena *arena;
    CompareSide old, actual;
    const char *difference_path;
    const scorec_options *options;
    scorec_log *log;
} CompareJob;

static scorec_status open_if_audio(CompareSide *side, scorec_log *log) {
    return audio_is_file(side->path) ? audio_reader_open(&side->reader, side->path, log)
                                     : SCOREC_OK;
}

/* A rate or a number of channels that no score can have is left to show as a difference. */
static void follow_file(MasterOverrides *overrides, const AudioReader *reader) {
    if (reader->rate_hz >= MASTER_MIN_RATE_HZ && reader->rate_hz <= MASTER_MAX_RATE_HZ) {
        overrides->rate_hz = reader->rate_hz;
    }
    if (reader->channels <= MASTER_MAX_CHANNELS) {
        overrides->channels = reader->channels;
    }
    overrides->has_depth = true;
    overrides->depth = reader->depth;
}

static scorec_status load(const CompareJob *job, CompareSide *side, const CompareSide *other,
                          DiffInput *input) {
    if (job->difference_path && file_is_same(job->difference_path, side->path)) {
        return log_fail(job->log, SCOREC_ERROR_USAGE, job->difference_path,
                        "the difference would overwrite one of the files being compared");
    }
    if (audio_reader_is_open(&side->reader)) {
        input->reader = &side->reader;
        return SCOREC_OK;
    }
    scorec_options options = *job->options;
    options.format = (FileFormat){0}; /* it is the difference's, and must not choose a rate */
    if (audio_reader_is_open(&other->reader)) {
        follow_file(&options.overrides, &other->reader);
    }
    scorec_status status = scorec_score_load(side->path, &options, &side->score, job->log);
    if (status != SCOREC_OK) {
        return status;
    }
    input->score = &side->score->score;
    if (job->difference_path) {
        status = score_guard_inputs(input->score, job->difference_path, job->log);
    }
    return status == SCOREC_OK
               ? options_plan(job->arena, &options, input->score, &input->plan, job->log)
               : status;
}

/* Adds the musical report to a difference between two scores. */
static scorec_status explain(const CompareJob *job, const DiffInput *old, const DiffInput *actual) {
    Snapshot was, now;
    scorec_status status = snapshot_capture(job->arena, old->score, &old->plan, &was, job->log);
    if (status == SCOREC_OK) {
        status = snapshot_capture(job->arena, actual->score, &actual->plan, &now, job->log);
    }
    if (status != SCOREC_OK) {
        return status;
    }
    /* The comparison of the samples has already named these. */
    was.fields[FIELD_CHANNELS] = now.fields[FIELD_CHANNELS];
    was.fields[FIELD_RATE] = now.fields[FIELD_RATE];
    snapshot_compare(job->arena, &was, &now, job->log);
    return SCOREC_DIFFERENT;
}

/* The writer's own help for a rate or a size is to give --rate or --bits, which a comparison does
 * not take. */
static scorec_status measure(const CompareJob *job, const DifferenceRequest *request) {
    scorec_status status = difference_measure(job->arena, request, job->log);
    if (status == SCOREC_ERROR_USAGE && log_has_help(job->log)) {
        log_help(job->log, "write the difference as wav, which holds any rate and length");
    }
    return status;
}

static scorec_status compare(CompareJob *job) {
    const scorec_options *options = job->options;
    DifferenceRequest request = {.name = job->actual.path,
                                 .tolerance = options->tolerance,
                                 .path = job->difference_path,
                                 .format = options->format.audio,
                                 .progress = options->progress};
    if (request.path && options->format.kind == FILE_UNKNOWN) {
        request.format = audio_format_of_path(request.path);
    }
    if (request.path && !request.format) {
        log_fail(job->log, SCOREC_ERROR_USAGE, request.path,
                 "the difference needs an audio format");
        log_help(job->log, options->format.kind == FILE_UNKNOWN
                               ? "end the name in .wav, .aiff or .flac"
                               : "give --format wav, aiff or flac");
        return SCOREC_ERROR_USAGE;
    }
    scorec_status status = open_if_audio(&job->old, job->log);
    status = status == SCOREC_OK ? open_if_audio(&job->actual, job->log) : status;
    status = status == SCOREC_OK ? load(job, &job->old, &job->actual, &request.old) : status;
    status = status == SCOREC_OK ? load(job, &job->actual, &job->old, &request.actual) : status;
    status = status == SCOREC_OK ? measure(job, &request) : status;
    bool are_scores = request.old.score && request.actual.score;
    return status == SCOREC_DIFFERENT && are_scores ? explain(job, &request.old, &request.actual)
                                                    : status;
}

static scorec_status compare_guarded(CompareJob *job) {
    if (setjmp(*arena_recovery(job->arena))) {
        return log_out_of_memory(job->log);
    }
    return compare(job);
}

static void close_side(CompareSide *side) {
    audio_reader_close(&side->reader);
    scorec_score_free(side->score);
}

scorec_status scorec_file_compare(const char *old_path, const char *new_path,
                                  const char *difference_path, const scorec_options *options,
                                  scorec_log *log) {
    ApiCall call;
    options = api_enter(&call, options);
    CompareJob job = {arena_new(), {.path = old_path}, {.path = new_path}, difference_path, options,
                      log};
    scorec_status status = job.arena ? compare_guarded(&job) : log_out_of_memory(log);
    close_side(&job.old);
    close_side(&job.actual);
    arena_free(job.arena);
    return api_leave(&call, status);
}
