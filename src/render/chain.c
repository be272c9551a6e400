#include "render/chain.h"

#include <string.h>

#include "dsp/compressor.h"
#include "dsp/curve.h"
#include "dsp/echo.h"
#include "dsp/limiter.h"
#include "dsp/reverb.h"

typedef struct ChainBlock {
    Channels channels;
    float peak;
} ChainBlock;

/* Units that are not in use are NULL. */
struct Chain {
    const Score *score;
    const Kernels *kernels;
    Frame frame; /* the place in the score of the next mix */
    LoopSpan loop;
    KeptAudio *kept;
    Echo *echoes[MASTER_MAX_CHANNELS];
    ReverbNetwork *reverb;
    Compressor *compressor;
    Limiter *limiter;
    float loudness_gain; /* or 0 */
    float scale;         /* for normalizing, or 1 */
    float ceiling;       /* to clamp at, or 0 */
    float compressor_input_peak;
    Channels silence;
    ChainBlock current, next;
};

static void choose_peaks(Chain *chain, Arena *arena, const Master *master, float normal_peak) {
    if (master->peaks.mode == PEAKS_LIMIT) {
        chain->limiter = limiter_new(arena, master);
    } else if (master->peaks.mode == PEAKS_CLIP) {
        chain->ceiling = master->depth == DEPTH_FLOAT ? 0 : 1;
    } else if (normal_peak > 0) {
        /* Rounded up, so that with the clamp the highest sample is the ceiling exactly. */
        chain->ceiling = (float)master->peaks.ceiling;
        chain->scale = chain->ceiling / normal_peak;
        chain->scale *= chain->scale * normal_peak < chain->ceiling ? 1 + 0x1p-23F : 1;
    }
}

Chain *chain_new(Arena *arena, const Score *score, const Kernels *kernels, const Schedule *schedule,
                 bool is_stem, MeasuredLevel level) {
    const Master *master = &score->master;
    Chain *chain = ARENA_NEW(arena, Chain);
    *chain = (Chain){score,          kernels,    schedule->first_frame,
                     schedule->loop, level.kept, .loudness_gain = level.loudness_gain,
                     .scale = 1};
    if (schedule->folded_frames) {
        chain->loop.frames = schedule->folded_frames;
        chain->frame = chain->loop.frames - schedule->file_start_frame % chain->loop.frames;
    }
    float *silence = blocks_new(arena, 1);
    chain->next.channels = chain->silence = (Channels){{silence, silence}, master->channels};
    /* A folded loop has its echo already. */
    bool has_echo = schedule->has_echo && !schedule->folded_frames;
    for (uint32_t channel = 0; has_echo && channel < master->channels; channel++) {
        chain->echoes[channel] = echo_new(arena, master);
    }
    if (schedule->has_reverb) {
        chain->reverb = reverb_new(arena, master);
    }
    if (!is_stem) {
        chain->compressor = master->compressor.is_on ? compressor_new(arena, master) : NULL;
        choose_peaks(chain, arena, master, level.peak);
    }
    return chain;
}

static float peak_of(const Kernels *kernels, const Channels *block, float at_least) {
    for (uint32_t channel = 0; channel < block->count; channel++) {
        float peak = kernels->master->peak(block->samples[channel]);
        at_least = peak > at_least ? peak : at_least;
    }
    return at_least;
}

/* Each pass of a loop has the same fade. */
static void apply_fade(const Chain *chain, const Channels *block) {
    Frame loop_start = chain->loop.start_frame, frame = chain->frame;
    Frame loop_end = chain->loop.frames ? loop_start + chain->loop.frames : INT64_MAX;
    for (Frame done = 0, count; done < BLOCK_FRAMES; done += count, frame += count) {
        if (chain->loop.frames && frame >= loop_end) {
            frame = loop_start + (frame - loop_start) % chain->loop.frames;
        }
        CurvePiece piece = curve_piece_at(chain->score, chain->score->fade, frame);
        count = frame_min(BLOCK_FRAMES - done, frame_min(piece.end, loop_end) - frame);
        LineSegment line = {(float)curve_value_at(piece, frame), (float)curve_slope(piece), 0};
        for (uint32_t channel = 0; channel < block->count; channel++) {
            float *samples = block->samples[channel] + done;
            chain->kernels->gain->scale_by_line(samples, samples, (size_t)count, line);
        }
    }
}

static void apply_effects(Chain *chain, Mix *mix, Channels *block) {
    const Kernels *kernels = chain->kernels;
    for (uint32_t channel = 0; channel < block->count; channel++) {
        block->samples[channel] = mix_bus(mix, BUS_LEFT + channel);
        if (chain->echoes[channel]) {
            echo_run(chain->echoes[channel], kernels, mix_bus(mix, BUS_ECHO_LEFT + channel),
                     block->samples[channel]);
        }
    }
    block->samples[1] = block->samples[block->count - 1];
    if (chain->reverb) {
        kernels->master->reverberate(chain->reverb, mix_bus(mix, BUS_REVERB), block->samples[0],
                                     block->samples[1]);
    }
    if (chain->compressor) {
        chain->compressor_input_peak = peak_of(kernels, block, chain->compressor_input_peak);
        compressor_run(chain->compressor, kernels, block);
    }
    if (chain->score->fade.count) {
        apply_fade(chain, block);
    }
}

/* Where the next block is kept. */
static Channels kept_block(const Chain *chain) {
    float *left = chain->kept->samples + chain->frame;
    uint32_t count = chain->silence.count;
    return (Channels){{left, left + (count - 1) * chain->kept->frames}, count};
}

static void keep(Chain *chain, const Channels *block) {
    for (uint32_t channel = 0; channel < block->count; channel++) {
        memcpy(kept_block(chain).samples[channel], block->samples[channel],
               BLOCK_FRAMES * sizeof(float));
    }
    chain->kept->filled_frames = chain->frame + BLOCK_FRAMES;
    chain->kept->compressor_input_peak = chain->compressor_input_peak;
}

static void mix_down(Chain *chain, Mix *mix, ChainBlock *buffer) {
    const Kernels *kernels = chain->kernels;
    Channels *block = &buffer->channels;
    bool is_kept = chain->kept && chain->frame < chain->kept->frames;
    *block = chain->silence;
    if (mix) {
        apply_effects(chain, mix, block);
    }
    if (mix && is_kept) {
        keep(chain, block);
    } else if (is_kept) {
        *block = kept_block(chain);
        chain->compressor_input_peak = chain->kept->compressor_input_peak;
    }
    chain->frame += BLOCK_FRAMES;
    for (uint32_t channel = 0; chain->loudness_gain > 0 && channel < block->count; channel++) {
        kernels->gain->affine(block->samples[channel], BLOCK_FRAMES, chain->loudness_gain, 0);
    }
    buffer->peak = peak_of(kernels, block, 0);
}

const Channels *chain_pull(Chain *chain, Mix *mix, float *peak) {
    chain->current = chain->next;
    mix_down(chain, mix, &chain->next);
    *peak = chain->current.peak;
    return &chain->current.channels;
}

float chain_compressor_input_peak(const Chain *chain) {
    return chain->compressor_input_peak;
}

void chain_finish(Chain *chain) {
    const Channels *block = &chain->current.channels;
    float peak = chain->current.peak;
    if (chain->limiter) {
        limiter_run(chain->limiter, chain->kernels, block, &chain->next.channels,
                    peak > chain->next.peak ? peak : chain->next.peak);
    }
    for (uint32_t channel = 0; channel < block->count; channel++) {
        if (chain->scale != 1) {
            chain->kernels->gain->affine(block->samples[channel], BLOCK_FRAMES, chain->scale, 0);
        }
        if (chain->ceiling > 0 && peak * chain->scale > chain->ceiling) {
            chain->kernels->master->clamp(block->samples[channel], chain->ceiling);
        }
    }
}
