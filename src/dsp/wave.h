/* Evaluates a tone's wave expression, a block at a time. */
#ifndef DSP_WAVE_H
#define DSP_WAVE_H

#include "dsp/shapes.h"

/* What a set of waves asks of the engine. */
typedef struct WaveNeeds {
    size_t oscillators, stack_depth;
    bool needs_blep;
    bool is_stateful; /* see ShapeTraits */
} WaveNeeds;

/* Raises `needs` to cover one more wave. */
void wave_add_needs(WaveNeeds *needs, const Wave *wave);

/* An oscillator that has decayed by 120 dB is no longer generated, from the next block on. */
Frame oscillator_life_frames(const Oscillator *oscillator, uint32_t rate_hz);

/* One thread's scratch space. */
typedef struct WaveScratch WaveScratch;

WaveScratch *wave_scratch_new(Arena *arena, const WaveNeeds *needs);

/* `states` has one for each oscillator, and is set up on a tone's first block. The samples lie in
 * `out`, which may be NULL, or in the scratch space. The caller may change them until the next
 * call. */
ScaledBuffer wave_render(WaveScratch *scratch, const ToneBlock *block, OscillatorState *states,
                         float *out);
/* Moves the phases as rendering would. Not for a stateful wave. */
void wave_skip(WaveScratch *scratch, const ToneBlock *block, OscillatorState *states);

#endif
