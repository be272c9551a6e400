/* Gives a tone's source for any span of its age, from the cache if it can. */
#ifndef RENDER_SOURCE_READER_H
#define RENDER_SOURCE_READER_H

#include "render/source_cache.h"

/* One thread's scratch space. */
typedef struct ReaderScratch {
    SourceScratch *source;
    float *common;
} ReaderScratch;

typedef struct SourceReader {
    const SoundParts *parts;
    CachedSource *cached;      /* or NULL */
    Frame made_frames;         /* whole blocks; those past the last span wait in `carried` */
    Frame own_frames;          /* from here on it has no noise or filter of its own */
    float *carried;            /* room for one of the source's blocks */
    SourceState common, noise; /* the second also serves for filters that come after the first */
} SourceReader;

/* Gives it its memory. `carried` is one of many blocks in one piece, so that the pages of those
 * that are never used are never touched. */
void source_reader_allocate(Arena *arena, SourceReader *reader, size_t oscillators, float *carried);
void source_reader_start(SourceReader *reader, const SoundParts *parts, CachedSource *cached);
/* Returns `out`, or samples in the cache. Spans follow one another, but the first may start late.
 */
const float *source_reader_read(SourceReader *reader, const ReaderScratch *scratch,
                                const ToneBlock *span, float *out);

#endif
