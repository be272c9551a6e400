#include "audio/loop_tags.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/bytes.h"

enum {
    COUNT_BYTES = 4, /* of a string's length, and of the number of comments */
    MAX_COMMENT_BYTES = 40
};

static void add_comment(CommentBlock *block, const char *name, Frame value) {
    uint8_t *field = block->bytes + block->size;
    int length = snprintf((char *)field + COUNT_BYTES, MAX_COMMENT_BYTES - COUNT_BYTES,
                          "%s=%" PRId64, name, value);
    bytes_put_little(field, COUNT_BYTES, (uint32_t)length);
    block->size += COUNT_BYTES + (size_t)length;
}

/* They go first. RPG Maker reads digits on into the next comment's length, and libsndfile's first
 * Vorbis comment is too short for its length to be a digit. */
bool loop_tags_add(CommentBlock *tagged, const uint8_t *bytes, size_t size, size_t vendor_offset,
                   Frame start_frame, Frame end_frame) {
    if (size < vendor_offset + COUNT_BYTES ||
        size > sizeof tagged->bytes - 2UL * MAX_COMMENT_BYTES) {
        return false;
    }
    size_t count_offset =
        vendor_offset + COUNT_BYTES + bytes_get_little(bytes + vendor_offset, COUNT_BYTES);
    size_t list_offset = count_offset + COUNT_BYTES;
    if (list_offset > size) {
        return false;
    }
    memcpy(tagged->bytes, bytes, count_offset);
    bytes_put_little(tagged->bytes + count_offset, COUNT_BYTES,
                     bytes_get_little(bytes + count_offset, COUNT_BYTES) + 2);
    tagged->size = list_offset;
    add_comment(tagged, "LOOPSTART", start_frame);
    add_comment(tagged, "LOOPLENGTH", end_frame - start_frame);
    memcpy(tagged->bytes + tagged->size, bytes + list_offset, size - list_offset);
    tagged->size += size - list_offset;
    return true;
}
