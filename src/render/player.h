/* Plays one tone, a block at a time: source, envelope, pan and sends. */
#ifndef RENDER_PLAYER_H
#define RENDER_PLAYER_H

#include "dsp/envelope.h"
#include "dsp/source.h"
#include "render/mix.h"

/* One thread's scratch space. */
typedef struct ThreadScratch {
    const RenderContext *context;
    SourceScratch *source;
    float *panned;
} ThreadScratch;

ThreadScratch thread_scratch_new(Arena *arena, const RenderContext *context,
                                 const SourceNeeds *needs);

typedef struct Player {
    const Tone *tone;
    Frame start_frame; /* later than the tone's own, on a further pass of a loop */
    Frame age, frames; /* of its next block, and in all */
    EnvelopeStages stages;
    double pan, left_gain, right_gain; /* the gains are kept for as long as the pan holds */
    SourceState source;
} Player;

void player_start(Player *player, const Score *score, const Tone *tone, Frame delay_frames);
/* Adds those of the tone's blocks that start within the mix's, at `block_frame`, and skips any
 * before. False once it has ended. */
bool player_play(Player *player, const ThreadScratch *scratch, Frame block_frame, Mix *mix);

#endif
