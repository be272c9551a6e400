/* What the compiler hands to the renderer: frames, curves, sounds and the master settings. At
 * 8,000 frames a second and tempo 60, a quarter note is 8,000 frames and the declick 40. */
#include "compiled.h"

#include <math.h>

#include "base/text.h"
#include "base/vector.h"

static const double MF = 0.25118864315095796, ACCENT = 1.5848931924611136;

static Score compile_slow(void **state, const char *music) {
    Text text = {.arena = *state};
    text_printf(&text, "master { rate 8000 } tempo 60 %s", music);
    return compiled_score(*state, text.bytes);
}

static void assert_points(const Score *score, Curve curve, const CurvePoint *wanted, size_t count) {
    assert_int_equal(curve.count, count);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(score->points[curve.first + i].frame, wanted[i].frame);
        compiled_assert_near(score->points[curve.first + i].value, wanted[i].value, 1e-9);
    }
}

#define ASSERT_CURVE(score, curve, ...)                                                            \
    assert_points(&(score), (score).tones[0].style->curve, (CurvePoint[]){__VA_ARGS__},            \
                  ARRAY_COUNT(((CurvePoint[]){__VA_ARGS__})))

static void a_slur_is_one_tone_whose_pitch_steps(void **state) {
    Score score = compile_slow(state, "gate 50% (a3 a4 r a5)");
    assert_int_equal(score.tone_count, 2);
    assert_int_equal(score.tones[0].gate_frame, 12000);
    assert_true(score.notes[0].style->gate == 1 && score.notes[1].style->gate == 0.5F);
    assert_int_equal(score.notes[1].tone, 0);
    ASSERT_CURVE(score, pitch, {0, 220}, {8000, 220}, {8000, 440});
    assert_int_equal(compile_slow(state, "(c d) (e f~) f g~ (g a)").tone_count, 3);
}

static void portamento_joins_the_next_pitch_or_glide(void **state) {
    Score score = compile_slow(state, "(a3 portamento 500ms a4->a6)");
    ASSERT_CURVE(score, pitch, {0, 220}, {8000, 220}, {12000, 880}, {16000, 1760});
    score = compile_slow(state, "portamento 5s (a3 a4)");
    ASSERT_CURVE(score, pitch, {0, 220}, {8000, 220}, {16000, 440});
}

static void a_glide_splits_its_time_equally_under_a_tempo_change(void **state) {
    Score score = compile_slow(state, "voice a { a3->a4->a2:2 } voice b { r tempo 120 }");
    ASSERT_CURVE(score, pitch, {0, 220}, {6000, 440}, {12000, 110});
}

static void a_held_note_follows_a_ramp_until_its_gate(void **state) {
    Score score = compile_slow(state, "volume 0 volume 1 over 1/2 r c:2");
    ASSERT_CURVE(score, level, {0, 0.5}, {8000, 1});
    score = compile_slow(state, "release 1s gate 50% pan 1 over 1 bar c:2");
    ASSERT_CURVE(score, pan, {0, 0}, {8000, 0.25});
    assert_int_equal(score.tones[0].end_frame, 16000);
    score = compile_slow(state, "volume 1 volume 0 over 2s c~ volume 1 over 1/4 c");
    ASSERT_CURVE(score, level, {0, 1}, {8000, 0.5}, {16000, 1});
}

static void a_step_in_a_tie_or_slur_is_smoothed(void **state) {
    Score score = compile_slow(state, "c!~ volume 1 c");
    ASSERT_CURVE(score, level, {0, MF * ACCENT}, {8000, MF * ACCENT}, {8040, ACCENT});
    score = compile_slow(state, "declick 0s (c d!)");
    ASSERT_CURVE(score, level, {0, MF}, {8000, MF}, {8000, MF * ACCENT});
}

static void a_tie_keeps_the_first_sound(void **state) {
    Score score = compile_slow(state, "release 1s c~ release 2s c c");
    assert_int_equal(score.tones[0].end_frame, 24000);
    assert_int_equal(score.tones[1].end_frame, 40000);
}

static void use_resets_only_the_sound(void **state) {
    Score score = compile_slow(state, "instrument i { attack 1s } instrument j { use flute }"
                                      "release 1s gate 50% reverb 0.5 use i c use j c");
    const Sound *own = &score.sounds[score.tones[0].style->sound];
    assert_true(own->envelope.attack_seconds == 1 && own->envelope.release_seconds == 0);
    assert_true(score.tones[0].gate_frame == 4000 && score.tones[0].style->reverb_send == 0.5F);
    assert_null(own->builtin);
    assert_string_equal(score.sounds[score.tones[1].style->sound].builtin, "flute");
    assert_string_equal(score.sounds[score.tones[1].style->sound].instrument, "j");
}

static void a_drum_plays_its_whole_decay(void **state) {
    Score score = compile_slow(state, "instrument thud { pitch 55hz decay 2s sustain 0 }"
                                      "thud:16 use thud c");
    assert_int_equal(score.tones[0].end_frame, 16000);
    assert_int_equal(score.tones[1].end_frame, 4000);
}

static void a_wave_is_in_postfix_order(void **state) {
    Score score = compile_slow(state, "wave -saw - 2 * (sine(fm 3, detune 12st, ratio -2) + 1) c");
    const WaveOperation wanted[] = {WAVE_OSCILLATOR, WAVE_NEGATE,     WAVE_NUMBER,
                                    WAVE_NUMBER,     WAVE_OSCILLATOR, WAVE_NUMBER,
                                    WAVE_ADD,        WAVE_MULTIPLY,   WAVE_SUBTRACT};
    Wave wave = score.sounds[0].wave;
    assert_int_equal(wave.step_count, ARRAY_COUNT(wanted));
    for (size_t i = 0; i < ARRAY_COUNT(wanted); i++) {
        assert_int_equal(wave.steps[i].operation, wanted[i]);
    }
    assert_true(wave.steps[4].oscillator.has_fm && wave.steps[4].oscillator.ratio == -4);
}

static void equal_things_are_shared_and_empty_tones_left_out(void **state) {
    Score score = compile_slow(state, "{ wave table(0, 1) c } { wave table(0, 1) c } c:999999 r");
    assert_int_equal(score.tone_count, 2);
    assert_int_equal(score.notes[2].tone, NO_TONE);
    assert_int_equal(score.tones[0].style->sound, score.tones[1].style->sound);
    assert_int_equal(score.tones[0].style->pitch.first, score.tones[1].style->pitch.first);
}

static void the_noise_key_depends_on_voice_position_and_pitch_alone(void **state) {
    uint64_t key = compile_slow(state, "voice a { r c }").tones[0].noise_seed;
    assert_int_equal(
        compile_slow(state, "voice b { e:1 } voice a { d:8 r c:2 }").tones[2].noise_seed, key);
    assert_int_not_equal(compile_slow(state, "voice b { r c }").tones[0].noise_seed, key);
    assert_int_not_equal(compile_slow(state, "voice a { r r c }").tones[0].noise_seed, key);
    assert_int_not_equal(compile_slow(state, "voice a { r d }").tones[0].noise_seed, key);
}

static void pan_or_reverb_on_a_note_makes_stereo(void **state) {
    assert_int_equal(compile_slow(state, "echo 1 c pan 1 reverb 1 r").master.channels, 1);
    assert_int_equal(compile_slow(state, "pan 1 over 1/4 c").master.channels, 2);
    assert_int_equal(compile_slow(state, "reverb 1% c").master.channels, 2);
    assert_int_equal(compiled_score(*state, "master { channels 1 } pan 1 c").master.channels, 1);
}

static void the_master_block_is_read(void **state) {
    Master master = compiled_score(*state, "tempo 90 c tempo 30 master { rate 48 khz bits float "
                                           "peaks normalize -20 db compressor(ratio 4) dither on "
                                           "reverb(decay 3s) echo(time 3/8) seed 7 }")
                        .master;
    assert_true(master.rate_hz == 48000 && master.depth == DEPTH_FLOAT && master.seed == 7);
    assert_true(master.dither && master.peaks.mode == PEAKS_NORMALIZE);
    compiled_assert_near(master.peaks.ceiling, 0.1, 1e-15);
    assert_true(master.compressor.is_on && master.compressor.ratio == 4);
    assert_true(master.compressor.attack_seconds == 0.01);
    assert_true(master.reverb.decay_seconds == 3 && master.reverb.damping == 0.5);
    assert_true(master.echo.delay_seconds == 1 && master.echo.feedback == 0.4);
}

static void tags_keep_their_text(void **state) {
    Score score = compiled_score(*state, "title \"A “B” \\\"C\\\" \\\\ D\\E // F\" "
                                         "composer „Dvor\xCC\x8C\xC3\xA1k“ comment \"\"");
    assert_string_equal(score.title, "A “B” \"C\" \\ D\\E // F");
    assert_string_equal(score.composer, "Dvořák");
    assert_string_equal(score.comment, "");
}

static void keys_are_marked_where_a_voice_changes(void **state) {
    Score score = compile_slow(state, "c key f minor r kick d d key c major e");
    assert_int_equal(score.key_count, 2);
    assert_true(score.keys[0].sharps == -4 && score.keys[0].is_minor);
    assert_int_equal(fraction_compare(score.keys[0].position, (Fraction){3, 4}), 0);
    assert_int_equal(score.keys[1].sharps, 0);
}

/* A sixteenth at tempo 120 is 5,512.5 frames. The rests fill 20 hours, in whole frames. */
static void half_way_positions_always_round_up(void **state) {
    Score score =
        compiled_score(*state, "repeat 3000 { tempo 120 c:16 r tempo 70 r:1 tempo 140 r:12/1 }");
    for (size_t i = 0; i < score.tone_count; i++) {
        assert_int_equal(score.tones[i].end_frame - score.tones[i].start_frame, 5513);
    }
}

static void a_nearly_flat_ramp_is_exact(void **state) {
    Score score = compile_slow(state, "tempo 60.000001 over 1000/1 c:1000/1");
    double change = 0.000001 / 60;
    compiled_assert_near(timeline_seconds(&score.timeline, score.length),
                         4000 * log1p(change) / change, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        COMPILED_TEST(a_slur_is_one_tone_whose_pitch_steps),
        COMPILED_TEST(portamento_joins_the_next_pitch_or_glide),
        COMPILED_TEST(a_glide_splits_its_time_equally_under_a_tempo_change),
        COMPILED_TEST(a_held_note_follows_a_ramp_until_its_gate),
        COMPILED_TEST(a_step_in_a_tie_or_slur_is_smoothed),
        COMPILED_TEST(a_tie_keeps_the_first_sound),
        COMPILED_TEST(use_resets_only_the_sound),
        COMPILED_TEST(a_drum_plays_its_whole_decay),
        COMPILED_TEST(a_wave_is_in_postfix_order),
        COMPILED_TEST(equal_things_are_shared_and_empty_tones_left_out),
        COMPILED_TEST(the_noise_key_depends_on_voice_position_and_pitch_alone),
        COMPILED_TEST(pan_or_reverb_on_a_note_makes_stereo),
        COMPILED_TEST(the_master_block_is_read),
        COMPILED_TEST(tags_keep_their_text),
        COMPILED_TEST(keys_are_marked_where_a_voice_changes),
        COMPILED_TEST(half_way_positions_always_round_up),
        COMPILED_TEST(a_nearly_flat_ramp_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
