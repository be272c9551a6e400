/* How long things ring, and so how long the audio is. Known without rendering, so that a header
 * can go into a pipe ahead of the samples. */
#ifndef SCORE_EXTENT_H
#define SCORE_EXTENT_H

#include "score/score.h"

/* The nearest number of frames. */
Frame extent_frames(double seconds, uint32_t rate_hz);

/* Where a tone falls silent: after its release, or sooner if it decays to nothing. For a drum hit
 * with no sustain, which plays its whole decay, the gate does not matter. */
Frame extent_tone_end(const Sound *sound, Frame start_frame, Frame gate_frame, uint32_t rate_hz);

/* How long each effect takes to fall by 90 dB once its input ends. */
Frame extent_reverb_tail(const Master *master);
Frame extent_echo_tail(const Master *master);

/* The written loop, and the time after its start from which every pass sounds the same. */
typedef struct LoopSpan {
    Frame start_frame, frames, settling_frames;
} LoopSpan;

/* All zero without a loop. */
LoopSpan extent_loop(const Score *score);

/* Reads every field of the score but `extent`. */
Extent extent_of_score(const Score *score);

#endif
