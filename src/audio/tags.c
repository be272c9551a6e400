#include "audio/tags.h"

#include <string.h>

#include "base/log.h"
#include "base/unicode.h"

enum {
    ID3_HEADER_BYTES = 10, /* of the block, and of each field */
    ID3_UTF8 = 3
};

const char *tag_make(Tag *tag, const char *text, const char *name, const char *path,
                     scorec_log *log) {
    size_t length = 0;
    for (const char *rest = text ? text : ""; *rest;) {
        CodePoint code;
        size_t size = unicode_decode(rest, strnlen(rest, UTF8_MAX_BYTES), &code);
        bool is_valid = size > 0 && code != 0xFFFE && code != 0xFFFF;
        char encoded[UTF8_MAX_BYTES];
        size_t count = unicode_encode(is_valid ? code : REPLACEMENT_CHARACTER, encoded);
        if (length + count > TAG_MAX_BYTES) {
            log_say(log, SCOREC_SEVERITY_NOTE, path,
                    "the %s is cut to the %d bytes that a tag holds", name, TAG_MAX_BYTES);
            break;
        }
        memcpy(tag->text + length, encoded, count);
        length += count;
        rest += size > 0 ? size : 1;
    }
    tag->text[length] = '\0';
    return length ? tag->text : NULL;
}

/* Seven bits a byte, so that no size looks like the start of an MP3 frame. */
static void put_id3_size(uint8_t *bytes, size_t size) {
    for (int i = 3; i >= 0; i--, size >>= 7) {
        bytes[i] = size & 0x7F;
    }
}

/* A comment's text follows its language, here unknown, and an empty description. */
static size_t put_id3_field(uint8_t *bytes, const char id[4], const char *text, bool is_comment) {
    if (!text) {
        return 0;
    }
    static const uint8_t lead[] = {ID3_UTF8, 'X', 'X', 'X', 0};
    size_t lead_size = is_comment ? sizeof lead : 1, text_size = strlen(text) + 1;
    memset(bytes, 0, ID3_HEADER_BYTES);
    memcpy(bytes, id, 4);
    put_id3_size(bytes + 4, lead_size + text_size);
    memcpy(bytes + ID3_HEADER_BYTES, lead, lead_size);
    memcpy(bytes + ID3_HEADER_BYTES + lead_size, text, text_size);
    return ID3_HEADER_BYTES + lead_size + text_size;
}

size_t tag_id3(const AudioDescription *description, uint8_t bytes[TAG_ID3_MAX_BYTES]) {
    static const uint8_t signature[] = {'I', 'D', '3', 4, 0, 0};
    size_t size = ID3_HEADER_BYTES;
    size += put_id3_field(bytes + size, "TIT2", description->title, false);
    size += put_id3_field(bytes + size, "TPE1", description->composer, false);
    size += put_id3_field(bytes + size, "COMM", description->comment, true);
    memcpy(bytes, signature, sizeof signature);
    put_id3_size(bytes + sizeof signature, size - ID3_HEADER_BYTES);
    return size > ID3_HEADER_BYTES ? size : 0;
}
