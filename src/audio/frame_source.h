/* Where the writer takes its frames from. */
#ifndef AUDIO_FRAME_SOURCE_H
#define AUDIO_FRAME_SOURCE_H

#include "audio/format.h"

/* Each function gives the next `frames` interleaved frames, and returns how many it gave. */
typedef struct AudioSource {
    size_t (*read)(void *context, float *samples, size_t frames);
    /* As renderer_read_pcm. If NULL, the writer rounds and saturates the floats itself. */
    size_t (*read_pcm)(void *context, ByteOrder order, uint8_t *bytes, size_t frames);
    void *context;
} AudioSource;

/* These return false if the source ends early. */
bool audio_source_read_pcm(AudioSource source, const AudioDescription *description, ByteOrder order,
                           uint8_t *bytes, size_t frames);
/* Floats held within full scale, with 0 for NaN, on which an encoder may abort. */
bool audio_source_read_clamped(AudioSource source, const AudioDescription *description,
                               float *samples, size_t frames);

#endif
