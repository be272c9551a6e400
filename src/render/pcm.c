#include "render/pcm.h"

#include <string.h>

#include "base/random.h"

/* Two uniform values, each a step wide, make triangular dither. */
static void add_dither(const Master *master, const Kernels *kernels, Frame first_frame,
                       const float *samples, size_t count, float *out) {
    float noise[PCM_MAX_SAMPLES];
    float half_step = 0.5F / (float)(1U << (8 * depth_bytes(master->depth) - 1));
    uint32_t first_index = (uint32_t)(first_frame * master->channels);
    kernels->wave->white(out, count, random_at(master->seed, 0), first_index);
    kernels->wave->white(noise, count, random_at(master->seed, 1), first_index);
    kernels->gain->combine(out, half_step, noise, half_step, count);
    kernels->gain->combine(out, 1, samples, 1, count);
}

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a word's first bytes are its lowest");

/* Inlined with a constant width, the copy is a store or two. */
static inline __attribute__((always_inline)) void
pack_words(const int32_t *words, size_t count, size_t width, ByteOrder order, uint8_t *bytes) {
    for (size_t i = 0; i < count; i++) {
        uint32_t word = (uint32_t)words[i];
        word = order == BYTES_BIG_ENDIAN ? __builtin_bswap32(word << (32 - 8 * width)) : word;
        memcpy(bytes + i * width, &word, width);
    }
}

void pcm_pack(const Master *master, const Kernels *kernels, ByteOrder order, Frame first_frame,
              const float *samples, size_t frames, uint8_t *bytes) {
    size_t count = frames * master->channels;
    uint32_t width = depth_bytes(master->depth);
    float dithered[PCM_MAX_SAMPLES];
    int32_t words[PCM_MAX_SAMPLES];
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
    if (width == 4) {
        pack_words(words, count, 4, order, bytes);
    } else if (width == 3) {
        pack_words(words, count, 3, order, bytes);
    } else {
        pack_words(words, count, 1, order, bytes);
    }
}
