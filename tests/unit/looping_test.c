/* The renderer under SCOREC_OPTION_LOOP. */
#include <string.h>

#include "recording.h"

enum {
    FRAMES = 6 * RATE,
    READ_FRAMES = 441
};

/* Of a mono score. */
static const float *read_looped(const char *text, const char *from, const char *to) {
    scorec_options *options = scorec_options_new();
    assert_false(scorec_options_set(options, SCOREC_OPTION_LOOP, "on", NULL) ||
                 scorec_options_set(options, SCOREC_OPTION_THREADS, "4", NULL) ||
                 scorec_options_set(options, SCOREC_OPTION_FROM, from, NULL) ||
                 scorec_options_set(options, SCOREC_OPTION_TO, to, NULL));
    scorec_score *score;
    scorec_renderer *renderer;
    assert_false(scorec_score_compile("t", text, strlen(text), options, &score, NULL));
    assert_int_equal(scorec_score_info(score)->channels, 1);
    assert_false(scorec_renderer_new(score, options, &renderer, NULL));
    float *samples = scratch_samples(FRAMES);
    for (size_t at = 0; at < FRAMES; at += READ_FRAMES) {
        assert_int_equal(scorec_renderer_read(renderer, samples + at, READ_FRAMES), READ_FRAMES);
    }
    scorec_renderer_free(renderer);
    scorec_score_free(score);
    scorec_options_free(options);
    return samples;
}

/* As a player would play the file, going back to `start` at its end. */
static void assert_repeats(const float *samples, Recording file, size_t start, double tolerance) {
    assert_memory_equal(samples, file.samples, file.frames * sizeof(float));
    assert_true(file.frames + 2 * (file.frames - start) <= FRAMES);
    for (size_t frame = file.frames; frame < FRAMES; frame++) {
        assert_near(samples[frame], file.samples[start + (frame - start) % (file.frames - start)],
                    tolerance, file.score);
    }
}

TEST(it_sounds_as_the_file_played_round) {
    const char *scores[] = {"release 300ms g3:4 loop c4:8 e g",
                            "release 1s c:64 loop [c e g b]:32", /* many passes overlap */
                            "loop release 300ms wave saw c4:8 e g",
                            "loop release 3s volume 0.01 c:64", /* folded */
                            "master { channels 1 reverb(decay 0.5s) } reverb 30% c:8 loop e g",
                            "master { compressor(ratio 4, release 50ms) } c:8 loop e g",
                            "master { loudness -20lufs } c:8 loop e g",
                            "master { peaks normalize } release 100ms c:8 e g"};
    for (size_t i = 0; i < ARRAY_COUNT(scores); i++) {
        Recording file = record("%s", scores[i]);
        assert_repeats(read_looped(scores[i], NULL, NULL), file, (size_t)file.info.loop_start_frame,
                       1e-4);
    }
}

TEST(a_range_repeats_unless_it_holds_the_loop) {
    const char *score = "c:4 loop e:4 g";
    assert_repeats(read_looped(score, "0.25s", NULL), record_take(score, (Take){.from = "0.25s"}),
                   RATE / 4, 1e-4);
    assert_repeats(read_looped(score, "0.7s", "1.2s"),
                   record_take(score, (Take){.from = "0.7s", .to = "1.2s"}), 0, 0);
}

TEST(no_music_still_ends_and_a_stream_must_be_wav) {
    scorec_options *options = scorec_options_new();
    scorec_options_set(options, SCOREC_OPTION_LOOP, "on", NULL);
    scorec_options_set(options, SCOREC_OPTION_FORMAT, "flac", NULL);
    scorec_score *score;
    scorec_renderer *renderer;
    float sample;
    assert_false(scorec_score_compile("t", "", 0, options, &score, NULL));
    assert_false(scorec_renderer_new(score, options, &renderer, NULL));
    assert_int_equal(scorec_renderer_read(renderer, &sample, 1), 0);
    assert_int_equal(scorec_score_stream(score, -1, options, NULL, NULL), SCOREC_ERROR_USAGE);
    scorec_renderer_free(renderer);
    scorec_score_free(score);
    scorec_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_sounds_as_the_file_played_round),
        cmocka_unit_test(a_range_repeats_unless_it_holds_the_loop),
        cmocka_unit_test(no_music_still_ends_and_a_stream_must_be_wav),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
