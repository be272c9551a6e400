/* Pitch and level through time, and the filter, against their mathematics. */
#include "recording.h"

typedef double Semitones(double t);

/* A sine whose phase advances by frequency / rate each frame, from a4. */
static void assert_phase_follows(Recording recording, Semitones *semitones, double tolerance) {
    double turns = 0, next = 0;
    ASSERT_FOLLOWS(recording, tolerance,
                   (turns = next, next += 440 * exp2(semitones(t) / 12) / RATE, sin(TAU * turns)));
}

static double slur_and_glide(double t) {
    return t < 0.25 ? 0 : t < 0.5 ? 2 : t < 1 ? 5 - 34 * (t - 0.5) : -12 + 48 * (t - 1);
}

static double vibrato(double t) {
    return 0.5 * sin(TAU * 6 * t);
}

static double trill(double t) {
    return 12 * sin(TAU * 200 * t);
}

static double sweep_on_glide(double t) {
    return 24 * fmax(0, 1 - t / 0.06) + 12 * t;
}

static double portamento(double t) {
    return 12 * fmin(1, fmax(0, (t - 0.5) / 0.1));
}

TEST(the_phase_runs_on_through_every_change_of_pitch) {
    assert_phase_follows(record(BARE "(a4:8 b d5->a3->a5:2)"), slur_and_glide, 2e-6);
    assert_phase_follows(record(BARE "vibrato 50ct 6hz a4:5s"), vibrato, 2e-5);
    assert_phase_follows(record(BARE "vibrato 12st 200hz a4"), trill, 1e-5);
    assert_phase_follows(record(BARE "sweep 24st 60ms a4->a5:1s"), sweep_on_glide, 2e-6);
    assert_phase_follows(record(BARE "portamento 100ms (a4 a5)"), portamento, 2e-6);
}

static double fall(double from, double to, double share) {
    return to + (from - to) * (pow(1000, -fmin(share, 1)) - 0.001) / 0.999;
}

#define ENVELOPE BARE "wave 1 attack 100ms decay 200ms sustain 0.4 release 500ms "

TEST(the_envelope_arrives_on_time) {
    Recording whole = record(ENVELOPE "a4:1s");
    assert_int_equal(whole.frames, 1.5 * RATE);
    ASSERT_FOLLOWS(whole, 1e-6,
                   t < 0.1 ? t / 0.1
                   : t < 1 ? fall(1, 0.4, (t - 0.1) / 0.2)
                           : fall(0.4, 0, (t - 1) / 0.5));
}

TEST(the_envelope_is_the_same_in_stereo) {
    Recording mono = record(ENVELOPE "a4:1s"), stereo = record(ENVELOPE "pan 0.5 a4:1s");
    ASSERT_FOLLOWS(channel_of(stereo, 0), 1e-6, mono.samples[frame] * cos(3 * M_PI / 8));
    ASSERT_FOLLOWS(channel_of(stereo, 1), 1e-6, mono.samples[frame] * sin(3 * M_PI / 8));
}

TEST(the_release_starts_from_the_level_reached) {
    ASSERT_FOLLOWS(record(ENVELOPE "a4:40ms"), 1e-6,
                   t < 0.04 ? t / 0.1 : fall(0.4, 0, (t - 0.04) / 0.5));
    ASSERT_FOLLOWS(record(ENVELOPE "gate 50%% a4:240ms"), 1e-6,
                   t < 0.1    ? t / 0.1
                   : t < 0.12 ? fall(1, 0.4, (t - 0.1) / 0.2)
                              : fall(fall(1, 0.4, 0.1), 0, (t - 0.12) / 0.5));
}

TEST(a_drum_plays_its_whole_decay) {
    Recording hit =
        record(BARE "instrument thud { pitch 50hz wave 1 declick 0s decay 1s sustain 0 } thud:16");
    assert_int_equal(hit.frames, RATE);
    ASSERT_FOLLOWS(hit, 1e-6, fall(1, 0, t));
}

static double fade(double share) {
    return pow(sin(M_PI / 2 * fmin(share, 1)), 2);
}

TEST(declick_fades_both_ends) {
    const double frame_time = 1.0 / RATE;
    ASSERT_FOLLOWS(record(BARE "wave 1 declick 10ms a4:1s"), 1e-6,
                   fade(t / 0.01) * fade((1 - frame_time - t) / 0.01));
    ASSERT_FOLLOWS(record(BARE "wave 1 declick 1s a4:20ms"), 1e-6,
                   fade(t / 0.01) * fade((0.02 - frame_time - t) / 0.01));
}

TEST(tremolo_gain_and_a_volume_ramp_multiply) {
    ASSERT_FOLLOWS(record(BARE "wave 1 gain 0.5 tremolo 30%% 4hz volume -1 over 500ms a4:1s"), 2e-6,
                   0.5 * (1 - 0.3 * pow(sin(M_PI * 4 * t), 2)) * fmax(-1, 1 - 4 * t));
}

TEST(pan_keeps_equal_power) {
    Recording moving = record(BARE "wave 1 pan -1 pan 0.5 over 300ms a4:1s");
    ASSERT_FOLLOWS(channel_of(moving, 0), 2e-6, cos(M_PI / 4 * fmin(1.5, 5 * t)));
    ASSERT_FOLLOWS(channel_of(moving, 1), 2e-6, sin(M_PI / 4 * fmin(1.5, 5 * t)));
    ASSERT_FOLLOWS(channel_of(record(BARE "pan 1 a4"), 0), 0, 0);
}

TEST(the_filter_has_the_two_pole_response) {
    const char *kinds[] = {"lowpass", "bandpass", "highpass"};
    const double cutoffs[] = {60, 1000, 15000}, qs[] = {0.707, 8};
    for (int kind = 0; kind < 3; kind++) {
        for (size_t i = 0; i < ARRAY_COUNT(cutoffs) * ARRAY_COUNT(qs); i++) {
            double cutoff = cutoffs[i / 2], q = qs[i % 2];
            Recording recording = record(
                BARE "wave harmonics(1, 1, 0, 0, 0, 0, 0, 0, 0, 1) filter %s(%ghz, q %g) 500hz:1s",
                kinds[kind], cutoff, q);
            Spectrum spectrum = spectrum_of(recording, 0.6);
            const double partials[] = {500, 1000, 5000};
            for (size_t p = 0; p < ARRAY_COUNT(partials); p++) {
                double w = tan(M_PI * partials[p] / RATE) / tan(M_PI * cutoff / RATE);
                double wanted = (kind == 0   ? 1
                                 : kind == 1 ? w / q
                                             : w * w) /
                                hypot(1 - w * w, w / q);
                assert_near(decibels(spectrum_amplitude(spectrum, partials[p]) / wanted), 0, 0.01,
                            recording.score);
            }
        }
    }
}

/* The same filter a frame at a time in doubles, with the exact cutoff on each. */
static double lowpass_step(double *states, double input, double cutoff_hz, double q) {
    double g = tan(M_PI * cutoff_hz / RATE);
    double band = (states[0] + g * (input - states[1])) / (1 + g * (g + 1 / q));
    double low = states[1] + g * band;
    states[0] = 2 * band - states[0];
    states[1] = 2 * low - states[1];
    return low;
}

TEST(a_swept_filter_has_no_steps_above_minus_80_db) {
    /* The rest starts the note off the grid of segments. */
    const char *note = "wave 0.5 * saw r:10ms c3->c5:1s";
    Recording dry = record(BARE "%s", note);
    double states[2] = {0};
    ASSERT_FOLLOWS(
        record(BARE "filter lowpass(400hz, q 4, env 48st, decay 50ms, track 50%%) %s", note), 7e-5,
        lowpass_step(states, dry.samples[frame],
                     400 * exp2(fall(4, 0, fmax(0, t - 0.01) / 0.05) + 0.5 * (2 * (t - 0.01) - 1)),
                     4));
}

TEST(five_hertz_is_five_hertz_at_any_rate) {
    const int rates[] = {8000, 44100, 96000, 192000};
    for (size_t i = 0; i < ARRAY_COUNT(rates); i++) {
        Recording low =
            record("master { rate %d } volume 1 filter lowpass(5hz) 100hz:2s", rates[i]);
        assert_near(decibels(rms_between(low, 1, 1.9) * sqrt(2)), -52.04, 0.02, low.score);
    }
}

/* The analogue filter's response to a unit step, for a q above 1/2. */
static double step_response(int kind, double cutoff_hz, double q, double t) {
    double w = TAU * cutoff_hz, zeta = 0.5 / q, root = sqrt(1 - zeta * zeta);
    double sine = exp(-zeta * w * t) * sin(w * root * t) / root;
    double cosine = exp(-zeta * w * t) * cos(w * root * t);
    return kind == 0 ? 1 - cosine - zeta * sine : kind == 1 ? sine / q : cosine - zeta * sine;
}

TEST(the_lowest_cutoffs_have_the_analogue_step_response) {
    const char *kinds[] = {"lowpass", "bandpass", "highpass"};
    const double cutoffs[] = {0.001, 0.05, 0.4}, qs[] = {0.707, 100};
    const int rates[] = {8000, 192000};
    for (size_t i = 0; i < 3 * 3 * 2 * 2; i++) {
        int kind = (int)(i % 3), rate = rates[i / 18];
        double cutoff = cutoffs[i / 3 % 3], q = qs[i / 9 % 2];
        Recording step = record("master { bits float peaks clip rate %d } volume 1 declick 0s "
                                "wave table(1, 1, raw) filter %s(%ghz, q %g) a4:1s",
                                rate, kinds[kind], cutoff, q);
        for (size_t frame = step.frames / 8; frame < step.frames; frame += step.frames / 8) {
            /* The trapezoidal rule takes the step to lie half a frame before its first sample. */
            double wanted = step_response(kind, cutoff, q, ((double)frame + 0.5) / rate);
            assert_near(step.samples[frame], wanted, 1e-4 * fabs(wanted) + (kind == 2 ? 1e-6 : 0),
                        step.score);
        }
    }
}

TEST(a_sweep_passes_smoothly_through_the_lowest_cutoffs) {
    Recording dry = record(BARE "wave saw c2:1s");
    for (int octaves = -9; octaves <= 9; octaves += 18) {
        double states[2] = {0}, cutoff = octaves > 0 ? 0.5 : 256;
        ASSERT_FOLLOWS(
            record(BARE "wave saw filter lowpass(%ghz, q 2, env %dst, decay 900ms) c2:1s", cutoff,
                   12 * octaves),
            7e-5,
            lowpass_step(states, dry.samples[frame], cutoff * exp2(fall(octaves, 0, t / 0.9)), 2));
    }
}

TEST(no_extreme_gives_anything_but_finite_samples) {
    const char *settings[] = {
        "filter lowpass(0.001hz, q 100, env 120st, decay 0.1ms)",
        "filter highpass(1000khz, q 0.1, env -120st, decay 20ms, track 400%)",
        "filter bandpass(20khz, q 100, env -120st, decay 1ms, track -400%)",
        "vibrato 120st 1000hz sweep -120st 0.01ms tremolo 100% 1000hz",
        "attack 0.001ms decay 0.001ms sustain 1000 release 0.001ms gain 1000 volume 1000",
    };
    const char *waves[] = {"saw(ratio 1000) + noise(ratio -1000)", "table(1000, -1000, 3) * pink",
                           "sine(fm 900000 * pulse(width 0.1%, decay 0.1ms))"};
    for (size_t s = 0; s < ARRAY_COUNT(settings); s++) {
        for (size_t w = 0; w < ARRAY_COUNT(waves); w++) {
            Recording recording =
                record(BARE "%s wave %s (0.001hz->1000khz:50ms c0:0.1ms c10 c4:100ms)", settings[s],
                       waves[w]);
            ASSERT_FOLLOWS(recording, 1e16, 0);
        }
    }
}

TEST(a_ringing_filter_dies_away) {
    const double cutoffs[] = {30, 1000, 21500, 100000};
    for (size_t i = 0; i < ARRAY_COUNT(cutoffs); i++) {
        Recording recording = record(
            BARE "wave white(decay 10ms) filter lowpass(%ghz, q 100, env -60st, decay 5ms) a4:4s",
            cutoffs[i]);
        assert_true(peak_between(recording, 3.5, 4) < 0.1 * peak_between(recording, 0, 0.5));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_phase_runs_on_through_every_change_of_pitch),
        cmocka_unit_test(the_envelope_arrives_on_time),
        cmocka_unit_test(the_envelope_is_the_same_in_stereo),
        cmocka_unit_test(the_release_starts_from_the_level_reached),
        cmocka_unit_test(a_drum_plays_its_whole_decay),
        cmocka_unit_test(declick_fades_both_ends),
        cmocka_unit_test(tremolo_gain_and_a_volume_ramp_multiply),
        cmocka_unit_test(pan_keeps_equal_power),
        cmocka_unit_test(the_filter_has_the_two_pole_response),
        cmocka_unit_test(a_swept_filter_has_no_steps_above_minus_80_db),
        cmocka_unit_test(five_hertz_is_five_hertz_at_any_rate),
        cmocka_unit_test(the_lowest_cutoffs_have_the_analogue_step_response),
        cmocka_unit_test(a_sweep_passes_smoothly_through_the_lowest_cutoffs),
        cmocka_unit_test(no_extreme_gives_anything_but_finite_samples),
        cmocka_unit_test(a_ringing_filter_dies_away),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
