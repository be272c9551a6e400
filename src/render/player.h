/* Plays one tone, a block at a time: wave, filter, envelope, pan and sends. */
#ifndef RENDER_PLAYER_H
#define RENDER_PLAYER_H

#include "dsp/envelope.h"
#include "dsp/wave.h"
#include "render/mix.h"

/* One thread's scratch space. */
typedef struct ThreadScratch {
    const RenderContext *context;
    WaveScratch *wave;
    float *panned;
} ThreadScratch;

ThreadScratch thread_scratch_new(Arena *arena, const RenderContext *context,
                                 const WaveNeeds *needs);

typedef struct Player {
    const Tone *tone;
    Frame start_frame, end_frame; /* later than the tone's own, on a further pass of a loop */
    OscillatorState *oscillators;
    FilterState filter;
    EnvelopeStages stages;
    double pan, left_gain, right_gain; /* the gains are kept for as long as the pan holds */
} Player;

void player_start(Player *player, const Score *score, const Tone *tone, Frame delay_frames);
/* Adds the tone's part of the block that starts at `block_frame`. Blocks must come in order. */
void player_play(Player *player, const ThreadScratch *scratch, Frame block_frame, Mix *mix);
/* Brings a tone that began before `block_frame` to the state it would have there. */
void player_catch_up(Player *player, const ThreadScratch *scratch, Frame block_frame);

#endif
