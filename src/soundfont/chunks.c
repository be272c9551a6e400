#include "soundfont/chunks.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "base/vector.h"

enum {
    ID_BYTES = 4,
    HEADER_BYTES = 8,
    MAX_CHUNKS_IN_LIST = 1000
};

static const char *const NAMES[CHUNK_COUNT] = {"ifil", "smpl", "sm24", "phdr", "pbag", "pmod",
                                               "pgen", "inst", "ibag", "imod", "igen", "shdr"};

typedef struct OtherFile {
    size_t offset;
    const char *magic, *what;
} OtherFile;

static const OtherFile OTHER_FILES[] = {
    {8, "WAVE", "audio, which 'sample' plays"},
    {0, "FORM", "audio, which 'sample' plays"},
    {0, "fLaC", "audio, which 'sample' plays"},
    {0, "OggS", "audio, which 'sample' plays"},
    {8, "DLS ", "a DLS bank, which Polyphone or a like editor must convert"},
    {0, "MThd", "a MIDI file"},
    {0, "PK\3\4", "a zip archive, which must be unpacked"},
    {0, "7z\xBC\xAF", "a 7z archive, which must be unpacked"},
    {0, "Rar!", "a rar archive, which must be unpacked"},
    {0, "vers", "a Git LFS pointer, which 'git lfs pull' replaces"},
    {0, "<!DO", "a web page"}};

const char *font_chunk_name(FontChunkId id) {
    return NAMES[id];
}

bool font_read_bytes(const LoadedFile *file, uint64_t offset, void *bytes, size_t size,
                     Text *fault) {
    int error = loader_read(file, offset, bytes, size);
    if (error) {
        text_add(fault, error == EIO ? "it ended while it was being read" : error_text(error).text);
    }
    return !error;
}

static bool check_kind(const uint8_t *start, Text *fault) {
    if (memcmp(start, "RIFF", ID_BYTES) == 0 && memcmp(start + HEADER_BYTES, "sfbk", 4) == 0) {
        return true;
    }
    text_add(fault, "it is not an SF2 or SF3 file");
    for (size_t i = 0; i < ARRAY_COUNT(OTHER_FILES); i++) {
        if (memcmp(start + OTHER_FILES[i].offset, OTHER_FILES[i].magic, ID_BYTES) == 0) {
            text_printf(fault, ", but seems to be %s", OTHER_FILES[i].what);
            break;
        }
    }
    return false;
}

/* A chunk of odd size should be padded with a zero, but in SF3 files it often is not. */
static uint64_t after_padding(const LoadedFile *file, FontChunk chunk) {
    uint64_t end = chunk.offset + chunk.size;
    uint8_t pad = 1;
    return end + (chunk.size % 2 && loader_read(file, end, &pad, 1) == 0 && pad == 0);
}

static bool walk(const LoadedFile *file, FontChunk list, bool is_top, FontChunk *chunks,
                 Text *fault) {
    uint64_t at = list.offset + ID_BYTES, end = list.offset + list.size;
    for (size_t count = 0; at + HEADER_BYTES <= end && count < MAX_CHUNKS_IN_LIST; count++) {
        uint8_t header[HEADER_BYTES];
        if (!font_read_bytes(file, at, header, sizeof header, fault)) {
            return false;
        }
        FontChunk chunk = {at + HEADER_BYTES, little_32(header + ID_BYTES)};
        if (chunk.offset + chunk.size > end) {
            text_printf(fault, "it is damaged: the chunk at byte %" PRIu64 " runs past its list",
                        at);
            return false;
        }
        if (is_top && memcmp(header, "LIST", ID_BYTES) == 0 &&
            !walk(file, chunk, false, chunks, fault)) {
            return false;
        }
        for (size_t id = 0; id < CHUNK_COUNT; id++) {
            if (!chunks[id].offset && memcmp(header, NAMES[id], ID_BYTES) == 0) {
                chunks[id] = chunk;
            }
        }
        at = after_padding(file, chunk);
    }
    return true;
}

bool font_chunks_find(const LoadedFile *file, FontChunk *chunks, Text *fault) {
    uint8_t start[HEADER_BYTES + ID_BYTES] = {0};
    memset(chunks, 0, CHUNK_COUNT * sizeof *chunks);
    if (file->size == 0) {
        text_add(fault, "it is empty");
        return false;
    }
    size_t size = file->size < sizeof start ? (size_t)file->size : sizeof start;
    if (!font_read_bytes(file, 0, start, size, fault) || !check_kind(start, fault)) {
        return false;
    }
    FontChunk whole = {HEADER_BYTES, little_32(start + ID_BYTES)};
    if (whole.offset + whole.size > file->size) {
        text_printf(fault, "it is cut short: it has %" PRIu64 " of its %" PRIu64 " bytes",
                    file->size, whole.offset + whole.size);
        return false;
    }
    if (!walk(file, whole, true, chunks, fault)) {
        return false;
    }
    for (size_t id = 0; id < CHUNK_COUNT; id++) {
        if (!chunks[id].offset && id != CHUNK_SM24) {
            text_printf(fault, "it is damaged: it has no '%s' chunk", NAMES[id]);
            return false;
        }
    }
    return true;
}
