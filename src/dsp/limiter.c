#include "dsp/limiter.h"

#include <math.h>

#include "score/audio_length.h"

/* The hold outlasts a cycle at 20 Hz, so a steady tone is turned down rather than distorted. The
 * look-ahead fits in a block at every rate. */
static const double LOOK_AHEAD_SECONDS = 0.005, HOLD_SECONDS = 0.05, RELEASE_SECONDS = 0.1;

/* How much is taken off the gain, in units of 2^-40. */
typedef int64_t GainReduction;
#define FULL_REDUCTION ((GainReduction)1 << 40)

typedef struct PeakHold {
    Frame expires;
    GainReduction reduction;
} PeakHold;

struct Limiter {
    float ceiling;
    size_t look_ahead;
    Frame now, hold_frames;
    /* A monotonic queue in a ring, for the sliding maximum of the reduction. */
    PeakHold *holds;
    size_t hold_mask, oldest, newest;
    GainReduction reduction, release_step;
    /* The last look_ahead + 1 reductions, whose moving average is applied. */
    GainReduction *recent, recent_total;
    size_t recent_position;
    float *gains;
};

Frame limiter_memory_frames(uint32_t rate_hz) {
    return frames_from_seconds(2 * LOOK_AHEAD_SECONDS + HOLD_SECONDS + RELEASE_SECONDS, rate_hz) +
           8;
}

Limiter *limiter_new(Arena *arena, const Master *master) {
    Limiter *limiter = ARENA_NEW(arena, Limiter);
    Frame look_ahead = frames_from_seconds(LOOK_AHEAD_SECONDS, master->rate_hz);
    limiter->ceiling = (float)master->peaks.ceiling;
    limiter->look_ahead = (size_t)look_ahead;
    limiter->hold_frames = look_ahead + frames_from_seconds(HOLD_SECONDS, master->rate_hz);
    limiter->release_step =
        FULL_REDUCTION / frames_from_seconds(RELEASE_SECONDS, master->rate_hz) + 1;
    limiter->hold_mask = 1;
    while (limiter->hold_mask <= (size_t)limiter->hold_frames) {
        limiter->hold_mask = 2 * limiter->hold_mask + 1;
    }
    limiter->holds = ARENA_ARRAY(arena, PeakHold, limiter->hold_mask + 1);
    limiter->recent = ARENA_ARRAY(arena, GainReduction, limiter->look_ahead + 1);
    limiter->gains = blocks_new(arena, 1);
    return limiter;
}

/* Takes the next look-ahead level, and returns the largest reduction that is still held. */
static inline GainReduction max_held_reduction(Limiter *limiter, float level) {
    PeakHold *holds = limiter->holds;
    size_t mask = limiter->hold_mask;
    limiter->now++;
    if (level > limiter->ceiling) {
        GainReduction reduction = FULL_REDUCTION - (GainReduction)((double)limiter->ceiling /
                                                                   level * (double)FULL_REDUCTION);
        while (limiter->newest != limiter->oldest &&
               holds[(limiter->newest - 1) & mask].reduction <= reduction) {
            limiter->newest--;
        }
        holds[limiter->newest++ & mask] =
            (PeakHold){limiter->now + limiter->hold_frames, reduction};
    }
    if (limiter->newest != limiter->oldest &&
        holds[limiter->oldest & mask].expires == limiter->now) {
        limiter->oldest++;
    }
    return limiter->newest != limiter->oldest ? holds[limiter->oldest & mask].reduction : 0;
}

void limiter_run(Limiter *limiter, const Kernels *kernels, const Channels *block,
                 const Channels *next, float peak) {
    if (peak <= limiter->ceiling && limiter->recent_total == 0) {
        return;
    }
    Limiter state = *limiter;
    GainReduction full_total = FULL_REDUCTION * (GainReduction)(state.look_ahead + 1);
    double scale = 1 / (double)full_total;
    for (size_t i = 0; i < BLOCK_FRAMES; i++) {
        const Channels *ahead = i + state.look_ahead < BLOCK_FRAMES ? block : next;
        size_t frame = (i + state.look_ahead) % BLOCK_FRAMES;
        float left = fabsf(ahead->samples[0][frame]), right = fabsf(ahead->samples[1][frame]);
        GainReduction needed = max_held_reduction(&state, left > right ? left : right);
        GainReduction released = state.reduction - state.release_step;
        state.reduction = needed > released ? needed : released;
        state.recent_total += state.reduction - state.recent[state.recent_position];
        state.recent[state.recent_position] = state.reduction;
        state.recent_position =
            state.recent_position < state.look_ahead ? state.recent_position + 1 : 0;
        state.gains[i] = (float)((double)(full_total - state.recent_total) * scale);
    }
    *limiter = state;
    for (uint32_t channel = 0; channel < block->count; channel++) {
        kernels->gain->multiply(block->samples[channel], state.gains, BLOCK_FRAMES);
        /* Rounding may leave a sample a last bit too high. */
        kernels->master->clamp(block->samples[channel], state.ceiling);
    }
}
