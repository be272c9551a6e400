/* Reading MPEG audio with libmpg123. libsndfile uses the same decoder, but has no way to keep it
 * from printing about damage on the host's standard error. */
#ifndef AUDIO_MP3_H
#define AUDIO_MP3_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Mp3Decoder Mp3Decoder;

/* Whether the file holds MPEG audio: bare, after ID3 tags, or in a WAV file. */
bool mp3_is_file(int descriptor);

/* Takes over the descriptor. NULL if there is no frame to decode, or memory is short. */
Mp3Decoder *mp3_open(int descriptor, uint32_t *rate_hz, uint32_t *channels);
/* Interleaved samples. Returns how many: fewer than `count` only at the end. */
size_t mp3_read(Mp3Decoder *decoder, double *samples, size_t count);
void mp3_close(Mp3Decoder *decoder);

#endif
