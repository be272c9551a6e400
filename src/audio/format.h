/* The audio formats that can be written, and what each can hold. */
#ifndef AUDIO_FORMAT_H
#define AUDIO_FORMAT_H

#include "render/renderer.h"

/* Everything about a file but its samples. */
typedef struct AudioDescription {
    uint32_t rate_hz, channels;
    Depth depth;                            /* lossy formats ignore it */
    AudioLength audio_length;               /* the exact length, and the loop if there is one */
    const char *title, *composer, *comment; /* or NULL */
} AudioDescription;

static inline size_t audio_frame_bytes(const AudioDescription *description) {
    return (size_t)description->channels * depth_bytes(description->depth);
}

static inline int64_t audio_sample_bytes(const AudioDescription *description) {
    return description->audio_length.frames * (int64_t)audio_frame_bytes(description);
}

enum {
    AUDIO_MAX_HEADER_BYTES = 16384
};

/* The most sample bytes that a WAV or AIFF file holds. */
#define AUDIO_MAX_WAV_BYTES ((int64_t)UINT32_MAX - AUDIO_MAX_HEADER_BYTES)

/* Whether the size fields of a WAV or AIFF file would wrap. */
bool audio_exceeds_32_bit_size(const AudioDescription *description);

typedef enum AudioContainer {
    CONTAINER_AIFF,
    CONTAINER_WAV,
    CONTAINER_RF64,
    CONTAINER_W64,
    CONTAINER_CAF,
    CONTAINER_AU,
    CONTAINER_RAW,
    CONTAINER_FLAC,
    CONTAINER_VORBIS,
    CONTAINER_OPUS,
    CONTAINER_MP3
} AudioContainer;

/* SF_FORMAT_MPEG and SF_FORMAT_MPEG_LAYER_III, which sndfile.h lacks before version 1.1.0. */
enum {
    SNDFILE_MPEG = 0x230000,
    SNDFILE_MPEG_LAYER_III = 0x0082
};

typedef enum AudioCoding {
    CODING_PLAIN,
    CODING_LOSSLESS,
    CODING_LOSSY
} AudioCoding;

typedef struct AudioFormat {
    const char *name; /* also its extension */
    AudioContainer container;
    AudioCoding coding;
    int sndfile_format; /* without the depth */
    ByteOrder order;    /* of plain samples */
    bool has_unsigned_bytes;
    uint32_t default_rate_hz; /* or 0 */
} AudioFormat;

/* By name, in any letter case. NULL if there is no such format. */
const AudioFormat *audio_format_named(const char *name);
/* By extension, likewise. */
const AudioFormat *audio_format_of_path(const char *path);

bool audio_format_holds_loop(const AudioFormat *format, const AudioDescription *description);

/* Whether the libsndfile in use at run time has the format's codec. */
bool audio_format_is_available(const AudioFormat *format);

/* SCOREC_ERROR_USAGE, with the way out, unless the format holds this rate, depth and length, and
 * SCOREC_ERROR_FILE if it is not available.
 * `path`, which may be NULL, is for the message. */
scorec_status audio_format_check(const AudioFormat *format, const AudioDescription *description,
                                 const char *path, scorec_log *log);

#endif
