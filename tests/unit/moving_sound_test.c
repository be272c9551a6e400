/* Fades, cutoff ramps, late vibrato and tremolo, an oscillator's attack, drive and choke, each
 * against its formula. */
#include "recording.h"

static double ramp(double t, double start, double end) {
    return fmin(fmax((t - start) / (end - start), 0), 1);
}

TEST(a_fade_follows_its_marks_and_smooths_a_step) {
    ASSERT_FOLLOWS(
        record(BARE "wave 1 fade 0 fade 1 over 1s a4:2s fade 0.5 a4:1s fade 0 over 1/4 a4:1s"),
        1e-6, ramp(t, 0, 1) - 0.5 * ramp(t, 2, 2 + 221.0 / RATE) - 0.5 * ramp(t, 3, 3.5));
    /* A later mark takes over from where a ramp has got to. */
    ASSERT_FOLLOWS(record(BARE "wave 1 fade 0 over 2s a4:1s fade 1 over 1s a4:2s"), 1e-6,
                   1 - 0.5 * ramp(t, 0, 1) + 0.5 * ramp(t, 1, 2));
    ASSERT_FOLLOWS(record(BARE "wave 1 fade 0 over 1/4 fermata a4:4"), 1e-6, 1 - t);
}

TEST(a_fade_takes_in_the_effects_and_the_stems) {
    const char *music = "voice a { reverb 50% echo 50% c:2 } voice b { e:2 }";
    Recording plain = channel_of(record(BARE "%s", music), 0);
    Recording faded = record(BARE "fade 0 over 2s %s", music);
    ASSERT_FOLLOWS(channel_of(faded, 0), 1e-6, plain.samples[frame] * (1 - ramp(t, 0, 2)));
    assert_int_equal(faded.frames, 2 * RATE); /* nothing rings on after it */
    Recording stem = channel_of(record_take(plain.score, (Take){.stem = "a"}), 0);
    ASSERT_FOLLOWS(channel_of(record_take(faded.score, (Take){.stem = "a"}), 0), 1e-6,
                   stem.samples[frame] * (1 - ramp(t, 0, 2)));
    assert_part_of(record_take(faded.score, (Take){.from = "1s"}), faded, RATE);
}

TEST(each_pass_of_a_loop_has_the_same_fade) {
    ASSERT_FOLLOWS(record(BARE "wave 1 loop fade 0 fade 1 over 1s a4:1s"), 1e-6, t);
    /* So long a release makes the engine fold the loop. */
    Recording plain = record(BARE "release 20s gain 0.01 loop a4:0.1s");
    ASSERT_FOLLOWS(record(BARE "release 20s gain 0.01 loop fade 0 fade 1 over 0.1s a4:0.1s"), 1e-6,
                   plain.samples[frame] * 10 * t);
}

TEST(a_cutoff_ramp_is_even_in_semitones) {
    Recording swept = record(BARE "filter lowpass(250hz) cutoff 48st over 4s 1000hz:4s");
    for (int half_octaves = 1; half_octaves < 8; half_octaves++) {
        double t = half_octaves / 2.0;
        double ratio = tan(M_PI * 1000 / RATE) / tan(M_PI * 250 * exp2(t) / RATE);
        assert_near(decibels(rms_between(swept, t - 0.005, t + 0.005) * M_SQRT2),
                    -10 * log10(1 + pow(ratio, 4)), 0.05, "the level through the ramp");
    }
    Recording moved = record(BARE "wave saw filter highpass(250hz, q 3) cutoff 24st a3");
    Recording set = record(BARE "wave saw filter highpass(1khz, q 3) a3");
    ASSERT_FOLLOWS(moved, 1e-5, set.samples[frame]);
}

/* The depth, and the turns, of a vibrato or a tremolo at 5 Hz after 300 ms. */
static double late_depth(double t) {
    return ramp(t, 0.3, 0.5);
}

static double late_turns(double t) {
    return 5 * (t - 0.3);
}

TEST(a_late_vibrato_grows_through_one_cycle) {
    double turns = 0, next = 0;
    ASSERT_FOLLOWS(record(BARE "vibrato 1st 5hz after 300ms a4:1s"), 2e-5,
                   (turns = next,
                    next += 440 * exp2(late_depth(t) * sin(TAU * late_turns(t)) / 12) / RATE,
                    sin(TAU * turns)));
}

TEST(a_late_tremolo_grows_through_one_cycle) {
    ASSERT_FOLLOWS(record(BARE "wave 1 tremolo 60%% 5hz after 300ms a4:1s"), 1e-6,
                   1 - 0.3 * late_depth(t) * (1 - cos(TAU * late_turns(t))));
}

TEST(a_pattern_named_after_is_still_played) {
    assert_same(record("pattern after { c } vibrato 1st 5hz after"), record("vibrato 1st 5hz c"));
}

TEST(one_oscillator_gives_way_to_another) {
    ASSERT_FOLLOWS(record(BARE "wave sine(decay 1s) + sine(ratio 2, attack 300ms) a4:1s"), 2e-6,
                   pow(1000, -t) * sin(TAU * 440 * t) + ramp(t, 0, 0.3) * sin(TAU * 880 * t));
}

TEST(drive_is_its_curve_with_no_delay) {
    Recording driven = record(BARE "wave 0.5 * sine(attack 50ms) drive 12db 110hz:1s");
    double gain = pow(10, 12 / 20.0);
    ASSERT_FOLLOWS(driven, 2e-4,
                   tanh(gain * 0.5 * ramp(t, 0, 0.05) * sin(TAU * 110 * t)) / tanh(gain));
    assert_part_of(record_take(driven.score, (Take){.from = "0.5s"}), driven, RATE / 2);
}

TEST(drive_does_not_alias) {
    static const double pitches[] = {261.6, 700, 987.8, 1046.5};
    for (size_t i = 0; i < ARRAY_COUNT(pitches); i++) {
        Spectrum spectrum = spectrum_of(record(BARE "drive 20db %ghz:1s", pitches[i]), 0.1);
        double alias = spectrum_strongest_between_harmonics(spectrum, pitches[i], 30, RATE / 2.0);
        assert_true(decibels(alias) < -100);
    }
}

static double choked_at(double t, double seconds) {
    double share = ramp(t + 1.0 / RATE, seconds, seconds + 221.0 / RATE);
    return (1 + cos(M_PI * share)) / 2;
}

TEST(a_note_chokes_its_own_voice_over_5_ms) {
    Recording ringing = record(BARE "wave 1 release 3s a4:1s");
    ASSERT_FOLLOWS(record(BARE "wave 1 release 3s choke on [a4 c]:1s r:0.5s { gain 0 a4:0.5s }"),
                   1e-5,
                   frame < ringing.frames ? 2 * ringing.samples[frame] * choked_at(t, 1.5) : 0);
    assert_same(record("release 1s voice a { choke on c r e } voice b { r:8 g }"),
                record("release 1s voice a { c r choke on e } voice b { r:8 g }"));
    assert_same(record("release 1s voice a { choke on r c } voice b { g }"),
                record("release 1s voice a { r c } voice b { g }"));
}

TEST(a_choke_reaches_round_a_loop) {
    Recording loop = record(BARE "wave 1 gate 1000%% choke on loop { gain 0 c:0.5s } c:0.5s");
    ASSERT_FOLLOWS(loop, 1e-5, t < 0.5 ? choked_at(t, 0) : 1);
}

TEST(a_notes_samples_depend_on_its_age_alone) {
    const char *note = "use pad vibrato 20ct 5hz tremolo 20% 3hz drive 6db pan 0.3 a3:0.3s";
    Recording first = record(BARE "%s", note);
    for (size_t delay = 1; delay < 5000; delay = 3 * delay + 4) {
        Recording later = record(BARE "r:%zuframes %s", delay, note);
        assert_int_equal(later.frames, first.frames + delay);
        assert_memory_equal(later.samples + 2 * delay, first.samples,
                            2 * first.frames * sizeof(float));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fade_follows_its_marks_and_smooths_a_step),
        cmocka_unit_test(a_fade_takes_in_the_effects_and_the_stems),
        cmocka_unit_test(each_pass_of_a_loop_has_the_same_fade),
        cmocka_unit_test(a_cutoff_ramp_is_even_in_semitones),
        cmocka_unit_test(a_late_vibrato_grows_through_one_cycle),
        cmocka_unit_test(a_late_tremolo_grows_through_one_cycle),
        cmocka_unit_test(a_pattern_named_after_is_still_played),
        cmocka_unit_test(one_oscillator_gives_way_to_another),
        cmocka_unit_test(drive_is_its_curve_with_no_delay),
        cmocka_unit_test(drive_does_not_alias),
        cmocka_unit_test(a_note_chokes_its_own_voice_over_5_ms),
        cmocka_unit_test(a_choke_reaches_round_a_loop),
        cmocka_unit_test(a_notes_samples_depend_on_its_age_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
