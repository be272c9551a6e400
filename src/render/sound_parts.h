/* Each sound, parted into what notes of one pitch can share and what is each note's own. A sound is
 * always rendered in these parts, so that sharing never changes a sample. */
#ifndef RENDER_SOUND_PARTS_H
#define RENDER_SOUND_PARTS_H

#include "dsp/source.h"

typedef struct SoundParts {
    const Sound *common; /* or NULL */
    uint32_t common_id;  /* the same for sounds that differ only in their amplifiers */
    uint32_t whole_id;   /* likewise, only in their gain and their pan */
    bool follows_gate;   /* so only notes of one length share it */
    bool filters_after;  /* the font's filter follows the gate, so `common` is without filters */
    const Sound *noise;  /* or NULL; filters are linear, so it has its own */
    Frame noise_frames;  /* after which, once silent, it stays so */
} SoundParts;

/* One for each of the score's sounds. */
const SoundParts *sound_parts_new(Arena *arena, const Score *score);
/* Roughly, in cycles a frame. */
double sound_cost(const Sound *sound);

#endif
