#include "audio/truncation.h"

#include <string.h>

#include "base/vector.h"

enum {
    MAGIC_BYTES = 4,
    /* Some writers count a chunk's own header into its size. */
    SLACK_BYTES = 8,
    /* A size from here up is what a program leaves when it writes to a pipe. */
    UNKNOWN_SIZE = 0x7F000000,
    OGG_FLAGS_AT = 5,
    OGG_IS_LAST_PAGE = 4,
    OGG_HEADER_BYTES = 27, /* of which the last counts the sizes that follow */
    OGG_MAX_PAGE_BYTES = OGG_HEADER_BYTES + 255 + 255 * 255
};

/* Where a container states its size, and how many bytes that leaves uncounted. */
typedef struct SizeField {
    const char *magic;
    size_t offset, width, uncounted;
    bool is_big_endian;
} SizeField;

static const SizeField SIZE_FIELDS[] = {{"RIFF", 4, 4, 8, false},  {"RIFX", 4, 4, 8, true},
                                        {"FORM", 4, 4, 8, true},   {"RF64", 20, 8, 8, false},
                                        {"riff", 16, 8, 0, false}, {".snd", 8, 4, 24, true}};

static bool is_whole_last_page(const uint8_t *page, size_t room) {
    size_t count = page[OGG_HEADER_BYTES - 1], size = OGG_HEADER_BYTES + count;
    for (size_t i = 0; i < count && size <= room; i++) {
        size += page[OGG_HEADER_BYTES + i];
    }
    return memcmp(page, "OggS", MAGIC_BYTES) == 0 && page[OGG_FLAGS_AT] & OGG_IS_LAST_PAGE &&
           size <= room;
}

static bool ogg_has_end(Arena *arena, const LoadedFile *file) {
    size_t size = file->size < OGG_MAX_PAGE_BYTES ? (size_t)file->size : OGG_MAX_PAGE_BYTES;
    uint8_t *tail = ARENA_ARRAY(arena, uint8_t, size);
    bool is_read = loader_read(file, file->size - size, tail, size) == 0;
    for (size_t room = OGG_HEADER_BYTES; is_read && room <= size; room++) {
        if (tail[size - room] == 'O' && is_whole_last_page(tail + size - room, room)) {
            return true;
        }
    }
    return false;
}

bool audio_is_truncated(Arena *arena, const LoadedFile *file) {
    uint8_t start[28];
    if (loader_read(file, 0, start, sizeof start) != 0) {
        return false;
    }
    for (const SizeField *field = SIZE_FIELDS; field < SIZE_FIELDS + ARRAY_COUNT(SIZE_FIELDS);
         field++) {
        if (memcmp(start, field->magic, MAGIC_BYTES) == 0) {
            uint64_t size = 0;
            for (size_t i = 0; i < field->width; i++) {
                size = size << 8 |
                       start[field->offset + (field->is_big_endian ? i : field->width - 1 - i)];
            }
            return size < UNKNOWN_SIZE && size + field->uncounted > file->size + SLACK_BYTES;
        }
    }
    return memcmp(start, "OggS", MAGIC_BYTES) == 0 && !ogg_has_end(arena, file);
}
