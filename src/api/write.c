/* A score into a file of any format. */
#include <string.h>

#include "api/call.h"
#include "api/overload.h"
#include "audio/writer.h"
#include "base/log.h"
#include "midi/midi.h"
#include "plot/plot.h"

typedef struct WriteJob {
    const scorec_score *score;
    const scorec_options *options;
    Destination destination;
    FileFormat format;
    RenderPlan plan;
    scorec_log *log;
} WriteJob;

/* ---- Audio ---- */

/* A range keeps the loop only if it holds all of it. */
static AudioLength length_of_selection(AudioLength whole, Selection selection) {
    AudioLength part = {.frames = selection.end_frame - selection.first_frame};
    if (whole.loop_end_frame && selection.first_frame <= whole.loop_start_frame &&
        selection.end_frame >= whole.loop_end_frame) {
        part.loop_start_frame = whole.loop_start_frame - selection.first_frame;
        part.loop_end_frame = whole.loop_end_frame - selection.first_frame;
    }
    return part;
}

static AudioDescription describe_audio(const Score *score, Selection selection) {
    return (AudioDescription){.rate_hz = score->master.rate_hz,
                              .channels = score->master.channels,
                              .depth = score->master.depth,
                              .audio_length = length_of_selection(score->audio_length, selection),
                              .title = score->title,
                              .composer = score->composer,
                              .comment = score->comment};
}

static OverloadOutcome overload_outcome(const WriteJob *job) {
    const Master *master = &job->score->score.master;
    if (!job->plan.is_stem && master->peaks.mode != PEAKS_CLIP) {
        return master->peaks.mode == PEAKS_LIMIT ? OVERLOAD_LIMITED : OVERLOAD_KEPT;
    }
    bool is_float = master->depth == DEPTH_FLOAT && job->format.audio->coding == CODING_PLAIN;
    return is_float ? OVERLOAD_KEPT : OVERLOAD_CLIPPED;
}

/* The work before the first frame and the writing share the caller's one scale from 0 to 1. */
typedef struct ProgressStages {
    Progress whole;
    double preparing_share; /* 0 unless that stage reports */
} ProgressStages;

static bool report_preparing(void *context, double done) {
    ProgressStages *stages = context;
    stages->preparing_share = 0.5;
    return progress_report(stages->whole, done * stages->preparing_share);
}

static bool report_writing(void *context, double done) {
    const ProgressStages *stages = context;
    return progress_report(stages->whole,
                           stages->preparing_share + done * (1 - stages->preparing_share));
}

static size_t read_renderer(void *renderer, float *samples, size_t frames) {
    return renderer_read(renderer, samples, frames);
}

static size_t read_renderer_pcm(void *renderer, ByteOrder order, uint8_t *bytes, size_t frames) {
    return renderer_read_pcm(renderer, order, bytes, frames);
}

static scorec_status render_to(const WriteJob *job, AudioJob audio, Output *output) {
    const Score *score = &job->score->score;
    if (!progress_report(job->plan.progress, 0)) {
        return SCOREC_CANCELLED;
    }
    ProgressStages stages = {.whole = job->plan.progress};
    RenderPlan plan = job->plan;
    plan.progress = (Progress){report_preparing, &stages};
    Renderer *renderer;
    scorec_status status = renderer_new(score, &plan, &renderer);
    if (status != SCOREC_OK) {
        return status == SCOREC_ERROR_MEMORY ? log_out_of_memory(job->log) : status;
    }
    audio.source = (AudioSource){read_renderer, read_renderer_pcm, renderer};
    audio.progress = (Progress){report_writing, &stages};
    status = audio_write(&audio, output, job->log);
    if (status == SCOREC_OK && !output->error) {
        status = overload_report(score, renderer_overload(renderer), overload_outcome(job),
                                 job->format.audio, job->options, job->log);
    }
    renderer_free(renderer);
    return status;
}

static scorec_status write_audio(const WriteJob *job) {
    AudioJob audio = {.format = job->format.audio,
                      .description = describe_audio(&job->score->score, job->plan.selection)};
    scorec_status status =
        audio_format_check(audio.format, &audio.description, job->destination.path, job->log);
    Output output;
    if (status == SCOREC_OK) {
        status = output_open(&output, job->destination, job->log);
    }
    return status == SCOREC_OK ? output_close(&output, render_to(job, audio, &output), job->log)
                               : status;
}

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
           master->has_depth || master->has_peaks || master->has_seed;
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
