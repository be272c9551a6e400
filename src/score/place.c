#include "score/place.h"

#include "base/ascii.h"
#include "base/unicode.h"

enum {
    CHECKPOINT_BYTES = 128
};

static bool starts_column(const char *at) {
    CodePoint code;
    return (unsigned char)*at < 0x80 || (unicode_decode(at, strnlen(at, UTF8_MAX_BYTES), &code) &&
                                         unicode_class(code) != UNICODE_ACCENT);
}

static SourcePlace walk(SourcePlace place, const char *at, const char *end) {
    for (const char *line_end; (line_end = memchr(at, '\n', (size_t)(end - at)));
         at = line_end + 1) {
        place = (SourcePlace){place.file, place.line + 1, 1};
    }
    size_t plain = ascii_run(at, (size_t)(end - at));
    place.column += (uint32_t)plain;
    for (at += plain; at < end; at++) {
        place.column += starts_column(at);
    }
    return place;
}

PlaceIndex place_index_make(const Text *text, Offset start, uint32_t file) {
    size_t count = text->length / CHECKPOINT_BYTES + 1;
    SourcePlace *checkpoints = ARENA_ARRAY(text->arena, SourcePlace, count);
    checkpoints[0] = (SourcePlace){file, 1, 1};
    for (size_t i = 1; i < count; i++) {
        const char *end = text->bytes + i * CHECKPOINT_BYTES;
        checkpoints[i] = walk(checkpoints[i - 1], end - CHECKPOINT_BYTES, end);
    }
    return (PlaceIndex){text->bytes, start, checkpoints};
}

SourcePlace place_index_find(const PlaceIndex *index, Offset offset) {
    size_t at = offset - index->start, checkpoint = at / CHECKPOINT_BYTES;
    return walk(index->checkpoints[checkpoint], index->bytes + checkpoint * CHECKPOINT_BYTES,
                index->bytes + at);
}
