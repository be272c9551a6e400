/* What surrounds the samples of an uncompressed file. It is known before they are, so that such a
 * file is written once, from first byte to last, and a pipe gets the same bytes as a disk. */
#ifndef AUDIO_WRAPPING_H
#define AUDIO_WRAPPING_H

#include "audio/format.h"

typedef struct Wrapping {
    uint8_t header[AUDIO_MAX_HEADER_BYTES];
    uint8_t padding[16];
    size_t header_size, padding_size;
} Wrapping;

/* False if libsndfile fails. */
bool wrapping_make(Wrapping *wrapping, const AudioFormat *format,
                   const AudioDescription *description);

#endif
