/* Evaluates a tone's wave expression, a slice at a time. */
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

/* One thread's scratch space. */
typedef struct WaveScratch WaveScratch;

WaveScratch *wave_scratch_new(Arena *arena, const WaveNeeds *needs);

/* `states` has one for each oscillator, and is set up on a tone's first slice. The samples are the
 * bench's, for the caller to change until it renders again. */
ScaledBuffer wave_render(WaveScratch *wave_scratch, const ToneBlock *block,
                         OscillatorState *states);
/* Moves the phases as rendering would. Not for a wave that remembers. */
void wave_skip(WaveScratch *wave_scratch, const ToneBlock *block, OscillatorState *states);

#endif
