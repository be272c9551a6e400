#include "api/write_audio.h"

#include <inttypes.h>

#include "api/overload.h"
#include "api/render.h"
#include "audio/writer.h"

static AudioDescription describe_audio(const Score *score, Selection selection) {
    return (AudioDescription){.rate_hz = score->master.rate_hz,
                              .channels = score->master.channels,
                              .depth = score->master.depth,
                              .audio_length = selection_length(score->audio_length, selection),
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
    return scorec_renderer_read(renderer, samples, frames);
}

static size_t read_renderer_pcm(void *renderer, ByteOrder order, uint8_t *bytes, size_t frames) {
    return renderer_read_pcm(((scorec_renderer *)renderer)->renderer, order, bytes, frames);
}

static bool is_repeated(const WriteJob *job) {
    return job->options->loops && !job->destination.path;
}

static void note_what_is_lost(const WriteJob *job, const AudioJob *audio) {
    const char *path = job->destination.path;
    AudioLength length = audio->description.audio_length;
    if (audio->quality.is_set && audio->format->coding != CODING_LOSSY) {
        log_say(job->log, SCOREC_SEVERITY_NOTE, path,
                "--quality is for ogg, opus and mp3, and leaves %s as it is", audio->format->name);
    }
    if (length.loop_start_frame && !audio_format_holds_loop(audio->format, &audio->description)) {
        log_say(job->log, SCOREC_SEVERITY_NOTE, path,
                "this %s file cannot hold the loop, which runs from frame %" PRId64 " to %" PRId64,
                audio->format->name, length.loop_start_frame, length.loop_end_frame);
        log_help(job->log, "give those points to the player, or write %sogg, opus or flac",
                 audio_exceeds_32_bit_size(&audio->description) ? "" : "wav, aiff, ");
    }
}

static scorec_status render_to(const WriteJob *job, AudioJob audio, Output *output) {
    const Score *score = &job->score->score;
    if (!progress_report(job->plan.progress, 0)) {
        return SCOREC_CANCELLED;
    }
    ProgressStages stages = {.whole = job->plan.progress};
    RenderPlan plan = job->plan;
    plan.progress = (Progress){report_preparing, &stages};
    plan.selection.first_frame -= audio.margins.lead_in_frames;
    plan.selection.end_frame += audio.margins.lead_out_frames;
    scorec_renderer *renderer;
    scorec_status status = render_start(score, plan, is_repeated(job), &renderer);
    if (status != SCOREC_OK) {
        return status == SCOREC_ERROR_MEMORY ? log_out_of_memory(job->log) : status;
    }
    audio.source =
        (AudioSource){read_renderer, renderer->recording ? NULL : read_renderer_pcm, renderer};
    audio.progress = (Progress){report_writing, &stages};
    status = audio_write(&audio, output, job->log);
    if (status == SCOREC_OK && !output->error) {
        note_what_is_lost(job, &audio);
        status = overload_report(job->score, renderer->renderer, overload_outcome(job),
                                 job->format.audio, job->options, job->log);
    }
    scorec_renderer_free(renderer);
    return status;
}

/* Only a score that is all loop has anything before its frame 0. */
static SeamMargins margins_of(const WriteJob *job, const AudioJob *audio) {
    SeamMargins margins = seam_margins(audio->format, &audio->description);
    if (job->score->score.audio_length.loop_start_frame > 0) {
        margins.lead_in_frames = frame_min(margins.lead_in_frames, job->plan.selection.first_frame);
    }
    return margins;
}

scorec_status write_audio(const WriteJob *job) {
    AudioJob audio = {.format = job->format.audio,
                      .description = describe_audio(&job->score->score, job->plan.selection),
                      .quality = job->options->quality};
    if (is_repeated(job)) {
        Frame frame_bytes = (Frame)audio_frame_bytes(&audio.description);
        audio.description.audio_length = (AudioLength){.frames = AUDIO_MAX_WAV_BYTES / frame_bytes};
    }
    audio.margins = margins_of(job, &audio);
    scorec_status status =
        audio_format_check(audio.format, &audio.description, job->destination.path, job->log);
    Output output;
    if (status == SCOREC_OK) {
        status = output_open(&output, job->destination, job->log);
    }
    return status == SCOREC_OK ? output_close(&output, render_to(job, audio, &output), job->log)
                               : status;
}
