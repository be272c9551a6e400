/* The RIFF structure of a font. */
#ifndef SOUNDFONT_CHUNKS_H
#define SOUNDFONT_CHUNKS_H

#include "soundfont/soundfont.h"

#include "base/bytes.h"

typedef struct FontChunk {
    uint64_t offset, size; /* of its contents; the offset is 0 if it is missing */
} FontChunk;

/* Those from CHUNK_PHDR on are the nine tables of records. */
typedef enum FontChunkId {
    CHUNK_IFIL,
    CHUNK_SMPL,
    CHUNK_SM24,
    CHUNK_PHDR,
    CHUNK_PBAG,
    CHUNK_PMOD,
    CHUNK_PGEN,
    CHUNK_INST,
    CHUNK_IBAG,
    CHUNK_IMOD,
    CHUNK_IGEN,
    CHUNK_SHDR,
    CHUNK_COUNT
} FontChunkId;

const char *font_chunk_name(FontChunkId id);
/* Fills CHUNK_COUNT chunks, each of which lies within the file. False, with the cause. */
bool font_chunks_find(const LoadedFile *file, FontChunk *chunks, Text *fault);
/* Likewise. */
bool font_read_bytes(const LoadedFile *file, uint64_t offset, void *bytes, size_t size,
                     Text *fault);

static inline uint16_t little_16(const uint8_t *bytes) {
    return (uint16_t)bytes_get_little(bytes, 2);
}

static inline uint32_t little_32(const uint8_t *bytes) {
    return bytes_get_little(bytes, 4);
}

#endif
