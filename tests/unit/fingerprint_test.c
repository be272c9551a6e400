#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/portable_math.h"
#include "base/random.h"
#include "snapshot/fingerprint.h"

enum {
    RATE_HZ = 44100,
    BAR_FRAMES = 2 * RATE_HZ + 1
};

static float bar[2 * BAR_FRAMES];

static bool measure(Fingerprint *fingerprint) {
    Arena *arena = arena_new();
    FingerprintMeter *meter = meter_new(arena, RATE_HZ);
    for (size_t at = 0; at < BAR_FRAMES; at += FINGERPRINT_BLOCK_FRAMES) {
        float block[2 * FINGERPRINT_BLOCK_FRAMES];
        size_t left = BAR_FRAMES - at;
        size_t frames = left < FINGERPRINT_BLOCK_FRAMES ? left : FINGERPRINT_BLOCK_FRAMES;
        memcpy(block, bar + 2 * at, 2 * frames * sizeof *bar);
        meter_add(meter, block, frames);
    }
    bool has_sound = meter_finish_bar(meter, BAR_FRAMES, fingerprint);
    arena_free(arena);
    return has_sound;
}

static void fill_with_sine(double hz, double left, double right) {
    for (size_t frame = 0; frame < BAR_FRAMES; frame++) {
        double sample = portable_cos_turns(hz * (double)frame / RATE_HZ);
        bar[2 * frame] = (float)(left * sample);
        bar[2 * frame + 1] = (float)(right * sample);
    }
}

/* Of the half-band filter, at a frequency in cycles a sample. Its upper half is 1 minus this. */
static double lower_gain(double cycles) {
    return 0.5 + (150 * portable_cos_turns(cycles) - 25 * portable_cos_turns(3 * cycles) +
                  3 * portable_cos_turns(5 * cycles)) /
                     256;
}

static void a_sine_has_the_levels_that_the_filters_predict(void **state) {
    (void)state;
    int count = (int)fingerprint_band_count(RATE_HZ);
    for (int octave = 0; octave < count; octave++) {
        double cycles = ldexp(0.72, octave - count), rms = 0.375 / sqrt(2);
        fill_with_sine(cycles * RATE_HZ, 0.5, 0.25);
        Fingerprint print;
        assert_true(measure(&print));
        /* 20 log10(amplitude / sqrt 2) */
        assert_int_equal(print.left, -90);
        assert_int_equal(print.right, -151);
        for (int band = count - 1; band >= 0; band--) {
            double gain = lower_gain(ldexp(cycles, count - 1 - band));
            double expected = fmax(band > 0 ? rms * (1 - gain) : rms, 1e-5);
            assert_true(fabs(print.bands[band] - 10 * portable_db_from_level(expected)) <= 2);
            assert_true(band == octave || print.bands[band] < print.bands[octave] - 100);
            rms *= gain;
        }
    }
}

static void the_lowest_band_is_bass_at_every_rate(void **state) {
    (void)state;
    for (uint32_t rate_hz = 8000; rate_hz <= 192000; rate_hz += 50) {
        assert_in_range(rate_hz >> fingerprint_band_count(rate_hz), 62, 125);
    }
}

static void the_hash_sees_one_bit_but_not_the_sign_of_zero(void **state) {
    (void)state;
    Fingerprint plain, changed;
    fill_with_sine(440, 0, 0);
    assert_false(measure(&plain));
    fill_with_sine(440, 0.5, 0);
    measure(&plain);
    fill_with_sine(440, 0.5, -0.0);
    measure(&changed);
    assert_int_equal(changed.hash, plain.hash);
    for (size_t frame = 0; frame < BAR_FRAMES; frame += (BAR_FRAMES - 1) / 9) {
        float sample = bar[2 * frame];
        bar[2 * frame] = nextafterf(sample, 1);
        measure(&changed);
        assert_int_not_equal(changed.hash, plain.hash);
        bar[2 * frame] = sample;
    }
}

static void the_loudest_samples_do_not_overflow(void **state) {
    (void)state;
    Fingerprint print;
    fill_with_sine(440, 1e30, 1e30);
    measure(&print);
    assert_int_equal(print.left, LEVEL_MAX);
}

/* Snapshots that users have committed hold these numbers, so the method may never change. */
static void the_numbers_of_version_1_stay(void **state) {
    (void)state;
    static const DeciDb BANDS[] = {-331, -312, -360, -385, -403, -404, -386, -358, -313};
    for (size_t i = 0; i < sizeof bar / sizeof *bar; i++) {
        bool is_rest = i > 30000 && i < 90000;
        bar[i] = is_rest ? 0 : (float)(random_at(1, i) % 4096) / 16384 - (float)(i % 802) / 4096;
    }
    Fingerprint print;
    measure(&print);
    assert_int_equal(print.hash, 0x1576988);
    assert_int_equal(print.left, -222);
    assert_memory_equal(print.bands, BANDS, sizeof BANDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sine_has_the_levels_that_the_filters_predict),
        cmocka_unit_test(the_lowest_band_is_bass_at_every_rate),
        cmocka_unit_test(the_hash_sees_one_bit_but_not_the_sign_of_zero),
        cmocka_unit_test(the_loudest_samples_do_not_overflow),
        cmocka_unit_test(the_numbers_of_version_1_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
