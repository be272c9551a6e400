/* In place of audio/header.c: a WAV header with the command's tags and loop points. */
#include <string.h>

#include "audio/header.h"

enum {
    CODING_PCM = 1,
    CODING_FLOAT = 3,
    MIDDLE_C_KEY = 60
};

static void put(AudioHeader *header, const void *bytes, size_t size) {
    memcpy(header->bytes + header->size, bytes, size);
    header->size += size;
}

/* WebAssembly is little-endian, as WAV is. */
static void put_number(AudioHeader *header, uint32_t value, size_t size) {
    put(header, &value, size);
}

/* Returns where the body starts. */
static size_t begin_chunk(AudioHeader *header, const char *name) {
    put(header, name, 4);
    put_number(header, 0, 4);
    return header->size;
}

/* `later_bytes` of the body follow the header. */
static void end_chunk(AudioHeader *header, size_t body, size_t later_bytes) {
    uint32_t size = (uint32_t)(header->size - body + later_bytes);
    memcpy(header->bytes + body - sizeof size, &size, sizeof size);
}

static void put_format(AudioHeader *header, const AudioDescription *description) {
    bool is_float = description->depth == DEPTH_FLOAT;
    uint32_t frame_bytes = (uint32_t)audio_frame_bytes(description);
    size_t body = begin_chunk(header, "fmt ");
    put_number(header, is_float ? CODING_FLOAT : CODING_PCM, 2);
    put_number(header, description->channels, 2);
    put_number(header, description->rate_hz, 4);
    put_number(header, description->rate_hz * frame_bytes, 4);
    put_number(header, frame_bytes, 2);
    put_number(header, 8 * depth_bytes(description->depth), 2);
    put_number(header, 0, is_float ? 2 : 0); /* cbSize */
    end_chunk(header, body, 0);
    if (is_float) {
        body = begin_chunk(header, "fact");
        put_number(header, (uint32_t)description->audio_length.frames, 4);
        end_chunk(header, body, 0);
    }
}

static void put_tag(AudioHeader *header, const char *name, const char *text) {
    if (text) {
        size_t body = begin_chunk(header, name), length = strlen(text);
        put(header, text, length);
        put_number(header, 0, 2 - length % 2);
        end_chunk(header, body, 0);
    }
}

static void put_tags(AudioHeader *header, const AudioDescription *description) {
    size_t body = begin_chunk(header, "LIST");
    put(header, "INFO", 4);
    put_tag(header, "INAM", description->title);
    put_tag(header, "IART", description->composer);
    put_tag(header, "ICMT", description->comment);
    end_chunk(header, body, 0);
}

static void put_loop(AudioHeader *header, const AudioDescription *description) {
    AudioLength length = description->audio_length;
    /* The period in nanoseconds, the root key, the count of loops, and its first and last frame. */
    const uint32_t fields[15] = {[2] = 1000000000 / description->rate_hz,
                                 [3] = MIDDLE_C_KEY,
                                 [7] = 1,
                                 [11] = (uint32_t)length.loop_start_frame,
                                 [12] = (uint32_t)length.loop_end_frame - 1};
    size_t body = begin_chunk(header, "smpl");
    put(header, fields, sizeof fields);
    end_chunk(header, body, 0);
}

bool audio_header_make(AudioHeader *header, const AudioFormat *format,
                       const AudioDescription *description) {
    (void)format;
    size_t sample_bytes = (size_t)audio_sample_bytes(description);
    *header = (AudioHeader){.padding_size = sample_bytes % 2};
    size_t file = begin_chunk(header, "RIFF");
    put(header, "WAVE", 4);
    put_format(header, description);
    if (description->title || description->composer || description->comment) {
        put_tags(header, description);
    }
    if (description->audio_length.loop_end_frame) {
        put_loop(header, description);
    }
    end_chunk(header, begin_chunk(header, "data"), sample_bytes);
    end_chunk(header, file, sample_bytes + header->padding_size);
    return true;
}
