/* Renders each distinct source once, for all the notes that share it.
 *
 * The whole score is known, so the cache is planned before the first frame: it has room for the
 * blocks that save most work, up to a fixed bound, and nothing is ever evicted. A block is filled
 * by the first note to reach it. Notes that share a source have one pitch, and so are in one group,
 * which is why it needs no lock. */
#ifndef RENDER_SOURCE_CACHE_H
#define RENDER_SOURCE_CACHE_H

#include "render/source_numbers.h"

enum {
    SOURCE_CACHE_MAX_BYTES = 40 * 1024 * 1024
};

/* The first blocks of a source. */
typedef struct CachedSource {
    float *samples;
    Frame frames, filled_frames;
    size_t oscillator_count;
    SourceState state; /* after the filled frames */
} CachedSource;

typedef struct SourceCache SourceCache;

/* It keeps the numbers. */
SourceCache *source_cache_new(Arena *arena, const Score *score, const SoundParts *parts,
                              SourceNumbers numbers);
/* NULL if the tone shares nothing. */
CachedSource *source_cache_find(const SourceCache *cache, ToneId tone);

/* Sees to it that the span is filled. It lies within the frames, and has the sound that is shared.
 */
void cached_source_fill(CachedSource *source, SourceScratch *scratch, ToneBlock span);
/* Gives a tone that has read all its frames the state to go on from. */
void cached_source_hand_over(const CachedSource *source, SourceState *state);

#endif
