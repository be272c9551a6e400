#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/portable_math.h"
#include "base/random.h"
#include "regress/fingerprint.h"

enum {
    RATE_HZ = 44100,
    BAR_FRAMES = 2 * RATE_HZ + 1
};

static float bar[2 * BAR_FRAMES];

static bool measure(Fingerprint *fingerprint) {
    Arena *arena = arena_new();
    Meter *meter = meter_new(arena, RATE_HZ);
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

static void a_sine_falls_in_its_own_octave(void **state) {
    (void)state;
    int count = (int)fingerprint_band_count(RATE_HZ);
    for (int band = 0; band < count; band++) {
        fill_with_sine(ldexp(0.72 * RATE_HZ, band - count), 0.5, 0.25);
        Fingerprint print;
        assert_true(measure(&print));
        /* 20 log10(amplitude / sqrt 2); the mean of the channels is at -11.5 dB. */
        assert_int_equal(print.left, -90);
        assert_int_equal(print.right, -151);
        assert_true(print.bands[band] <= -110 && print.bands[band] >= -130);
        for (int other = 0; other < count; other++) {
            assert_true(other == band || print.bands[other] <= print.bands[band] - 120);
            assert_true(other < band + 3 || print.bands[other] <= print.bands[band] - 700);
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
    static const Level BANDS[] = {-331, -312, -360, -385, -403, -404, -386, -358, -313};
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
        cmocka_unit_test(a_sine_falls_in_its_own_octave),
        cmocka_unit_test(the_lowest_band_is_bass_at_every_rate),
        cmocka_unit_test(the_hash_sees_one_bit_but_not_the_sign_of_zero),
        cmocka_unit_test(the_loudest_samples_do_not_overflow),
        cmocka_unit_test(the_numbers_of_version_1_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
