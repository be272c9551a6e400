/* libsndfile takes an Ogg stream's serial number from the clock. This replaces it, page by page. */
#ifndef AUDIO_OGG_H
#define AUDIO_OGG_H

#include "base/output.h"

enum {
    OGG_FIXED_HEADER_BYTES = 27,
    OGG_MAX_PAGE_BYTES = OGG_FIXED_HEADER_BYTES + 255 + 255 * 255
};

typedef struct OggRestamper {
    uint32_t serial;
    size_t size; /* of the page so far */
    uint8_t page[OGG_MAX_PAGE_BYTES];
} OggRestamper;

/* Takes the stream in pieces of any size, and writes each page as it completes. */
bool ogg_restamp(OggRestamper *restamper, const uint8_t *bytes, size_t size, Output *output);

#endif
