#include "render/storage.h"

#include <string.h>

#include "base/random.h"

enum {
    MOST_SAMPLES = BLOCK_FRAMES * MASTER_MAX_CHANNELS + MAX_LANES
};

/* Two uniform values, each a step wide, make triangular dither. */
static void add_dither(const Master *master, const Kernels *kernels, Frame first_frame,
                       const float *samples, size_t count, float *out) {
    float noise[MOST_SAMPLES];
    float half_step = 0.5F / (float)(1U << (8 * depth_bytes(master->depth) - 1));
    uint32_t first_index = (uint32_t)(first_frame * master->channels);
    kernels->wave->white(out, count, random_at(master->seed, 0), first_index);
    kernels->wave->white(noise, count, random_at(master->seed, 1), first_index);
    kernels->gain->combine(out, half_step, noise, half_step, count);
    kernels->gain->combine(out, 1, samples, 1, count);
}

static inline void pack_words(const int32_t *words, size_t count, size_t width, ByteOrder order,
                              uint8_t *bytes) {
    for (size_t byte = 0; byte < width; byte++) {
        size_t shift = 8 * (order == BYTES_BIG_ENDIAN ? width - 1 - byte : byte);
        for (size_t i = 0; i < count; i++) {
            bytes[i * width + byte] = (uint8_t)((uint32_t)words[i] >> shift);
        }
    }
}

void storage_pack(const Master *master, const Kernels *kernels, ByteOrder order, Frame first_frame,
                  const float *samples, size_t frames, uint8_t *bytes) {
    size_t count = frames * master->channels;
    uint32_t width = depth_bytes(master->depth);
    float dithered[MOST_SAMPLES];
    int32_t words[MOST_SAMPLES];
    if (master->dither && master->depth != DEPTH_FLOAT) {
        add_dither(master, kernels, first_frame, samples, count, dithered);
        samples = dithered;
    }
    if (master->depth == DEPTH_16) {
        kernels->pcm->store_16(bytes, samples, count, order == BYTES_BIG_ENDIAN);
        return;
    }
    if (master->depth == DEPTH_FLOAT) {
        memcpy(words, samples, count * sizeof(float));
    } else {
        kernels->pcm->quantize(words, samples, count, 8 * width);
    }
    pack_words(words, count, width, order, bytes);
}
