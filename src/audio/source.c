#include "audio/source.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK_SAMPLES = 2048
};

static float clamp_to_full_scale(float sample) {
    return isnan(sample) ? 0 : sample < -1 ? -1 : sample > 1 ? 1 : sample;
}

static uint32_t stored_bits(float sample, Depth depth) {
    if (depth == DEPTH_FLOAT) {
        uint32_t bits;
        memcpy(&bits, &sample, sizeof bits);
        return bits;
    }
    int64_t full_scale = ((int64_t)1 << 8 * depth_bytes(depth)) / 2;
    int64_t value = llrint((double)clamp_to_full_scale(sample) * (double)full_scale);
    return (uint32_t)(value < full_scale ? value : full_scale - 1);
}

static void store(const float *samples, size_t count, Depth depth, ByteOrder order,
                  uint8_t *bytes) {
    uint32_t width = depth_bytes(depth);
    for (size_t i = 0; i < count; i++, bytes += width) {
        uint32_t bits = stored_bits(samples[i], depth);
        for (uint32_t byte = 0; byte < width; byte++, bits >>= 8) {
            bytes[order == BYTES_BIG_ENDIAN ? width - 1 - byte : byte] = (uint8_t)bits;
        }
    }
}

bool audio_source_read_stored(AudioSource source, const AudioDescription *description,
                              ByteOrder order, uint8_t *bytes, size_t frames) {
    if (source.read_stored) {
        return source.read_stored(source.context, order, bytes, frames) == frames;
    }
    size_t block_frames = BLOCK_SAMPLES / description->channels;
    for (size_t done = 0; done < frames; done += block_frames) {
        float samples[BLOCK_SAMPLES];
        size_t count = frames - done < block_frames ? frames - done : block_frames;
        if (source.read(source.context, samples, count) != count) {
            return false;
        }
        store(samples, count * description->channels, description->depth, order,
              bytes + done * audio_frame_bytes(description));
    }
    return true;
}

bool audio_source_read_clamped(AudioSource source, const AudioDescription *description,
                               float *samples, size_t frames) {
    if (source.read(source.context, samples, frames) != frames) {
        return false;
    }
    for (size_t i = 0; i < frames * description->channels; i++) {
        samples[i] = clamp_to_full_scale(samples[i]);
    }
    return true;
}
