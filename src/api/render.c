/* Rendering into the caller's buffer. The public handle is the Renderer itself. */
#include "api/call.h"
#include "base/log.h"

static scorec_status start_in(Arena *arena, const Score *score, const scorec_options *options,
                              Renderer **renderer, scorec_log *log) {
    if (setjmp(*arena_recovery(arena))) {
        return SCOREC_ERROR_MEMORY;
    }
    RenderPlan plan;
    scorec_status status = options_plan(arena, options, score, &plan, log);
    return status == SCOREC_OK ? renderer_new(score, &plan, renderer) : status;
}

scorec_status scorec_renderer_new(const scorec_score *score, const scorec_options *options,
                                  scorec_renderer **renderer, scorec_log *log) {
    ApiCall call;
    options = api_enter(&call, options);
    Renderer *started = NULL;
    Arena *arena = arena_new();
    scorec_status status =
        arena ? start_in(arena, &score->score, options, &started, log) : SCOREC_ERROR_MEMORY;
    arena_free(arena);
    *renderer = status == SCOREC_OK ? (scorec_renderer *)started : NULL;
    return api_leave(&call, status == SCOREC_ERROR_MEMORY ? log_out_of_memory(log) : status);
}

size_t scorec_renderer_read(scorec_renderer *renderer, float *samples, size_t frames) {
    return renderer_read((Renderer *)renderer, samples, frames);
}

void scorec_renderer_free(scorec_renderer *renderer) {
    if (renderer) {
        renderer_free((Renderer *)renderer);
    }
}
