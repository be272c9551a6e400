/* Titles and other text, made safe for every format. */
#ifndef AUDIO_TAGS_H
#define AUDIO_TAGS_H

#include "audio/format.h"

enum {
    TAG_MAX_BYTES = 2000, /* libsndfile loses longer ones, or breaks the file */
    TAG_ID3_MAX_BYTES = 3 * TAG_MAX_BYTES + 64
};

typedef struct Tag {
    char text[TAG_MAX_BYTES + 1];
} Tag;

/* Copies `text` into `tag` as UTF-8 that FLAC accepts, truncated with a note if it is too long.
 * Returns the copy, or NULL if there is no text. */
const char *tag_make(Tag *tag, const char *text, const char *name, const char *path,
                     scorec_log *log);

/* The tags as an ID3v2.4 block, since libsndfile would label their bytes Latin-1. Returns its
 * size, which is 0 if there are none. */
size_t tag_id3(const AudioDescription *description, uint8_t bytes[TAG_ID3_MAX_BYTES]);

#endif
