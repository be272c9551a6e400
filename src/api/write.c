/* A score into a file of any format. */
#include <string.h>

#include "api/call.h"
#include "api/write_audio.h"
#include "base/log.h"
#include "midi/midi.h"
#include "plot/plot.h"

/* ---- MIDI, the picture and the score's text ---- */

static scorec_status write_from_memory(const WriteJob *job, Arena *arena) {
    const Score *score = &job->score->score;
    Text text = {.arena = arena};
    scorec_status status = SCOREC_OK;
    if (job->format.kind == FILE_MIDI) {
        status = midi_export(score, &job->plan.selection, job->options->is_strict, &text, job->log);
    } else if (job->format.kind == FILE_PICTURE) {
        status = plot_svg(score, &job->plan, &text, job->log);
    } else {
        text = job->score->imported_text;
    }
    if (status == SCOREC_OK && !progress_report(job->plan.progress, 1)) {
        return SCOREC_CANCELLED;
    }
    return status == SCOREC_OK ? output_save(job->destination, text.bytes, text.length, job->log)
                               : status;
}

/* ---- Any format ---- */

static scorec_status refuse(const WriteJob *job, scorec_status status, const char *file,
                            const char *message, const char *help) {
    log_add(job->log,
            &(scorec_diagnostic){
                .severity = SCOREC_SEVERITY_ERROR, .file = file, .message = message, .help = help});
    return status;
}

static bool changes_the_music(const scorec_options *options) {
    const MasterOverrides *master = &options->overrides;
    return options->from.kind != BOUND_NONE || options->to.kind != BOUND_NONE || options->solo ||
           options->mute || options->stem || master->rate_hz || master->channels ||
           master->has_depth || master->has_peaks || master->loudness.is_on || master->has_seed ||
           options->pattern;
}

static scorec_status check_job(const WriteJob *job) {
    const Score *score = &job->score->score;
    const char *path = job->destination.path;
    FileKind kind = job->format.kind;
    if (kind == FILE_UNKNOWN) {
        return refuse(job, SCOREC_ERROR_USAGE, path, "the name does not say which format to write",
                      "end it with a dot and one of these, or give --format: " FILE_FORMAT_NAMES);
    }
    if (path && score_guard_inputs(score, path, job->log) != SCOREC_OK) {
        return SCOREC_ERROR_USAGE;
    }
    if (kind == FILE_SCORE && !job->score->imported_text.bytes) {
        return refuse(
            job, SCOREC_ERROR_USAGE, path,
            "only a MIDI file can be written as a score, and the input is a score already",
            "for audio, end the output's name with .aiff or .wav, and give no --format");
    }
    if (kind == FILE_SCORE && changes_the_music(job->options)) {
        return refuse(job, SCOREC_ERROR_USAGE, path,
                      "a MIDI file becomes a score whole, with no range, voices or master settings",
                      "give those options when you render the score");
    }
    if (!path && job->options->loops &&
        (kind != FILE_AUDIO || job->format.audio->container != CONTAINER_WAV)) {
        return refuse(job, SCOREC_ERROR_USAGE, NULL, "a stream that loops must be WAV",
                      "give no format, or turn the loop option off");
    }
    if (job->score->pattern && score->audio_length.frames == 0) {
        return log_fail(job->log, SCOREC_ERROR_SCORE, score->files[0],
                        "the pattern '%s' has no music to render", job->score->pattern);
    }
    if (kind != FILE_SCORE && score->audio_length.frames == 0) {
        return refuse(job, SCOREC_ERROR_SCORE, score->files[0], "there is no music to render",
                      "write some notes, as in 'c d e:2', or play a pattern by writing its name");
    }
    return SCOREC_OK;
}

static scorec_status write_in(Arena *arena, WriteJob *job) {
    if (setjmp(*arena_recovery(arena))) {
        return log_out_of_memory(job->log);
    }
    scorec_status status = check_job(job);
    if (status == SCOREC_OK) {
        status = options_plan(arena, job->options, &job->score->score, &job->plan, job->log);
    }
    if (status != SCOREC_OK) {
        return status;
    }
    return job->format.kind == FILE_AUDIO ? write_audio(job) : write_from_memory(job, arena);
}

static scorec_status write_score(const scorec_score *score, Destination destination,
                                 const char *extension, const scorec_options *options,
                                 int64_t *frames, scorec_log *log) {
    ApiCall call;
    WriteJob job = {.score = score,
                    .options = api_enter(&call, options),
                    .destination = destination,
                    .log = log};
    job.format = job.options->format.kind != FILE_UNKNOWN ? job.options->format
                                                          : file_format_named(extension);
    Arena *arena = arena_new();
    scorec_status status = arena ? write_in(arena, &job) : log_out_of_memory(log);
    arena_free(arena);
    if (frames) {
        Selection selection = job.plan.selection;
        *frames = status == SCOREC_OK ? selection.end_frame - selection.first_frame : 0;
    }
    return api_leave(&call, status);
}

scorec_status scorec_score_write(const scorec_score *score, const char *path,
                                 const scorec_options *options, int64_t *frames, scorec_log *log) {
    const char *dot = strrchr(path, '.');
    return write_score(score, (Destination){.path = path}, dot ? dot + 1 : "", options, frames,
                       log);
}

scorec_status scorec_score_stream(const scorec_score *score, int descriptor,
                                  const scorec_options *options, int64_t *frames, scorec_log *log) {
    return write_score(score, (Destination){.descriptor = descriptor}, "wav", options, frames, log);
}
