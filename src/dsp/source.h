/* What a tone's amplifier is fed: its wave or recording, through its filters and its drive. */
#ifndef DSP_SOURCE_H
#define DSP_SOURCE_H

#include "dsp/drive.h"
#include "dsp/playback.h"
#include "dsp/wave.h"

/* What a score's tones ask of the engine. */
typedef struct SourceNeeds {
    WaveNeeds wave;
    bool has_drive, has_layers;
    bool stretches[STRETCH_COUNT];
} SourceNeeds;

SourceNeeds source_needs(const Score *score);
const RenderContext *render_context_new(Arena *arena, const Score *score, const Kernels *kernels,
                                        const SourceNeeds *needs);

/* One thread's scratch space. */
typedef struct SourceScratch SourceScratch;

SourceScratch *source_scratch_new(Arena *arena, const RenderContext *context,
                                  const SourceNeeds *needs);

/* It is set up on a tone's first block. */
typedef struct SourceState {
    OscillatorState *oscillators; /* one for each */
    PlaybackState playback;
    FilterState font_filter, filter;
    DriveState drive;
} SourceState;

/* Blocks are whole, and come in order. The samples lie in `out` or in the scratch space, and the
 * caller may change them until the next call. A layer needs `out`, but not its slack. A wave uses
 * the slack too, or does without if it is NULL. */
ScaledBuffer source_render(SourceScratch *scratch, const ToneBlock *block, SourceState *state,
                           float *out);
/* The filters alone, for a source that was rendered without them. */
void source_filter(const ToneBlock *block, SourceState *state, ScaledBuffer *signal);
/* Moves the state as rendering would. */
void source_skip(SourceScratch *scratch, const ToneBlock *block, SourceState *state, float *out);

#endif
