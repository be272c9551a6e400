#include "render/renderer.h"

#include <math.h>
#include <string.h>

#include "dsp/float_mode.h"
#include "render/chain.h"
#include "render/folded_loop.h"
#include "render/pcm.h"

/* Normalizing a peak below this would only blow up rounding, and might overflow. */
static const float QUIETEST_PEAK = 1e-20F;
enum {
    BLOCKS_BETWEEN_REPORTS = 64
};

/* Frames are counted from the start of the file. */
struct Renderer {
    Arena *arena;
    const Master *master;
    const Kernels *kernels;
    WorkerPool *pool;
    FoldedLoop *folded; /* if not NULL, it stands between the pool and the chain */
    Chain *chain;
    Frame frame, end_frame; /* the next to be read, and the end of the selection */
    Frame block_frame;      /* of the current block */
    const float *block;     /* interleaved */
    float *stereo;
    float ceiling; /* above which a frame is an overload */
    RenderOverload overload;
};

static void note_overload(Renderer *renderer, const Channels *block, float peak) {
    RenderOverload *overload = &renderer->overload;
    if (peak <= renderer->ceiling || peak <= overload->peak) {
        return;
    }
    Frame end = frame_min(renderer->end_frame, renderer->block_frame + BLOCK_FRAMES);
    Frame first = frame_max(frame_max(renderer->frame, renderer->block_frame), 0);
    for (Frame frame = first; frame < end; frame++) {
        for (uint32_t channel = 0; channel < block->count; channel++) {
            float level = fabsf(block->samples[channel][frame - renderer->block_frame]);
            if (level > renderer->ceiling && level > overload->peak) {
                overload->first_frame = overload->peak > 0 ? overload->first_frame : frame;
                overload->peak = level;
            }
        }
    }
}

static bool needs_a_block(const Renderer *renderer) {
    return renderer->frame >= renderer->block_frame + BLOCK_FRAMES;
}

static void next_block(Renderer *renderer) {
    float peak;
    const Mix *mix =
        renderer->folded ? folded_loop_next(renderer->folded) : worker_pool_next(renderer->pool);
    const Channels *block = chain_pull(renderer->chain, mix, &peak);
    renderer->block_frame += BLOCK_FRAMES;
    note_overload(renderer, block, peak);
    chain_finish(renderer->chain);
    renderer->block = block->samples[0];
    if (block->count == 2) {
        renderer->kernels->master->interleave(renderer->stereo, block->samples[0],
                                              block->samples[1]);
        renderer->block = renderer->stereo;
    }
}

/* Plays a new renderer until the current block holds `frame`. False if that was cancelled. */
static bool play_to(Renderer *renderer, Frame frame, Progress progress) {
    if (renderer->folded && !folded_loop_fill(renderer->folded, renderer->pool, progress)) {
        return false;
    }
    Frame start = renderer->block_frame;
    for (int64_t blocks = 1; renderer->block_frame + BLOCK_FRAMES <= frame; blocks++) {
        next_block(renderer);
        if (blocks % BLOCKS_BETWEEN_REPORTS == 0 &&
            !progress_report(progress,
                             (double)(renderer->block_frame - start) / (double)(frame - start))) {
            return false;
        }
    }
    return true;
}

static Renderer *build(Arena *arena, const Score *score, const RenderPlan *plan,
                       float normal_peak) {
    const Master *master = &score->master;
    Renderer *renderer = ARENA_NEW(arena, Renderer);
    renderer->arena = arena;
    renderer->master = master;
    renderer->kernels = kernels_choose();
    Schedule schedule = schedule_make(arena, score, plan);
    renderer->pool = worker_pool_new(arena, score, renderer->kernels, &schedule,
                                     plan->is_endless ? 1 : plan->threads);
    renderer->chain =
        chain_new(arena, master, renderer->kernels, &schedule, plan->is_stem, normal_peak);
    renderer->folded = schedule.folded_frames ? folded_loop_new(arena, master, &schedule) : NULL;
    renderer->stereo = blocks_new(arena, 2);
    renderer->frame = plan->selection.first_frame;
    renderer->end_frame = plan->is_endless ? INT64_MAX : plan->selection.end_frame;
    /* The chain's first block comes before the schedule's, and none has been pulled yet. */
    renderer->block_frame = schedule.first_frame - schedule.file_start_frame - 2 * BLOCK_FRAMES;
    renderer->ceiling = plan->is_stem || master->peaks.mode == PEAKS_CLIP ? 1
                        : master->peaks.mode == PEAKS_LIMIT ? (float)master->peaks.ceiling
                                                            : INFINITY;
    worker_pool_start(renderer->pool);
    return renderer;
}

static scorec_status try_build(const Score *score, const RenderPlan *plan, float normal_peak,
                               Renderer **renderer) {
    Arena *arena = arena_new();
    *renderer = NULL;
    if (!arena) {
        return SCOREC_ERROR_MEMORY;
    }
    if (setjmp(*arena_recovery(arena))) {
        arena_free(arena);
        return SCOREC_ERROR_MEMORY;
    }
    *renderer = build(arena, score, plan, normal_peak);
    return SCOREC_OK;
}

/* Renders the whole file once, keeping only its peak, so that normalizing needs no memory. */
static scorec_status measure_peak(const Score *score, const RenderPlan *plan, float *peak) {
    RenderPlan whole = *plan;
    whole.is_endless = false;
    whole.selection.first_frame = 0;
    whole.selection.end_frame = score->audio_length.frames;
    Renderer *renderer;
    scorec_status status = try_build(score, &whole, 0, &renderer);
    if (status == SCOREC_OK) {
        renderer->ceiling = QUIETEST_PEAK;
        status = play_to(renderer, renderer->end_frame - 1, plan->progress) ? SCOREC_OK
                                                                            : SCOREC_CANCELLED;
        *peak = renderer->overload.peak;
        renderer_free(renderer);
    }
    return status;
}

scorec_status renderer_new(const Score *score, const RenderPlan *plan, Renderer **renderer) {
    FloatMode mode = float_mode_enter();
    scorec_status status = SCOREC_OK;
    float normal_peak = 0;
    *renderer = NULL;
    if (score->master.peaks.mode == PEAKS_NORMALIZE && !plan->is_stem) {
        status = measure_peak(score, plan, &normal_peak);
    }
    if (status == SCOREC_OK) {
        status = try_build(score, plan, normal_peak, renderer);
    }
    if (status == SCOREC_OK && !play_to(*renderer, (*renderer)->frame, plan->progress)) {
        renderer_free(*renderer);
        *renderer = NULL;
        status = SCOREC_CANCELLED;
    }
    float_mode_leave(mode);
    return status;
}

void renderer_free(Renderer *renderer) {
    if (renderer) {
        worker_pool_stop(renderer->pool);
        arena_free(renderer->arena);
    }
}

/* Takes up to `wanted` frames from one block. Returns how many. */
static size_t take(Renderer *renderer, size_t wanted, const float **samples) {
    if (wanted == 0 || renderer->frame >= renderer->end_frame) {
        return 0;
    }
    if (needs_a_block(renderer)) {
        next_block(renderer);
    }
    Frame end = frame_min(renderer->end_frame, renderer->block_frame + BLOCK_FRAMES);
    size_t frames =
        (size_t)(end - renderer->frame) < wanted ? (size_t)(end - renderer->frame) : wanted;
    *samples =
        renderer->block + (renderer->frame - renderer->block_frame) * renderer->master->channels;
    renderer->frame += (Frame)frames;
    return frames;
}

size_t renderer_read(Renderer *renderer, float *samples, size_t frames) {
    FloatMode mode = float_mode_enter();
    size_t channels = renderer->master->channels, done = 0;
    const float *taken;
    for (size_t count; (count = take(renderer, frames - done, &taken)) > 0; done += count) {
        memcpy(samples + done * channels, taken, count * channels * sizeof(float));
    }
    float_mode_leave(mode);
    return done;
}

size_t renderer_read_pcm(Renderer *renderer, ByteOrder order, uint8_t *bytes, size_t frames) {
    FloatMode mode = float_mode_enter();
    const Master *master = renderer->master;
    size_t frame_bytes = master->channels * depth_bytes(master->depth), done = 0;
    const float *taken;
    for (size_t count; (count = take(renderer, frames - done, &taken)) > 0; done += count) {
        pcm_pack(master, renderer->kernels, order, renderer->frame - (Frame)count, taken, count,
                 bytes + done * frame_bytes);
    }
    float_mode_leave(mode);
    return done;
}

RenderOverload renderer_overload(const Renderer *renderer) {
    RenderOverload overload = renderer->overload;
    overload.compressor_input_peak = chain_compressor_input_peak(renderer->chain);
    return overload;
}

const char *renderer_instruction_set(void) {
    return kernels_choose()->name;
}
