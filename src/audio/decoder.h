/* Any audio that libsndfile or libmpg123 reads, from a file or from memory. */
#ifndef AUDIO_DECODER_H
#define AUDIO_DECODER_H

#include "sampler/files.h"

#define UNKNOWN_LENGTH INT64_MAX

typedef struct DecoderFacts {
    uint32_t rate_hz, channels;
    Depth depth;  /* float for lossy files, and for any that a score's depths do not describe */
    Frame frames; /* or UNKNOWN_LENGTH: an MP3 only estimates it, and a pipe leaves none */
} DecoderFacts;

typedef struct Decoder Decoder;

/* NULL if it is not audio, or memory is short. The file must stay open. */
Decoder *decoder_open(LoadedFile file, DecoderFacts *facts);
/* Interleaved, with full scale at 1. Returns how many: fewer than `frames` only at the end. */
size_t decoder_read(Decoder *decoder, double *samples, size_t frames);
void decoder_close(Decoder *decoder);

AudioDecodeFunction decoder_read_all;

#endif
