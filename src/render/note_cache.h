/* Keeps whole notes, envelope and all, where many have one sound, pitch and length. Those then only
 * have to be mixed. Like the source cache, it is planned in advance and needs no lock. */
#ifndef RENDER_NOTE_CACHE_H
#define RENDER_NOTE_CACHE_H

#include "render/amplifier.h"

enum {
    NOTE_CACHE_MAX_BYTES = 24 * 1024 * 1024
};

typedef struct CachedNote {
    float *samples; /* from `first_frame`, with a vector of silence on each side */
    Frame first_frame, frames, filled_frames;
    /* Up to its release it is the same as a longer note, which is read in its place. */
    struct CachedNote *longer;
    Frame longer_frames;  /* fewer than `frames`, since silence must follow the last */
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

/* The samples of a note that are ready. There is room for a block before them. */
typedef struct CachedSpan {
    const float *samples;
    Ages ages;
} CachedSpan;

/* Sees to it that these ages are ready. They are at most a block. */
CachedSpan cached_note_read(CachedNote *note, const ToneScratch *scratch, Ages ages);

#endif
