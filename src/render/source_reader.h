/* Gives a tone's source for any span of its age, from the cache if it can. */
#ifndef RENDER_SOURCE_READER_H
#define RENDER_SOURCE_READER_H

#include "render/source_cache.h"

typedef struct SourceReader {
    const SoundParts *parts;
    CachedSource *cached;      /* or NULL */
    Frame made_frames;         /* whole blocks */
    Frame own_frames;          /* from here on it has no noise or filter of its own */
    float *latest;             /* the last of those blocks */
    SourceState common, noise; /* the second also serves for filters that come after the first */
} SourceReader;

/* Its owner sets `latest`. If no two spans lie in one block, any spare block will do. Otherwise it
 * needs a block of its own, with room for another before it. */
void source_reader_allocate(Arena *arena, SourceReader *reader, size_t oscillators);
void source_reader_start(SourceReader *reader, const SoundParts *parts, CachedSource *cached);
/* The samples last until the next read. Spans follow one another, but the first may start late. */
const float *source_reader_read(SourceReader *reader, SourceScratch *scratch,
                                const ToneBlock *span);

#endif
