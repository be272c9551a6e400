/* Opening libsndfile for writing. It is never given the real file, since it would truncate it on a
 * failed open, refuse a pipe, and lose the error of a final flush. */
#ifndef AUDIO_CONTAINER_H
#define AUDIO_CONTAINER_H

#include <sndfile.h>

#include "audio/format.h"

/* What libsndfile takes for a file. Embed it as the first member of the receiver. */
typedef struct VirtualFile {
    bool (*receive)(struct VirtualFile *file, const uint8_t *bytes,
                    size_t size); /* at `position` */
    int64_t position, length;
    bool has_failed; /* stays set, and stops further writes */
} VirtualFile;

/* With the tags and the loop set, or NULL. Tags must have been through tag_make. */
SNDFILE *container_open(VirtualFile *file, const AudioFormat *format,
                        const AudioDescription *description);

#endif
