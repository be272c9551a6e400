#include "dsp/limiter.h"

#include <math.h>

#include "score/extent.h"

/* The hold outlasts a cycle at 20 Hz, so a steady tone is turned down rather than distorted. The
 * look-ahead fits in a block at every rate. */
static const double LOOK_AHEAD_SECONDS = 0.005, HOLD_SECONDS = 0.05, RELEASE_SECONDS = 0.1;

/* How much is taken off the gain, in units of 2^-40. */
typedef int64_t Cut;
#define FULL_CUT ((Cut)1 << 40)

typedef struct Demand {
    Frame expires;
    Cut cut;
} Demand;

struct Limiter {
    float ceiling;
    size_t look_ahead;
    Frame now, hold_frames;
    /* The demands that may yet be the deepest: a queue in a ring, from deep and old to new. */
    Demand *demands;
    size_t demand_mask, oldest, newest;
    Cut cut, release_step;
    /* The last look_ahead + 1 cuts, whose mean is applied. */
    Cut *recent, recent_total;
    size_t recent_position;
    float *gains;
};

Frame limiter_memory_frames(uint32_t rate_hz) {
    return extent_frames(2 * LOOK_AHEAD_SECONDS + HOLD_SECONDS + RELEASE_SECONDS, rate_hz) + 8;
}

Limiter *limiter_new(Arena *arena, const Master *master) {
    Limiter *limiter = ARENA_NEW(arena, Limiter);
    Frame look_ahead = extent_frames(LOOK_AHEAD_SECONDS, master->rate_hz);
    limiter->ceiling = (float)master->peaks.ceiling;
    limiter->look_ahead = (size_t)look_ahead;
    limiter->hold_frames = look_ahead + extent_frames(HOLD_SECONDS, master->rate_hz);
    limiter->release_step = FULL_CUT / extent_frames(RELEASE_SECONDS, master->rate_hz) + 1;
    limiter->demand_mask = 1;
    while (limiter->demand_mask <= (size_t)limiter->hold_frames) {
        limiter->demand_mask = 2 * limiter->demand_mask + 1;
    }
    limiter->demands = ARENA_ARRAY(arena, Demand, limiter->demand_mask + 1);
    limiter->recent = ARENA_ARRAY(arena, Cut, limiter->look_ahead + 1);
    limiter->gains = blocks_new(arena, 1);
    return limiter;
}

/* Takes the next level from ahead, and returns the deepest cut that is still held. */
static inline Cut deepest_demand(Limiter *limiter, float level) {
    Demand *demands = limiter->demands;
    size_t mask = limiter->demand_mask;
    limiter->now++;
    if (level > limiter->ceiling) {
        Cut cut = FULL_CUT - (Cut)((double)limiter->ceiling / level * (double)FULL_CUT);
        while (limiter->newest != limiter->oldest &&
               demands[(limiter->newest - 1) & mask].cut <= cut) {
            limiter->newest--;
        }
        demands[limiter->newest++ & mask] = (Demand){limiter->now + limiter->hold_frames, cut};
    }
    if (limiter->newest != limiter->oldest &&
        demands[limiter->oldest & mask].expires == limiter->now) {
        limiter->oldest++;
    }
    return limiter->newest != limiter->oldest ? demands[limiter->oldest & mask].cut : 0;
}

void limiter_run(Limiter *limiter, const Kernels *kernels, const Channels *block,
                 const Channels *next, float peak) {
    if (peak <= limiter->ceiling && limiter->recent_total == 0) {
        return;
    }
    Limiter state = *limiter;
    Cut full_total = FULL_CUT * (Cut)(state.look_ahead + 1);
    double scale = 1 / (double)full_total;
    for (size_t i = 0; i < BLOCK_FRAMES; i++) {
        const Channels *ahead = i + state.look_ahead < BLOCK_FRAMES ? block : next;
        size_t frame = (i + state.look_ahead) % BLOCK_FRAMES;
        float left = fabsf(ahead->samples[0][frame]), right = fabsf(ahead->samples[1][frame]);
        Cut demand = deepest_demand(&state, left > right ? left : right);
        Cut released = state.cut - state.release_step;
        state.cut = demand > released ? demand : released;
        state.recent_total += state.cut - state.recent[state.recent_position];
        state.recent[state.recent_position] = state.cut;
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
