/* Keeps whole notes, envelope and all, where many have one sound, pitch and length. Those then only
 * have to be mixed. Like the source cache, it is planned in advance and needs no lock. */
#ifndef RENDER_NOTE_CACHE_H
#define RENDER_NOTE_CACHE_H

#include "render/amplifier.h"

enum {
    NOTE_CACHE_MAX_BYTES = 24 * 1024 * 1024
};

typedef struct CachedNote {
    float *samples; /* with a block of silence on each side */
    Frame frames, filled_frames;
    double envelope_gain; /* its stages' own */
    const Tone *tone;     /* the first of those that share it */
    Amplifier amplifier;
} CachedNote;

typedef struct NoteCache NoteCache;

/* Only the first tone of a cached note still reads its source, so the others lose their numbers. */
NoteCache *note_cache_new(Arena *arena, const Score *score, const SoundParts *parts,
                          SourceNumbers numbers);
/* NULL if the tone is not cached. */
CachedNote *note_cache_find(const NoteCache *cache, ToneId tone);
/* Sees to it that the note is filled up to that age. */
void cached_note_fill(CachedNote *note, const ToneScratch *scratch, Frame age);

#endif
