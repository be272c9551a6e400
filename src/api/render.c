/* Rendering into the caller's buffer. */
#include <stdlib.h>
#include <string.h>

#include "api/call.h"
#include "api/render.h"
#include "base/log.h"

AudioLength selection_length(AudioLength whole, Selection selection) {
    AudioLength part = {.frames = selection.end_frame - selection.first_frame};
    if (whole.loop_end_frame && selection.first_frame <= whole.loop_start_frame &&
        selection.end_frame >= whole.loop_end_frame) {
        part.loop_start_frame = whole.loop_start_frame - selection.first_frame;
        part.loop_end_frame = whole.loop_end_frame - selection.first_frame;
    }
    return part;
}

scorec_status render_start(const Score *score, RenderPlan plan, bool loops,
                           scorec_renderer **renderer) {
    AudioLength length = selection_length(score->audio_length, plan.selection);
    loops = loops && length.frames > 0;
    plan.is_endless =
        loops && (length.loop_end_frame || length.frames == score->audio_length.frames);
    scorec_renderer *made = calloc(1, sizeof *made);
    if (!made) {
        return SCOREC_ERROR_MEMORY;
    }
    made->channels = score->master.channels;
    if (loops && !plan.is_endless) {
        made->recording_frames = (size_t)length.frames;
        made->recording = calloc(made->recording_frames, made->channels * sizeof(float));
    }
    scorec_status status = made->recording_frames && !made->recording
                               ? SCOREC_ERROR_MEMORY
                               : renderer_new(score, &plan, &made->renderer);
    if (status == SCOREC_OK) {
        *renderer = made;
    } else {
        scorec_renderer_free(made);
    }
    return status;
}

static scorec_status start_in(Arena *arena, const Score *score, const scorec_options *options,
                              scorec_renderer **renderer, scorec_log *log) {
    if (setjmp(*arena_recovery(arena))) {
        return SCOREC_ERROR_MEMORY;
    }
    RenderPlan plan;
    scorec_status status = options_plan(arena, options, score, &plan, log);
    return status == SCOREC_OK ? render_start(score, plan, options->loops, renderer) : status;
}

scorec_status scorec_renderer_new(const scorec_score *score, const scorec_options *options,
                                  scorec_renderer **renderer, scorec_log *log) {
    ApiCall call;
    options = api_enter(&call, options);
    *renderer = NULL;
    Arena *arena = arena_new();
    scorec_status status =
        arena ? start_in(arena, &score->score, options, renderer, log) : SCOREC_ERROR_MEMORY;
    arena_free(arena);
    return api_leave(&call, status == SCOREC_ERROR_MEMORY ? log_out_of_memory(log) : status);
}

size_t scorec_renderer_read(scorec_renderer *renderer, float *samples, size_t frames) {
    if (!renderer->recording) {
        return renderer_read(renderer->renderer, samples, frames);
    }
    for (size_t done = 0, count; done < frames; done += count) {
        count = renderer->recording_frames - renderer->position;
        count = count < frames - done ? count : frames - done;
        float *recorded = renderer->recording + renderer->position * renderer->channels;
        if (!renderer->is_replaying) {
            renderer_read(renderer->renderer, recorded, count);
        }
        memcpy(samples + done * renderer->channels, recorded,
               count * renderer->channels * sizeof(float));
        renderer->position = (renderer->position + count) % renderer->recording_frames;
        renderer->is_replaying |= renderer->position == 0;
    }
    return frames;
}

void scorec_renderer_free(scorec_renderer *renderer) {
    if (renderer) {
        renderer_free(renderer->renderer);
        free(renderer->recording);
        free(renderer);
    }
}
