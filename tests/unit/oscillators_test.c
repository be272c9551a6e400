/* Each oscillator against its formula or its spectrum. */
#include <stdio.h>

#include "base/random.h"
#include "recording.h"

static double cycle(double turns) {
    return turns - floor(turns);
}

static double worst_alias_db(Recording recording, double hz) {
    Spectrum spectrum = spectrum_of(recording, 0.01);
    return decibels(spectrum_strongest_between_harmonics(spectrum, hz, 0, 20000) /
                    spectrum_amplitude(spectrum, hz));
}

TEST(sine_is_the_formula_and_never_overloads) {
    Recording sine = record(BARE "a4:3s");
    assert_int_equal(sine.frames, 132300);
    ASSERT_FOLLOWS(sine, 3e-7, sin(TAU * 440 * t));
    assert_true(peak_between(record(BARE "0.1hz:6s"), 0, 6) == 1);
}

TEST(phase_is_exact_after_ten_minutes) {
    Take last_second = {.from = "599s"};
    ASSERT_FOLLOWS(record_take(BARE "440hz:600s", last_second), 3e-7, sin(TAU * 440 * t));
}

TEST(raw_shapes_are_their_formulas) {
    /* At 441 Hz frames fall exactly on the jumps. */
#define P (fmod(round(t * RATE), 100) / 100)
    ASSERT_FOLLOWS(record(BARE "wave saw(raw) 441hz:1s"), 1e-6, 2 * P - 1);
    ASSERT_FOLLOWS(record(BARE "wave square(raw) 441hz:1s"), 0, P < 0.5 ? -1 : 1);
    ASSERT_FOLLOWS(record(BARE "wave pulse(raw) 441hz:1s"), 0, P < 0.75 ? -1 : 1);
    ASSERT_FOLLOWS(record(BARE "wave triangle(raw) 441hz:1s"), 1e-6, 1 - 4 * fabs(P - 0.5));
    ASSERT_FOLLOWS(record(BARE "wave table(0, 1, raw) 441hz:1s"), 1e-6, 1 - 2 * fabs(P - 0.5));
    ASSERT_FOLLOWS(record(BARE "wave sine2 441hz:1s"), 1e-6, pow(sin(TAU * P), 2));
}

TEST(arguments_and_arithmetic) {
    double w = TAU * 220;
    ASSERT_FOLLOWS(record(BARE "wave sine(ratio -1.5, phase 25%%) a3"), 1e-6, cos(-1.5 * w * t));
    ASSERT_FOLLOWS(record(BARE "wave sine(detune 7ct) a3"), 1e-6, sin(w * exp2(7 / 1200.0) * t));
    ASSERT_FOLLOWS(record(BARE "wave sine(decay 200ms) a3:1s"), 1e-6,
                   sin(w * t) * pow(1000, -t / 0.2));
    ASSERT_FOLLOWS(record(BARE "wave 0.25 - (1 + sine) * (2 - 3 * sine(freq 30hz)) * -0.5 a3"),
                   3e-6, 0.25 + (1 + sin(w * t)) * (2 - 3 * sin(TAU * 30 * t)) * 0.5);
    ASSERT_FOLLOWS(record(BARE "wave harmonics(1, 0, -0.25) a3"), 1e-6,
                   sin(w * t) - sin(3 * w * t) / 4);
    ASSERT_FOLLOWS(record(BARE "wave sine(fm 1 + 2 * sine(ratio 3, fm sine)) a3"), 3e-6,
                   sin(w * t + 1 + 2 * sin(3 * w * t + sin(w * t))));
}

TEST(fm_sidebands_are_bessel_functions) {
    Spectrum spectrum = spectrum_of(record(BARE "wave sine(fm 3 * sine(freq 100hz)) 5khz"), 0);
    for (int k = -6; k <= 6; k++) {
        assert_near(spectrum_amplitude(spectrum, 5000 + 100 * k), fabs(jn(k, 3)), 1e-5, "sideband");
    }
}

TEST(aliases_are_120_db_down) {
    const char *waves[] = {"saw",
                           "square",
                           "triangle",
                           "pulse",
                           "pulse(width 1%)",
                           "saw(ratio -1)",
                           "triangle(ratio -1)",
                           "table(0, 1, 0.5, -1)",
                           "table(0, 1, 0.5, ratio -1)",
                           "harmonics(1, 1, 1, 1, 1, 1, 1, 1)"};
    const double pitches[] = {65.41, 261.63, 1046.5, 2793.83, 3520.1, 4186.01};
    for (size_t w = 0; w < ARRAY_COUNT(waves); w++) {
        for (size_t p = 0; p < ARRAY_COUNT(pitches); p++) {
            Recording recording = record(BARE "wave %s %.2fhz", waves[w], pitches[p]);
            double alias = worst_alias_db(recording, pitches[p]);
            if (alias > -120) {
                fail_msg("%s aliases at %.1f dB", recording.score, alias);
            }
        }
    }
    assert_true(worst_alias_db(record(BARE "wave saw(raw) c8"), 4186.01) > -20);
}

TEST(low_rates_do_not_alias_either) {
    Recording recording = record("master { rate 22050 } wave saw 1046.5hz:1s");
    assert_true(worst_alias_db(recording, 1046.5) < -120);
}

TEST(harmonics_are_flat_to_18_khz) {
    Spectrum saw = spectrum_of(record(BARE "wave saw 500hz"), 0);
    Spectrum pulse = spectrum_of(record(BARE "wave pulse(width 13%%) 500hz"), 0);
    Spectrum triangle = spectrum_of(record(BARE "wave triangle 500hz"), 0);
    for (int k = 1; k <= 36; k++) {
        assert_near(decibels(spectrum_amplitude(saw, 500 * k) * M_PI * k / 2), 0, 0.01, "saw");
        double wanted = 4 / (M_PI * k) * fabs(sin(M_PI * k * 0.13));
        assert_near(decibels(spectrum_amplitude(pulse, 500 * k) / wanted), 0, 0.01, "pulse");
        assert_near(spectrum_amplitude(triangle, 500 * k) * k * k, k % 2 * 8 / (M_PI * M_PI), 1e-3,
                    "triangle");
    }
    assert_true(pulse.amplitudes[0] < 1e-6);
}

TEST(band_limiting_keeps_the_shape_and_adds_no_delay) {
    Recording saw = record(BARE "wave saw(ratio -1) 10.01hz:1s");
    ASSERT_FOLLOWS(saw, fabs(cycle(10.01 * t) - 0.5) < 0.49 ? 1e-6 : 1.1, 1 - 2 * cycle(10.01 * t));
    assert_near(saw.samples[0], 0, 1e-6, "the middle of the jump");
}

/* A BLEP on the wrong side of a frame would leave a spike as high as the jump. */
TEST(steady_and_moving_pitches_place_their_edges_alike) {
    const char *shapes[] = {"saw", "square", "pulse", "triangle"};
    for (uint64_t i = 0; i < 120; i++) {
        uint64_t chance = random_at(11, i);
        /* Every other pitch puts frames exactly on its jumps. */
        double hz = i % 2 ? 20 * exp2((double)(chance % 9999) / 1000)
                          : RATE / exp2((double)(2 + chance % 9));
        char note[200];
        snprintf(note, sizeof note, "wave %s(ratio %d, phase %d%%) r:%dms %.8fhz:120ms",
                 shapes[chance / 16 % 4], chance & 1024 ? -1 : 1, (int)(chance >> 12 & 3) * 25,
                 (int)(1 + (chance >> 20) % 60), hz);
        Recording moving = record(BARE "vibrato 0.000001ct 5hz %s", note);
        ASSERT_FOLLOWS(record(BARE "%s", note), 1e-3, moving.samples[frame]);
    }
}

TEST(glides_do_not_alias) {
    /* In the window a partial moves by 6 %, and all that lies below the first is an alias. */
    const char *waves[] = {"saw", "square", "triangle", "pulse"};
    for (size_t w = 0; w < ARRAY_COUNT(waves); w++) {
        Spectrum spectrum = spectrum_of(record(BARE "wave %s 3000hz->3500hz:1s", waves[w]), 0.3);
        double fundamental = spectrum_power_db(spectrum, 3000, 3500);
        assert_true(spectrum_power_db(spectrum, 50, 3000) < fundamental - 120);
        assert_true(spectrum_power_db(spectrum, 3500, 6000) < fundamental - 120);
    }
}

TEST(half_the_rate_is_silent) {
    ASSERT_FOLLOWS(record(BARE "wave saw + white + 1 22050hz"), 0, 0);
    ASSERT_FOLLOWS(record(BARE "wave sine(ratio 3) + sine 8khz"), 1e-6, sin(TAU * 8000 * t));
    ASSERT_FOLLOWS(record(BARE "22040hz"), 1e-6, sin(TAU * 22040 * t));
    ASSERT_FOLLOWS(record(BARE "wave sine2 12khz"), 0, 0.5);
    Recording rising = record(BARE "15khz->30khz:1s");
    assert_true(peak_between(rising, 0.5, 0.54) > 0.99 && peak_between(rising, 0.557, 1) == 0);
    assert_true(spectrum_power_db(spectrum_of(rising, 0.37), 0, 15000) < -80);
}

TEST(held_noise_changes_once_a_cycle) {
    Recording noise = record(BARE "wave noise(raw) 441hz:2s");
    Recording binary = record(BARE "wave binary(raw) 441hz:2s");
    for (size_t i = 1; i < noise.frames; i++) {
        assert_int_equal(noise.samples[i] != noise.samples[i - 1], i % 100 == 0);
        assert_true(binary.samples[i] == (noise.samples[i] < 0 ? -1 : 1));
    }
    assert_near(rms_between(noise, 0, 2), sqrt(1 / 3.0), 0.03, "uniform");
    Recording smooth = record(BARE "wave noise 441hz:2s");
    for (size_t i = 50; i < noise.frames; i += 100) {
        assert_true(smooth.samples[i] == noise.samples[i]);
    }
    assert_true(
        spectrum_power_db(spectrum_of(record(BARE "wave noise 1000.3hz"), 0), 21900, 22050) <
        spectrum_power_db(spectrum_of(record(BARE "wave noise(raw) 1000.3hz"), 0), 21900, 22050) -
            15);
    assert_near(rms_between(record(BARE "wave noise(freq 44100hz) a4"), 0, 0.5), sqrt(1 / 3.0),
                0.02, "fast");
}

static double octave_db(Recording recording, double low_hz) {
    double power = 0;
    for (int i = 0; i < 40; i++) {
        power +=
            pow(10, spectrum_power_db(spectrum_of(recording, i * 0.2), low_hz, 2 * low_hz) / 10);
    }
    return 10 * log10(power / 40);
}

TEST(white_is_flat_and_pink_falls_3_db_an_octave) {
    Recording white = record(BARE "wave white a4:9s"), pink = record(BARE "wave pink a4:9s");
    assert_near(rms_between(white, 0, 9), sqrt(1 / 3.0), 0.003, "white");
    assert_near(rms_between(pink, 0, 9), 0.2, 0.03, "pink");
    const double octaves[] = {150, 1200, 9600};
    for (size_t i = 0; i < ARRAY_COUNT(octaves); i++) {
        double flat = 10 * log10(2.0 / 3 * octaves[i] / (RATE / 2.0));
        assert_near(octave_db(white, octaves[i]), flat, 0.5, "white octave");
        assert_near(octave_db(pink, octaves[i]), octave_db(pink, 2400), 0.5, "pink octave");
    }
}

TEST(noise_depends_on_the_seed_and_its_own_note_alone) {
    const char *alone = "voice b { wave white + noise r c }";
    Recording solo = record_take("voice a { wave white d e } voice b { wave white + noise r c }",
                                 (Take){.solo = "b"});
    assert_same(solo, record_take(alone, (Take){0}));
    assert_true(solo.samples[30000] != record_take(alone, (Take){.seed = "1"}).samples[30000]);
    assert_true(rms_between(record("wave white - white c"), 0, 0.5) > 0.1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sine_is_the_formula_and_never_overloads),
        cmocka_unit_test(phase_is_exact_after_ten_minutes),
        cmocka_unit_test(raw_shapes_are_their_formulas),
        cmocka_unit_test(arguments_and_arithmetic),
        cmocka_unit_test(fm_sidebands_are_bessel_functions),
        cmocka_unit_test(aliases_are_120_db_down),
        cmocka_unit_test(low_rates_do_not_alias_either),
        cmocka_unit_test(harmonics_are_flat_to_18_khz),
        cmocka_unit_test(band_limiting_keeps_the_shape_and_adds_no_delay),
        cmocka_unit_test(steady_and_moving_pitches_place_their_edges_alike),
        cmocka_unit_test(glides_do_not_alias),
        cmocka_unit_test(half_the_rate_is_silent),
        cmocka_unit_test(held_noise_changes_once_a_cycle),
        cmocka_unit_test(white_is_flat_and_pink_falls_3_db_an_octave),
        cmocka_unit_test(noise_depends_on_the_seed_and_its_own_note_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
