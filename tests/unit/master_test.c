/* The effects, the peak modes and loops, against their mathematics. */
#include <string.h>

#include "recording.h"

/* One frame of full scale. */
#define IMPULSE "volume 1 declick 0s wave 1 a4:0.02ms "

TEST(the_reverb_decays_on_time_and_rings_out) {
    const double decays[] = {0.3, 2, 6};
    const int rates[] = {96000, 44100, 8000};
    for (size_t i = 0; i < ARRAY_COUNT(decays); i++) {
        double decay = decays[i];
        Recording tail =
            record("master { rate %d reverb(decay %gs, damping 0%%) } reverb 1 wave white a4:10ms",
                   rates[i], decay);
        double early = rms_between(tail, 0.3 * decay, 0.5 * decay);
        assert_near(decibels(early / rms_between(tail, 0.8 * decay, decay)), 30, 1, tail.score);
        double end = (double)tail.frames / rates[i];
        assert_near(end, 1.5 * decay, 0.12, "length");
        assert_true(decibels(peak_between(tail, end - 0.01, end) / peak_between(tail, 0, end)) <
                    -90);
    }
}

TEST(a_long_fall_shortens_the_reverbs_tail) {
    const char *endings[] = {"release 500ms", "release 1s", "release 2s", "release 9s",
                             "decay 1s sustain 0"};
    for (size_t i = 0; i < ARRAY_COUNT(endings); i++) {
        Recording tail = record(
            "master { rate 8000 reverb(decay 1s, damping 0%%) } reverb 1 wave white %s a4:1s",
            endings[i]);
        double end = (double)tail.frames / 8000;
        double last_db = decibels(rms_between(tail, end - 0.02, end) / rms_between(tail, 0, 0.2));
        assert_near(last_db, -115, 25, tail.score);
    }
}

static double loss_db(Recording mono, double low_hz, double high_hz) {
    return spectrum_power_db(spectrum_of(mono, 0.2), low_hz, high_hz) -
           spectrum_power_db(spectrum_of(mono, 0.7), low_hz, high_hz);
}

TEST(damping_shortens_only_the_highs) {
    Recording tail = channel_of(record("reverb 1 " IMPULSE), 0);
    assert_near(loss_db(tail, 100, 700), 15, 1.5, "lows");
    assert_near(loss_db(tail, 7500, 8500), 15 / 0.55, 2, "8 kHz");
}

TEST(the_reverb_is_dense_wide_and_even) {
    Recording tail = record("master { reverb(decay 2s, damping 0%%) } reverb 1 " IMPULSE);
    Recording left = channel_of(tail, 0), right = channel_of(tail, 1);
    /* In Gaussian noise 32 % of the samples lie beyond one standard deviation. */
    double rms = rms_between(left, 0.2, 0.22), beyond = 0, product = 0;
    for (size_t i = 8820; i < 9702; i++) {
        beyond += fabsf(left.samples[i]) > rms;
    }
    assert_near(beyond / 882, 0.32, 0.04, "echo density");
    for (size_t i = 1; i < tail.frames; i++) {
        product += (double)left.samples[i] * right.samples[i];
    }
    double seconds = (double)tail.frames / RATE;
    double energy = pow(rms_between(left, 0.001, seconds), 2) * (double)tail.frames;
    assert_near(energy, 0.5, 0.05, "energy of a side");
    assert_near(product / energy, 0, 0.1, "correlation");
    /* Among this many bins of noise, the highest is some 10 dB above the mean. */
    Spectrum late = spectrum_of(left, 1.5);
    double mean_db = spectrum_power_db(late, 0, RATE / 2.0) - 10 * log10(SPECTRUM_BINS);
    for (size_t i = 0; i < SPECTRUM_BINS; i++) {
        assert_true(decibels(late.amplitudes[i]) < mean_db + 13);
    }
}

TEST(the_reverb_does_not_repeat_itself) {
    Recording tail =
        record("master { rate 8000 channels 1 reverb(damping 0%%) } reverb 1 wave white a4:1ms");
    float level[6000];
    for (size_t i = 0; i < ARRAY_COUNT(level); i++) {
        level[i] = tail.samples[4000 + i] * (float)pow(1000, (double)i / 16000);
    }
    double energy = 0;
    for (size_t lag = 0; lag < 1200; lag += lag ? 1 : 100) {
        double product = 0;
        for (size_t i = 0; i < 4800; i++) {
            product += (double)level[i] * level[i + lag];
        }
        energy = lag ? energy : product;
        assert_near(product / energy, lag ? 0 : 1, 0.15, "autocorrelation");
    }
}

TEST(the_echo_repeats_until_90_db_down) {
    const int delays_ms[] = {10, 250};
    for (size_t i = 0; i < ARRAY_COUNT(delays_ms); i++) {
        size_t delay = (size_t)delays_ms[i] * RATE / 1000;
        Recording echoes =
            record("master { echo(time %dms, feedback 50%%) } echo 0.25 " IMPULSE, delays_ms[i]);
        assert_int_equal(echoes.frames, 1 + 15 * delay);
        ASSERT_FOLLOWS(echoes, 0,
                       frame == 0      ? 1
                       : frame % delay ? 0
                                       : 0.5 * pow(0.5, (double)frame / (double)delay));
    }
    ASSERT_FOLLOWS(channel_of(record("echo 1 pan -1 c"), 1), 0, 0);
}

#define COMPRESSED                                                                                 \
    "master { compressor(threshold -20db, ratio 4, attack 10ms, release 100ms) } declick 0s "

TEST(the_compressor_follows_its_curve) {
    for (int level = -30; level <= 10; level += 10) {
        Recording tone = record(COMPRESSED "volume %g 1khz:1s", pow(10, level / 20.0));
        double wanted = level <= -20 ? level : -20 + (level + 20) / 4.0;
        assert_near(decibels(peak_between(tone, 0.5, 1)), wanted, 0.1, tone.score);
    }
}

TEST(the_compressor_keeps_its_times) {
    Recording step = record(COMPRESSED "wave 1 volume 1 a4:1s volume 0.01 a4:1s");
    assert_near(decibels(step.samples[440]), -15 * (1 - exp(-1)), 0.01, "attack");
    double released = (0.1 * exp(-2) - 0.01 * exp(-20)) / 0.09; /* both smoothers, after 200 ms */
    assert_near(decibels(step.samples[RATE + 8820] / 0.01), -15 * released, 0.01, "release");
}

TEST(the_limiter_changes_nothing_away_from_an_overload) {
    const char *music = "wave saw c:1s volume 3 e:500ms volume 0.5 g:1s";
    Recording limited = record("master { peaks limit -1db } %s", music);
    Recording untouched = record("master { peaks clip bits float } %s", music);
    ASSERT_FOLLOWS(limited, t < 0.995 || t > 1.66 ? 0 : 3, untouched.samples[frame]);
    assert_near(peak_between(limited, 0, 2.5), pow(10, -1 / 20.0), 1e-7, "ceiling");
}

TEST(the_limiter_turns_a_tone_down_without_distorting_it) {
    ASSERT_FOLLOWS(record("volume 4 declick 0s 30hz:1s"), t < 0.01 ? 1 : 1e-4, sin(TAU * 30 * t));
    Recording sudden =
        record("volume 1000 " IMPULSE "volume 1000 a4:0.02ms pan 1 volume 900 a4:1s");
    assert_true(peak_between(sudden, 0, 1) <= 1);
}

TEST(clip_clamps_all_but_float) {
    ASSERT_FOLLOWS(record("master { peaks clip } volume 2 declick 0s a4"), 1e-6,
                   fmax(-1, fmin(1, 2 * sin(TAU * 440 * t))));
    ASSERT_FOLLOWS(record(BARE "volume 2 a4"), 1e-6, 2 * sin(TAU * 440 * t));
}

TEST(normalize_reaches_its_level_exactly) {
    for (int i = 1; i <= 20; i++) {
        Recording scaled =
            record("master { peaks normalize 50%% } volume %g c:50ms volume 0.01 d", i * 0.37);
        assert_true(peak_between(scaled, 0, 0.1) == 0.5);
        assert_near(peak_between(scaled, 0.06, 0.1), 0.005 / (i * 0.37), 1e-5, scaled.score);
    }
    ASSERT_FOLLOWS(record("master { peaks normalize } r"), 0, 0);
}

static void assert_loop_is_late_pass(const char *opening, const char *body, size_t pass) {
    Recording loop = record("%s loop %s", opening, body);
    Recording written = record("%s repeat %zu %s", opening, pass + 10, body);
    size_t channels = loop.info.channels, start = (size_t)loop.info.loop_start_frame;
    size_t length = (size_t)loop.info.loop_end_frame - start;
    assert_int_equal(loop.frames, start + length);
    assert_int_equal(length, RATE / 2);
    /* A file that is all loop sounds like a late pass. */
    size_t skipped = start ? 0 : pass * length;
    for (size_t frame = 0; frame < start + 3 * length; frame++) {
        size_t played = frame < start ? frame : start + (frame - start) % length;
        for (size_t side = 0; side < channels; side++) {
            assert_near(loop.samples[played * channels + side],
                        written.samples[(skipped + frame) * channels + side], 2e-5, loop.score);
        }
    }
}

static void assert_loop_is_its_repeat(const char *opening, const char *body) {
    assert_loop_is_late_pass(opening, body, 20);
}

TEST(a_loop_with_tails_of_many_passes_sounds_like_its_repeat) {
    assert_loop_is_late_pass("volume 0.02", "{ release 9s wave saw pan -0.3 c:8 e }", 20);
    assert_loop_is_late_pass("master { echo(time 1130ms, feedback 60%) } volume 0.1",
                             "{ echo 50% pan 0.4 c:8 e }", 60);
    assert_loop_is_late_pass("master { echo(time 125ms, feedback 90%) } volume 0.1",
                             "{ echo 20% c:8 e }", 30);
    assert_loop_is_late_pass("master { reverb(decay 8s) } volume 0.1", "{ reverb 50% c:8 e }", 30);
    assert_loop_is_late_pass("master { compressor(threshold -30db, attack 500ms, release 1s) }",
                             "{ c:8 r }", 40);
}

/* The delay is 240 passes, so the repeats fall on the note and sum to a geometric series. */
TEST(the_longest_echo_on_a_short_loop_is_its_geometric_series) {
    Recording dry = record(BARE "loop c:8");
    ASSERT_FOLLOWS(record("master { bits float peaks clip echo(time 60s, feedback 99%%) } volume 1 "
                          "declick 0s echo 10%% loop c:8"),
                   2e-5, dry.samples[frame] * (1 + 0.1 / (1 - 0.99)));
}

static bool count_report(void *count, double done) {
    (void)done;
    return ++*(int *)count < 200;
}

/* Progress is reported every 3 s of audio, so the count measures work without a clock. */
TEST(no_tail_makes_a_short_loop_play_for_long) {
    const char *text =
        "master { echo(time 59.99s, feedback 99%) reverb(decay 120s) "
        "compressor(attack 10s, release 10s) } release 60s echo 10% reverb 10% loop c:8";
    scorec_options *options = scorec_options_new();
    scorec_score *score;
    scorec_renderer *renderer;
    int reports = 0;
    scorec_options_set_progress(options, count_report, &reports);
    assert_false(scorec_score_compile("", text, strlen(text), options, &score, NULL));
    assert_int_equal(scorec_renderer_new(score, options, &renderer, NULL), SCOREC_OK);
    assert_true(reports > 0);
    scorec_renderer_free(renderer);
    scorec_score_free(score);
    scorec_options_free(options);
}

TEST(a_loop_sounds_like_its_repeat_written_out) {
    assert_loop_is_its_repeat("", "{ c:8 e }");
    assert_loop_is_its_repeat("volume 0.1", "{ release 3s wave saw c:8 e }");
    assert_loop_is_its_repeat("master { echo(time 170ms) } volume 0.2",
                              "{ reverb 50% echo 50% c:8 e }");
    assert_loop_is_its_repeat("master { compressor(threshold -30db) }", "{ c:8 r }");
    assert_loop_is_its_repeat("volume 2", "{ r:8 c }");
    assert_loop_is_its_repeat("{ release 2s g }", "{ c:8 e }");
    assert_loop_is_its_repeat("g", "{ release 1200ms volume 0.2 reverb 30% c:8 e }");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reverb_decays_on_time_and_rings_out),
        cmocka_unit_test(a_long_fall_shortens_the_reverbs_tail),
        cmocka_unit_test(damping_shortens_only_the_highs),
        cmocka_unit_test(the_reverb_is_dense_wide_and_even),
        cmocka_unit_test(the_reverb_does_not_repeat_itself),
        cmocka_unit_test(the_echo_repeats_until_90_db_down),
        cmocka_unit_test(the_compressor_follows_its_curve),
        cmocka_unit_test(the_compressor_keeps_its_times),
        cmocka_unit_test(the_limiter_changes_nothing_away_from_an_overload),
        cmocka_unit_test(the_limiter_turns_a_tone_down_without_distorting_it),
        cmocka_unit_test(clip_clamps_all_but_float),
        cmocka_unit_test(normalize_reaches_its_level_exactly),
        cmocka_unit_test(a_loop_sounds_like_its_repeat_written_out),
        cmocka_unit_test(a_loop_with_tails_of_many_passes_sounds_like_its_repeat),
        cmocka_unit_test(the_longest_echo_on_a_short_loop_is_its_geometric_series),
        cmocka_unit_test(no_tail_makes_a_short_loop_play_for_long),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
