/* An audio file in, frames out. */
#ifndef AUDIO_READER_H
#define AUDIO_READER_H

#include "audio/decoder.h"
#include "audio/format.h"

typedef struct AudioReader {
    const char *path;
    uint32_t rate_hz, channels;
    Depth depth; /* float for lossy files, and for any that a score's depths do not describe */
    Frame frames;
    Decoder *decoder; /* NULL unless it is open */
    int descriptor;
} AudioReader;

static inline bool audio_reader_is_open(const AudioReader *reader) {
    return reader->decoder;
}

/* Whether the file is meant to be audio, going by its extension or else by its contents. Nothing is
 * taken from a pipe. */
bool audio_is_file(const char *path);

/* Either way audio_reader_close may follow. */
scorec_status audio_reader_open(AudioReader *reader, const char *path, scorec_log *log);
/* Exactly that many interleaved frames, full scale being 1. A double holds every depth exactly. */
scorec_status audio_reader_read(AudioReader *reader, double *samples, size_t frames,
                                scorec_log *log);
void audio_reader_close(AudioReader *reader);

#endif
