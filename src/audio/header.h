/* What surrounds the samples of an uncompressed file. It is known before they are, so that such a
 * file is written once, from first byte to last, and a pipe gets the same bytes as a disk. */
#ifndef AUDIO_HEADER_H
#define AUDIO_HEADER_H

#include "audio/format.h"

typedef struct AudioHeader {
    uint8_t bytes[AUDIO_MAX_HEADER_BYTES];
    uint8_t padding[16];
    size_t size, padding_size;
} AudioHeader;

/* False if libsndfile fails. */
bool audio_header_make(AudioHeader *header, const AudioFormat *format,
                       const AudioDescription *description);

#endif
