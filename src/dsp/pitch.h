/* A tone's frequency through one block, with its glides, sweep and vibrato, as straight runs. */
#ifndef DSP_PITCH_H
#define DSP_PITCH_H

#include "dsp/tone_block.h"

enum {
    PITCH_WINDOW_FRAMES = TONE_BLOCK_FRAMES + BLEP_TAPS
};

/* The runs reach BLEP_REACH past each end of the block. An oscillator thus finds every
 * discontinuity whose residual reaches the block, and needs no state but its phase. */
typedef struct PitchTrack {
    PitchRun runs[PITCH_WINDOW_FRAMES];
    size_t run_count;
    double fastest_step;
} PitchTrack;

void pitch_follow(PitchTrack *track, const ToneBlock *block);
void pitch_hold(PitchTrack *track, const ToneBlock *block, double step);

/* Whether `multiple` times the pitch stays below Nyquist (audible), or at or above it (silent), all
 * through the window. */
bool pitch_is_audible(const PitchTrack *track, double multiple);
bool pitch_is_silent(const PitchTrack *track, double multiple);
/* Silences the samples where it is not audible. A moving pitch fades on its way there. */
void pitch_mute_inaudible(const PitchTrack *track, double multiple, const ToneBlock *block,
                          float *samples);

#endif
