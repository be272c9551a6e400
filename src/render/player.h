/* Plays one tone, a block at a time: source, envelope, pan and sends. */
#ifndef RENDER_PLAYER_H
#define RENDER_PLAYER_H

#include <stdalign.h>

#include "render/mixer.h"
#include "render/note_cache.h"

/* What one thread plays with. */
typedef struct ThreadScratch {
    ToneScratch tones;
    const NoteCache *notes;
    Mixer *mixer;
} ThreadScratch;

typedef struct Player {
    /* A cached note needs only this first cache line. */
    alignas(64) Frame start_frame; /* later than the tone's own, on a further pass of a loop */
    Frame end_frame;
    CachedSpan cached;
    float gains[BUS_COUNT]; /* without the pan, if that moves */
    bool has_moving_pan;
    const Tone *tone;
    CachedNote *note; /* or else the amplifier makes it */
    Amplifier amplifier;
} Player;

void player_start(Player *player, const ThreadScratch *scratch, const Tone *tone,
                  Frame delay_frames);
/* Gives the mixer the tone's part of the block at `block_frame`. Blocks must come in order, but the
 * first may be after the tone's start. */
void player_play(Player *player, const ThreadScratch *scratch, Frame block_frame);

#endif
