/* Floats to the integers that a file stores. */
#include "dsp/simd/lanes.h"

static void quantize(int32_t *out, const float *samples, size_t count, uint32_t bits) {
    uint32_t highest = (1U << (bits - 1)) - 1;
    float scale = (float)(highest + 1);
    for (size_t i = 0; i < count; i += LANES) {
        /* A float cannot hold 2^31 - 1, so the top is saturated after the conversion. */
        Floats scaled = load(samples + i) * scale;
        Words is_over = (Words)(scaled >= (float)highest);
        Words rounded = nearest(bounded(scaled, -scale, 0x1.FFFFFEp30F));
        store_words((uint32_t *)out + i, (rounded & ~is_over) | (highest & is_over));
    }
}

typedef uint16_t PcmShorts __attribute__((vector_size(2 * LANES)));

LANE_FUNCTION PcmShorts to_shorts(const float *samples, bool is_big_endian) {
    Words rounded = nearest(bounded(load(samples) * 32768, -32768, 32767));
    PcmShorts shorts = __builtin_convertvector(rounded, PcmShorts);
    return is_big_endian ? shorts << 8 | shorts >> 8 : shorts;
}

static void store_16(uint8_t *bytes, const float *samples, size_t count, bool is_big_endian) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        PcmShorts shorts = to_shorts(samples + i, is_big_endian);
        memcpy(bytes + 2 * i, &shorts, sizeof shorts);
    }
    if (i < count) {
        PcmShorts rest = to_shorts(samples + i, is_big_endian);
        memcpy(bytes + 2 * i, &rest, 2 * (count - i));
    }
}

const PcmKernels KERNEL_TABLE(pcm_kernels) = {quantize, store_16};
