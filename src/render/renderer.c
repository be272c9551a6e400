#include "render/renderer.h"

#include <math.h>
#include <string.h>

#include "dsp/float_mode.h"
#include "dsp/loudness.h"
#include "render/chain.h"
#include "render/folded_loop.h"
#include "render/pcm.h"

/* Normalizing a peak below this would only blow up rounding, and might overflow. */
static const float QUIETEST_PEAK = 1e-20F;
enum {
    BLOCKS_BETWEEN_REPORTS = 64,
    MAX_KEPT_BYTES = 128 * 1024 * 1024
};

/* Frames are counted from the start of the file. */
struct Renderer {
    Arena *arena;
    const Master *master;
    const Kernels *kernels;
    WorkerPool *pool;   /* NULL if the chain replays kept audio */
    KeptAudio *kept;    /* to free, or NULL */
    FoldedLoop *folded; /* if not NULL, it stands between the pool and the chain */
    Chain *chain;
    Frame frame, end_frame; /* the next to be read, and the end of the selection */
    Frame block_frame;      /* of the current block */
    const float *block;     /* interleaved */
    float *stereo;
    float ceiling; /* above which a frame is an overload */
    RenderOverload overload;
    LoudnessMeter *meter; /* of the finished file, or NULL */
    Frame file_frames;
    bool is_silent;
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
    Mix *mix = renderer->folded ? folded_loop_next(renderer->folded)
               : renderer->pool ? worker_pool_next(renderer->pool)
                                : NULL;
    const Channels *block = chain_pull(renderer->chain, mix, &peak);
    renderer->block_frame += BLOCK_FRAMES;
    note_overload(renderer, block, peak);
    chain_finish(renderer->chain);
    if (renderer->meter) {
        loudness_meter_add(renderer->meter, block, frame_max(-renderer->block_frame, 0),
                           frame_min(renderer->file_frames - renderer->block_frame, BLOCK_FRAMES));
    }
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

/* The loudness is measured to find its gain, and again if holding the ceiling will change it. */
static void add_meter(Renderer *renderer, const Score *score, const RenderPlan *plan,
                      MeasuredLevel level) {
    renderer->file_frames = score->audio_length.frames;
    renderer->is_silent = level.loudness_gain == 0;
    if (plan->selection.first_frame <= 0 && plan->selection.end_frame >= renderer->file_frames &&
        (level.loudness_gain == 0 || level.peak * level.loudness_gain > renderer->ceiling)) {
        renderer->meter =
            loudness_meter_new(renderer->arena, score->master.rate_hz, renderer->file_frames);
    }
}

static Renderer *build(Arena *arena, const Score *score, const RenderPlan *plan,
                       MeasuredLevel level) {
    const Master *master = &score->master;
    Renderer *renderer = ARENA_NEW(arena, Renderer);
    renderer->arena = arena;
    renderer->master = master;
    renderer->kernels = kernels_choose();
    Schedule schedule = schedule_make(arena, score, plan);
    if (!level_replays(level)) {
        renderer->pool = worker_pool_new(arena, score, renderer->kernels, &schedule,
                                         plan->is_endless ? 1 : plan->threads);
    }
    renderer->chain = chain_new(arena, score, renderer->kernels, &schedule, plan->is_stem, level);
    renderer->folded = schedule.folded_frames ? folded_loop_new(arena, master, &schedule) : NULL;
    renderer->stereo = blocks_new(arena, 2);
    renderer->frame = plan->selection.first_frame;
    renderer->end_frame = plan->is_endless ? INT64_MAX : plan->selection.end_frame;
    /* The chain's first block comes before the schedule's, and none has been pulled yet. */
    renderer->block_frame = schedule.first_frame - schedule.file_start_frame - 2 * BLOCK_FRAMES;
    renderer->ceiling = plan->is_stem || master->peaks.mode == PEAKS_CLIP ? 1
                        : master->peaks.mode == PEAKS_LIMIT ? (float)master->peaks.ceiling
                                                            : INFINITY;
    if (master->loudness.is_on && !plan->is_stem) {
        add_meter(renderer, score, plan, level);
    }
    if (renderer->pool) {
        worker_pool_start(renderer->pool);
    }
    return renderer;
}

static scorec_status try_build(const Score *score, const RenderPlan *plan, MeasuredLevel level,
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
    *renderer = build(arena, score, plan, level);
    return SCOREC_OK;
}

/* NULL for a loop, for audio that is too long, or if memory is short: it is then rendered twice. */
static KeptAudio *kept_audio_new(const Score *score, const RenderPlan *plan) {
    /* With the block that the limiter looks into. */
    Frame frames = ((score->audio_length.frames - 1) / BLOCK_FRAMES + 2) * BLOCK_FRAMES;
    Frame count = frames * score->master.channels;
    if (score->has_loop || plan->is_endless || count > MAX_KEPT_BYTES / (Frame)sizeof(float)) {
        return NULL;
    }
    Arena *arena = arena_new();
    if (!arena) {
        return NULL;
    }
    if (setjmp(*arena_recovery(arena))) {
        arena_free(arena);
        return NULL;
    }
    KeptAudio *kept = ARENA_NEW(arena, KeptAudio);
    *kept = (KeptAudio){arena, ARENA_ALIGNED(arena, float, (size_t)count + MAX_LANES),
                        .frames = frames};
    return kept;
}

/* Renders the whole file once, for its peak and its loudness. */
static scorec_status measure_level(const Score *score, const RenderPlan *plan,
                                   MeasuredLevel *level) {
    Score unlimited = *score;
    unlimited.master.peaks.mode = PEAKS_NORMALIZE;
    RenderPlan whole = *plan;
    whole.is_endless = false;
    whole.selection.first_frame = 0;
    whole.selection.end_frame = score->audio_length.frames;
    Renderer *renderer;
    scorec_status status = try_build(&unlimited, &whole, *level, &renderer);
    if (status == SCOREC_OK) {
        renderer->ceiling = QUIETEST_PEAK;
        status = play_to(renderer, renderer->end_frame - 1, plan->progress) ? SCOREC_OK
                                                                            : SCOREC_CANCELLED;
        level->peak = renderer->overload.peak;
        if (renderer->meter) {
            level->loudness_gain =
                (float)loudness_meter_gain_to(renderer->meter, score->master.loudness.lufs);
        }
        renderer_free(renderer);
    }
    return status;
}

scorec_status renderer_new(const Score *score, const RenderPlan *plan, Renderer **renderer) {
    FloatMode mode = float_mode_enter();
    scorec_status status = SCOREC_OK;
    MeasuredLevel level = {0};
    *renderer = NULL;
    if ((score->master.peaks.mode == PEAKS_NORMALIZE || score->master.loudness.is_on) &&
        !plan->is_stem) {
        level.kept = kept_audio_new(score, plan);
        status = measure_level(score, plan, &level);
    }
    if (status == SCOREC_OK) {
        status = try_build(score, plan, level, renderer);
    }
    if (status == SCOREC_OK) {
        (*renderer)->kept = level.kept;
    } else if (level.kept) {
        arena_free(level.kept->arena);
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
        if (renderer->pool) {
            worker_pool_stop(renderer->pool);
        }
        arena_free(renderer->kept ? renderer->kept->arena : NULL);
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

RenderLoudness renderer_loudness(const Renderer *renderer) {
    bool is_measured = renderer->meter && renderer->frame >= renderer->file_frames;
    return (RenderLoudness){renderer->is_silent,
                            is_measured ? loudness_meter_lufs(renderer->meter) : -INFINITY};
}

const char *renderer_instruction_set(void) {
    return kernels_choose()->name;
}
