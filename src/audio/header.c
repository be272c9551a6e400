/* libsndfile writes a whole file of silence through virtual I/O, of which the header and the
 * padding are kept. */
#include "audio/header.h"

#include <stdlib.h>
#include <string.h>

#include "audio/container.h"

enum {
    SILENCE_FRAMES = 16384,
    CHUNK_HEADER_BYTES = 8,
    AIFF_FIRST_CHUNK = 12
};

typedef struct HeaderCapture {
    VirtualFile file;
    AudioHeader *header;
    const uint8_t *silence;
    int64_t samples_end; /* 0 until the samples begin */
} HeaderCapture;

static bool keep(uint8_t *buffer, size_t capacity, int64_t offset, const uint8_t *bytes,
                 size_t size) {
    bool fits = offset >= 0 && (uint64_t)offset + size <= capacity;
    if (fits) {
        memcpy(buffer + offset, bytes, size);
    }
    return fits;
}

static bool receive(VirtualFile *file, const uint8_t *bytes, size_t size) {
    HeaderCapture *capture = (HeaderCapture *)file;
    AudioHeader *header = capture->header;
    if (bytes == capture->silence) {
        /* This drops the end of an earlier, longer header, which would count as audio. */
        file->length = capture->samples_end = file->position + (int64_t)size;
        return true;
    }
    if (capture->samples_end && file->position >= capture->samples_end) {
        int64_t offset = file->position - capture->samples_end;
        header->padding_size = (size_t)offset + size;
        return keep(header->padding, sizeof header->padding, offset, bytes, size);
    }
    if (!capture->samples_end) {
        file->length = file->position + (int64_t)size;
        header->size = (size_t)file->length;
    }
    return keep(header->bytes, sizeof header->bytes, file->position, bytes, size);
}

static bool write_silence(HeaderCapture *capture, const AudioFormat *format,
                          const AudioDescription *description) {
    SNDFILE *sndfile = container_open(&capture->file, format, description);
    if (!sndfile) {
        return false;
    }
    /* The header gets its tags here, even if no sample follows. */
    sf_command(sndfile, SFC_UPDATE_HEADER_NOW, NULL, 0);
    int64_t block_bytes = SILENCE_FRAMES * (int64_t)audio_frame_bytes(description);
    bool is_written = true;
    for (int64_t left = audio_sample_bytes(description); is_written && left > 0;
         left -= block_bytes) {
        int64_t size = left < block_bytes ? left : block_bytes;
        is_written = sf_write_raw(sndfile, capture->silence, size) == size;
    }
    return sf_close(sndfile) == 0 && is_written && !capture->file.has_failed;
}

static uint32_t get_big_endian(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static void put_big_endian(uint8_t *bytes, int64_t value) {
    for (int i = 3; i >= 0; i--, value >>= 8) {
        bytes[i] = (uint8_t)value;
    }
}

/* libsndfile counts the byte that pads an odd length as audio. */
static void correct_aiff_length(AudioHeader *header, const AudioDescription *description) {
    for (size_t at = AIFF_FIRST_CHUNK; at + CHUNK_HEADER_BYTES < header->size;) {
        uint8_t *chunk = header->bytes + at, *body = chunk + CHUNK_HEADER_BYTES;
        if (memcmp(chunk, "COMM", 4) == 0) {
            put_big_endian(body + 2, description->audio_length.frames);
        } else if (memcmp(chunk, "SSND", 4) == 0) {
            int64_t lead_bytes = header->bytes + header->size - body;
            put_big_endian(chunk + 4, lead_bytes + audio_sample_bytes(description));
            return;
        }
        size_t size = get_big_endian(chunk + 4);
        at += CHUNK_HEADER_BYTES + size + size % 2;
    }
}

bool audio_header_make(AudioHeader *header, const AudioFormat *format,
                       const AudioDescription *description) {
    if (format->container == CONTAINER_WAV && audio_exceeds_32_bit_size(description)) {
        format = audio_format_named("rf64");
    }
    header->size = header->padding_size = 0;
    uint8_t *silence = calloc(SILENCE_FRAMES, audio_frame_bytes(description));
    HeaderCapture capture = {.file.receive = receive, .header = header, .silence = silence};
    bool is_made = silence && write_silence(&capture, format, description);
    free(silence);
    if (is_made && format->container == CONTAINER_AIFF) {
        correct_aiff_length(header, description);
    }
    return is_made;
}
