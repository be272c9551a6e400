#include "audio/mp3.h"

#include "base/bytes.h"

#include <mpg123.h>
#include <stdlib.h>
#include <string.h>

enum {
    ID3_HEADER_BYTES = 10,
    RIFF_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
    WAV_CODING_MP3 = 0x55,
    DECODED_SAMPLES = 1024
};

struct Mp3Decoder {
    mpg123_handle *handle;
};

static bool read_at(const LoadedFile *file, off_t offset, uint8_t *bytes, size_t size) {
    return loader_read(file, (uint64_t)offset, bytes, size) == 0;
}

static ssize_t read_cursor(void *cursor, void *bytes, size_t size) {
    return (ssize_t)file_cursor_read(cursor, bytes, size);
}

static off_t seek_cursor(void *cursor, off_t offset, int whence) {
    return file_cursor_seek(cursor, offset, whence);
}

/* The sync bits, and no reserved version, layer, bit rate or sample rate. */
static bool is_frame_header(const uint8_t *bytes) {
    return bytes[0] == 0xFF && (bytes[1] & 0xE0) == 0xE0 && (bytes[1] & 0x18) != 0x08 &&
           (bytes[1] & 0x06) != 0 && (bytes[2] & 0xF0) != 0xF0 && (bytes[2] & 0x0C) != 0x0C;
}

static bool wav_holds_mp3(const LoadedFile *file, off_t offset) {
    uint8_t chunk[CHUNK_HEADER_BYTES + 2];
    while (read_at(file, offset, chunk, sizeof chunk)) {
        if (memcmp(chunk, "fmt ", 4) == 0) {
            return chunk[CHUNK_HEADER_BYTES] == WAV_CODING_MP3 &&
                   chunk[CHUNK_HEADER_BYTES + 1] == 0;
        }
        off_t size = bytes_get_little(chunk + 4, 4);
        offset += CHUNK_HEADER_BYTES + size + size % 2;
    }
    return false;
}

bool mp3_is_file(const LoadedFile *file) {
    uint8_t start[RIFF_HEADER_BYTES];
    for (off_t offset = 0; read_at(file, offset, start, sizeof start);) {
        if (memcmp(start, "RIFF", 4) == 0 && memcmp(start + 8, "WAVE", 4) == 0) {
            return wav_holds_mp3(file, offset + RIFF_HEADER_BYTES);
        }
        if (memcmp(start, "ID3", 3) != 0) {
            return is_frame_header(start);
        }
        offset += ID3_HEADER_BYTES + ((start[6] & 0x7F) << 21 | (start[7] & 0x7F) << 14 |
                                      (start[8] & 0x7F) << 7 | (start[9] & 0x7F));
    }
    return false;
}

Mp3Decoder *mp3_open(FileCursor *cursor, uint32_t *rate_hz, uint32_t *channels) {
    Mp3Decoder *decoder = malloc(sizeof *decoder);
    if (!decoder) {
        return NULL;
    }
    mpg123_handle *handle = mpg123_new(NULL, NULL);
    *decoder = (Mp3Decoder){handle};
    const long flags = MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS | MPG123_NO_FRANKENSTEIN;
    long rate;
    int channel_count, encoding;
    if (!handle || mpg123_param(handle, MPG123_FLAGS, flags, 0) != MPG123_OK ||
        mpg123_replace_reader_handle(handle, read_cursor, seek_cursor, NULL) != MPG123_OK ||
        mpg123_open_handle(handle, cursor) != MPG123_OK ||
        mpg123_getformat(handle, &rate, &channel_count, &encoding) != MPG123_OK ||
        encoding != MPG123_ENC_FLOAT_32) {
        mp3_close(decoder);
        return NULL;
    }
    *rate_hz = (uint32_t)rate;
    *channels = (uint32_t)channel_count;
    return decoder;
}

/* Without the tag that also gives the encoder's delay, the length is only an estimate. */
int64_t mp3_stated_frames(Mp3Decoder *decoder) {
    long delay = -1;
    mpg123_getstate(decoder->handle, MPG123_ENC_DELAY, &delay, NULL);
    return delay >= 0 ? mpg123_length(decoder->handle) : 0;
}

size_t mp3_read(Mp3Decoder *decoder, double *samples, size_t count) {
    size_t done = 0;
    for (int result = MPG123_OK; result == MPG123_OK && done < count;) {
        float decoded[DECODED_SAMPLES];
        size_t wanted = count - done < DECODED_SAMPLES ? count - done : DECODED_SAMPLES, size = 0;
        result = mpg123_read(decoder->handle, decoded, wanted * sizeof *decoded, &size);
        for (size_t i = 0; i < size / sizeof *decoded; i++) {
            samples[done++] = decoded[i];
        }
    }
    return done;
}

void mp3_close(Mp3Decoder *decoder) {
    if (decoder) {
        mpg123_delete(decoder->handle);
        free(decoder);
    }
}
