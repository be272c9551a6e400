/* libsndfile writes a whole file of silence through virtual I/O, of which the header and the
 * padding are kept. */
#include "audio/header.h"

#include <stdlib.h>
#include <string.h>

#include "audio/container.h"
#include "base/bytes.h"

enum {
    SILENCE_FRAMES = 16384,
    CHUNK_HEADER_BYTES = 8,
    FIRST_CHUNK = 12, /* of an AIFF or WAV file */
    WAV_PCM_FORMAT_BYTES = 16,
    WAV_CBSIZE_BYTES = 2,
    AU_FIXED_BYTES = 24,
    AU_ANNOTATION_BYTES = 8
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
    return keep(header->bytes, sizeof header->bytes - AU_ANNOTATION_BYTES, file->position, bytes,
                size);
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

/* libsndfile counts the byte that pads an odd length as audio. */
static void correct_aiff_length(AudioHeader *header, const AudioDescription *description) {
    for (size_t at = FIRST_CHUNK; at + CHUNK_HEADER_BYTES < header->size;) {
        uint8_t *chunk = header->bytes + at, *body = chunk + CHUNK_HEADER_BYTES;
        if (memcmp(chunk, "COMM", 4) == 0) {
            bytes_put_big(body + 2, 4, (uint32_t)description->audio_length.frames);
        } else if (memcmp(chunk, "SSND", 4) == 0) {
            int64_t lead_bytes = header->bytes + header->size - body;
            bytes_put_big(chunk + 4, 4, (uint32_t)(lead_bytes + audio_sample_bytes(description)));
            return;
        }
        size_t size = bytes_get_big(chunk + 4, 4);
        at += CHUNK_HEADER_BYTES + size + size % 2;
    }
}

static void insert_zeros(AudioHeader *header, size_t at, size_t count) {
    memmove(header->bytes + at + count, header->bytes + at, header->size - at);
    memset(header->bytes + at, 0, count);
    header->size += count;
}

/* The `fmt ` chunk of any coding but PCM must end with a cbSize field, which libsndfile leaves out
 * for floats. Its room comes out of the PAD chunk if there is one, so the samples stay aligned. */
static void add_wav_cbsize(AudioHeader *header) {
    uint8_t *bytes = header->bytes, *format = bytes + FIRST_CHUNK;
    if (memcmp(format, "fmt ", 4) != 0 || bytes_get_little(format + 4, 4) != WAV_PCM_FORMAT_BYTES) {
        return;
    }
    insert_zeros(header, FIRST_CHUNK + CHUNK_HEADER_BYTES + WAV_PCM_FORMAT_BYTES, WAV_CBSIZE_BYTES);
    bytes_put_little(format + 4, 4, WAV_PCM_FORMAT_BYTES + WAV_CBSIZE_BYTES);
    for (size_t at = FIRST_CHUNK; at + CHUNK_HEADER_BYTES < header->size;) {
        uint32_t size = bytes_get_little(bytes + at + 4, 4);
        uint8_t *body = bytes + at + CHUNK_HEADER_BYTES;
        if (memcmp(bytes + at, "PAD ", 4) == 0 && size >= WAV_CBSIZE_BYTES) {
            bytes_put_little(bytes + at + 4, 4, size - WAV_CBSIZE_BYTES);
            header->size -= WAV_CBSIZE_BYTES;
            memmove(body, body + WAV_CBSIZE_BYTES, header->size - at - CHUNK_HEADER_BYTES);
            return;
        }
        at += CHUNK_HEADER_BYTES + size + size % 2;
    }
    bytes_put_little(bytes + 4, 4, bytes_get_little(bytes + 4, 4) + WAV_CBSIZE_BYTES);
}

/* The format requires an annotation field, even an empty one, and libsndfile writes none. */
static void add_au_annotation(AudioHeader *header) {
    if (header->size == AU_FIXED_BYTES) {
        insert_zeros(header, AU_FIXED_BYTES, AU_ANNOTATION_BYTES);
        bytes_put_big(header->bytes + 4, 4, AU_FIXED_BYTES + AU_ANNOTATION_BYTES);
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
    } else if (is_made && format->container == CONTAINER_WAV && description->depth == DEPTH_FLOAT) {
        add_wav_cbsize(header);
    } else if (is_made && format->container == CONTAINER_AU) {
        add_au_annotation(header);
    }
    return is_made;
}
