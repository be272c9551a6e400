/* Samples to stored integers, on every instruction set. */
#include <stdlib.h>

#include "base/random.h"
#include "recording.h"
#include "render/pcm.h"

static int64_t stored(const uint8_t *bytes, uint32_t width, ByteOrder order) {
    int64_t value = 0;
    for (uint32_t i = 0; i < width; i++) {
        uint8_t byte = bytes[order == BYTES_BIG_ENDIAN ? i : width - 1 - i];
        value = value * 256 + (i == 0 && byte > 127 ? byte - 256 : byte);
    }
    return value;
}

static void assert_rounds_and_saturates(const float *samples, size_t count, Depth depth,
                                        ByteOrder order) {
    Master master = {.channels = 1, .depth = depth};
    uint32_t width = depth_bytes(depth);
    uint8_t *bytes = test_malloc(count * width);
    pcm_pack(&master, kernels_choose(), order, 0, samples, count, bytes);
    double scale = ldexp(1, 8 * (int)width - 1);
    for (size_t i = 0; i < count; i++) {
        double wanted = fmax(-scale, fmin(scale - 1, nearbyint(samples[i] * scale)));
        assert_int_equal(stored(bytes + i * width, width, order), (int64_t)wanted);
    }
    test_free(bytes);
}

TEST(every_depth_rounds_and_never_wraps) {
    float samples[BLOCK_FRAMES + MAX_LANES] = {
        1, -1, 1.1F, -1.1F, 1e20F, -1e20F, 0x1.FFFFFEp-1F, 0x1p-16F, 0x3p-16F, -0x1p-8F};
    for (uint64_t i = 10; i < BLOCK_FRAMES; i++) {
        samples[i] = (float)ldexp((double)(int64_t)random_at(1, i), -62 - (int)(i % 24));
    }
    const char *sets[] = {"baseline", "avx2", "avx512"};
    for (size_t set = 0; set < ARRAY_COUNT(sets); set++) {
        setenv("SCOREC_CPU", sets[set], 1);
        for (Depth depth = DEPTH_8; depth <= DEPTH_32; depth++) {
            assert_rounds_and_saturates(samples, BLOCK_FRAMES, depth, BYTES_BIG_ENDIAN);
            assert_rounds_and_saturates(samples, 1003, depth, BYTES_LITTLE_ENDIAN);
        }
    }
}

TEST(dither_makes_the_error_independent_of_the_signal) {
    Master master = {.channels = 1, .depth = DEPTH_8, .dither = true};
    for (int quarter = 0; quarter < 4; quarter++) {
        float samples[BLOCK_FRAMES + MAX_LANES];
        uint8_t bytes[BLOCK_FRAMES], part[10];
        kernels_choose()->gain->fill(samples, BLOCK_FRAMES, (float)quarter / 4 / 128);
        double mean = 0, variance = 0;
        for (Frame block = 99; block >= 0; block--) {
            pcm_pack(&master, kernels_choose(), BYTES_BIG_ENDIAN, block * BLOCK_FRAMES, samples,
                     BLOCK_FRAMES, bytes);
            for (size_t i = 0; i < BLOCK_FRAMES; i++) {
                double error = (double)stored(bytes + i, 1, BYTES_BIG_ENDIAN) - quarter / 4.0;
                mean += error / (100 * BLOCK_FRAMES);
                variance += error * error / (100 * BLOCK_FRAMES);
            }
        }
        assert_near(mean, 0, 0.01, "mean");
        assert_near(variance, 0.25, 0.01, "variance");
        pcm_pack(&master, kernels_choose(), BYTES_BIG_ENDIAN, 77, samples, sizeof part, part);
        assert_memory_equal(part, bytes + 77, sizeof part);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_depth_rounds_and_never_wraps),
        cmocka_unit_test(dither_makes_the_error_independent_of_the_signal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
