/* Reading MPEG audio with libmpg123. libsndfile uses the same decoder, but has no way to keep it
 * from printing about damage on the host's standard error. */
#ifndef AUDIO_MP3_H
#define AUDIO_MP3_H

#include "base/loader.h"

typedef struct Mp3Decoder Mp3Decoder;

/* Whether the file holds MPEG audio: bare, after ID3 tags, or in a WAV file. */
bool mp3_is_file(const LoadedFile *file);

/* The cursor must outlive the decoder. NULL if there is no frame to decode, or memory is short. */
Mp3Decoder *mp3_open(FileCursor *cursor, uint32_t *rate_hz, uint32_t *channels);
/* What its encoder wrote into the first frame, or 0. */
int64_t mp3_stated_frames(Mp3Decoder *decoder);
/* Interleaved samples. Returns how many: fewer than `count` only at the end. */
size_t mp3_read(Mp3Decoder *decoder, double *samples, size_t count);
void mp3_close(Mp3Decoder *decoder);

#endif
