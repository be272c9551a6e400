/* Plays a layer's recording at the tone's pitch, and through the font's filter. */
#ifndef DSP_PLAYBACK_H
#define DSP_PLAYBACK_H

#include "dsp/pitch.h"
#include "dsp/resampler.h"

typedef struct StretchRange {
    Stretch least, most;
} StretchRange;

/* The tables that a tone with a layer may use. */
StretchRange playback_stretches(const Score *score, const Tone *tone);

/* Positions count the points played, as if the loop were written out. */
typedef struct PlaybackState {
    int64_t position;
    uint32_t fraction;
    int64_t loop_exit; /* where it leaves the loop for the rest of the recording */
    StretchRange stretches;
    Stretch stretch; /* of the last block's table */
} PlaybackState;

/* Room for the points that one block can span, of either type. */
typedef struct PointWindow {
    int16_t *shorts;
    float *floats;
} PointWindow;

/* For tables up to that one. */
PointWindow playback_window_new(Arena *arena, const SincTable *longest, Stretch stretch);

/* Each state is set up on a tone's first block. */
void playback_render(const ToneBlock *block, PlaybackState *state, PitchTrack *track,
                     PointWindow window, float *out);
/* For a layer that has a filter. */
void playback_filter(const ToneBlock *block, FilterState *state, ScaledBuffer *signal);

#endif
