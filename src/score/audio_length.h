/* How long things ring, and so how long the audio is. Known without rendering, so that a header
 * can go into a pipe ahead of the samples. */
#ifndef SCORE_AUDIO_LENGTH_H
#define SCORE_AUDIO_LENGTH_H

#include "score/score.h"

/* The nearest number of frames. */
Frame frames_from_seconds(double seconds, uint32_t rate_hz);

/* Where a tone falls silent: after its release, or sooner if it decays to nothing. For a drum hit
 * with no sustain, which plays its whole decay, the gate does not matter. */
Frame tone_end_frame(const Sound *sound, Frame start_frame, Frame gate_frame, uint32_t rate_hz);

/* How long each effect takes to fall by 90 dB once its input ends. */
Frame reverb_tail_frames(const Master *master);
Frame echo_tail_frames(const Master *master);
/* How long the compressor takes to forget its state, to within 90 dB. 0 if it is off. */
Frame compressor_settling_frames(const Master *master);

/* The written loop, and the time after its start from which every pass sounds the same. */
typedef struct LoopSpan {
    Frame start_frame, frames, settling_frames;
} LoopSpan;

/* All zero without a loop. */
LoopSpan score_loop_span(const Score *score);

/* Reads every field of the score but `audio_length`. */
AudioLength score_audio_length(const Score *score);

#endif
