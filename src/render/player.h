/* Plays one tone, a block at a time: source, envelope, pan and sends. */
#ifndef RENDER_PLAYER_H
#define RENDER_PLAYER_H

#include "dsp/envelope.h"
#include "render/mixer.h"
#include "render/source_reader.h"

/* What one thread plays with. The last two are its own. */
typedef struct ThreadScratch {
    const RenderContext *context;
    const SoundParts *parts;
    const SourceCache *cache;
    ReaderScratch reader;
    Mixer *mixer;
} ThreadScratch;

typedef struct Player {
    const Tone *tone;
    Frame start_frame, end_frame; /* later than the tone's own, on a further pass of a loop */
    float gains[BUS_COUNT];       /* without the pan, if that moves */
    EnvelopeStages stages;
    SourceReader reader;
} Player;

void player_start(Player *player, const ThreadScratch *scratch, const Tone *tone,
                  Frame delay_frames);
/* Gives the mixer the tone's part of the block at `block_frame`. Blocks must come in order, but the
 * first may be after the tone's start. */
void player_play(Player *player, const ThreadScratch *scratch, Frame block_frame);

#endif
