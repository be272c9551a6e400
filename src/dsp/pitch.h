/* A tone's frequency through one block, with its glides, sweep and vibrato, as straight runs. */
#ifndef DSP_PITCH_H
#define DSP_PITCH_H

#include "dsp/tone_block.h"

enum {
    PITCH_WINDOW_FRAMES = TONE_BLOCK_FRAMES + BLEP_TAPS,
    PITCH_BATCH_RUNS = 36, /* a whole block, at the longest runs */
    PITCH_RECENT_BATCHES = 32
};

/* From `first` to `end` in the window of the block at `age`, the pitch is in proportion to
 * 2^(octaves + slope * (t - start) + depth * sin(2 pi turns * (t - delay))). Before `grown`, a
 * delayed vibrato's depth is in proportion to the turns. It has no padding. */
typedef struct PitchMotion {
    Frame age, start, delay, grown;
    double octaves, slope, depth, turns;
    uint32_t first, end;
} PitchMotion;

/* The first runs of a motion, for a step of 1. */
typedef struct RunBatch {
    PitchMotion motion;
    size_t count;
    double fastest_step;
    PitchRun runs[PITCH_BATCH_RUNS];
} RunBatch;

/* The runs reach BLEP_REACH past each end of the block. An oscillator thus finds every
 * discontinuity whose residual reaches the block, and needs no state but its phase. */
typedef struct PitchTrack {
    PitchRun runs[PITCH_WINDOW_FRAMES];
    size_t run_count;
    double fastest_step;
    RunBatch recent[PITCH_RECENT_BATCHES]; /* since a vibrato moves every note alike */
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
