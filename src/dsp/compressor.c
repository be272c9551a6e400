#include "dsp/compressor.h"

#include "base/portable_math.h"

struct Compressor {
    float threshold;
    double slope;                     /* the share of the excess that is taken off */
    double attack_pole, release_pole; /* the poles of the two one-pole smoothers */
    double held, reduction;           /* as log2 of the attenuation */
    float *gains;
};

static double smoother_pole(double seconds, uint32_t rate_hz) {
    return seconds > 0 ? portable_exp2(-1 / (PORTABLE_LN2 * seconds * rate_hz)) : 0;
}

Compressor *compressor_new(Arena *arena, const Master *master) {
    const CompressorSettings *settings = &master->compressor;
    Compressor *compressor = ARENA_NEW(arena, Compressor);
    *compressor =
        (Compressor){.threshold = (float)settings->threshold,
                     .slope = 1 - 1 / settings->ratio,
                     .attack_pole = smoother_pole(settings->attack_seconds, master->rate_hz),
                     .release_pole = smoother_pole(settings->release_seconds, master->rate_hz),
                     .gains = blocks_new(arena, 1)};
    return compressor;
}

/* Peaks are held first and the attack smooths that, so a steady tone settles on the static curve.
 */
void compressor_run(Compressor *compressor, const Kernels *kernels, const Channels *block) {
    Compressor state = *compressor;
    kernels->master->excess(state.gains, block->samples[0], block->samples[1], state.threshold);
    double attack_share = (1 - state.attack_pole) * state.slope;
    for (size_t i = 0; i < BLOCK_FRAMES; i++) {
        double excess = state.gains[i], released = state.held * state.release_pole;
        state.held = excess > released ? excess : released;
        state.reduction = state.reduction * state.attack_pole + state.held * attack_share;
        state.gains[i] = (float)state.reduction;
    }
    *compressor = state;
    kernels->master->exp2_negative(state.gains);
    for (uint32_t channel = 0; channel < block->count; channel++) {
        kernels->gain->multiply(block->samples[channel], state.gains, BLOCK_FRAMES);
    }
}
