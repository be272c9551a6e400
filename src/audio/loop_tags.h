/* A loop's points as the Vorbis comments LOOPSTART and LOOPLENGTH, for Ogg and FLAC. libsndfile
 * has no call for them, so they are added to the comments that it writes. */
#ifndef AUDIO_LOOP_TAGS_H
#define AUDIO_LOOP_TAGS_H

#include "audio/format.h"

typedef struct CommentBlock {
    uint8_t bytes[AUDIO_MAX_HEADER_BYTES];
    size_t size;
} CommentBlock;

/* Copies a block whose vendor field starts at `vendor_offset`, and adds the two comments. False if
 * it is no such block. */
bool loop_tags_add(CommentBlock *tagged, const uint8_t *bytes, size_t size, size_t vendor_offset,
                   Frame start_frame, Frame end_frame);

#endif
