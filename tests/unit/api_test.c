/* The public library, through scorec.h alone. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scorec.h"

enum {
    FRAMES = 44100
};

static scorec_score *compile(const char *text, const scorec_options *options) {
    scorec_score *score;
    assert_int_equal(scorec_score_compile("t.sc", text, strlen(text), options, &score, NULL),
                     SCOREC_OK);
    return score;
}

static void null_stands_for_no_log_and_no_options(void **state) {
    (void)state;
    scorec_score *score = compile("c", NULL), *kept = score;
    assert_int_equal(scorec_score_compile("t.sc", "?", 1, NULL, &score, NULL), SCOREC_ERROR_SCORE);
    assert_null(score);
    assert_int_equal(scorec_score_load("/no/such.sc", NULL, &score, NULL), SCOREC_ERROR_FILE);
    assert_int_equal(scorec_score_write(kept, "/no/such.wav", NULL, NULL, NULL), SCOREC_ERROR_FILE);
    assert_int_equal(scorec_score_compile("t.sc", NULL, 0, NULL, &score, NULL), SCOREC_OK);
    assert_int_equal(scorec_score_info(score)->frames, 0);
    assert_true(scorec_options_has_voice(NULL, "main"));
    scorec_score_free(score);
    scorec_score_free(kept);
    scorec_score_free(NULL);
    scorec_renderer_free(NULL);
    scorec_options_free(NULL);
}

static uint32_t rate_with(const scorec_options *options) {
    scorec_score *score = compile("c", options);
    uint32_t rate_hz = scorec_score_info(score)->rate_hz;
    scorec_score_free(score);
    return rate_hz;
}

static void a_refused_value_changes_nothing_and_null_resets(void **state) {
    (void)state;
    scorec_options *options = scorec_options_new();
    assert_int_equal(scorec_options_set(options, SCOREC_OPTION_RATE, "8000", NULL), SCOREC_OK);
    assert_int_equal(scorec_options_set(options, SCOREC_OPTION_RATE, "9000x", NULL),
                     SCOREC_ERROR_USAGE);
    assert_int_equal(rate_with(options), 8000);
    for (int option = SCOREC_OPTION_RATE; option <= SCOREC_OPTION_TOLERANCE; option++) {
        assert_int_equal(scorec_options_set(options, (scorec_option)option, NULL, NULL), SCOREC_OK);
    }
    assert_int_equal(rate_with(options), 44100);
    assert_int_equal(scorec_options_set(options, SCOREC_OPTION_TOLERANCE + 1, "1", NULL),
                     SCOREC_ERROR_USAGE);
    scorec_options_free(options);
}

static void blocks_hold_the_samples_of_the_file(void **state) {
    (void)state;
    static float pulled[FRAMES + 100], stored[FRAMES];
    scorec_score *score = compile("master { bits float } wave saw a4:1s", NULL);
    scorec_renderer *renderer;
    assert_int_equal(scorec_renderer_new(score, NULL, &renderer, NULL), SCOREC_OK);
    size_t total = 0;
    for (size_t count; (count = scorec_renderer_read(renderer, pulled + total, 97));) {
        total += count;
    }
    assert_int_equal(total, FRAMES);
    scorec_renderer_free(renderer);

    FILE *file = tmpfile();
    assert_non_null(file);
    int64_t frames;
    assert_int_equal(scorec_score_stream(score, fileno(file), NULL, &frames, NULL), SCOREC_OK);
    assert_int_equal(frames, FRAMES);
    assert_int_equal(fseek(file, -(long)sizeof stored, SEEK_END), 0);
    assert_int_equal(fread(stored, sizeof *stored, FRAMES, file), FRAMES);
    assert_memory_equal((void *)pulled, (void *)stored, sizeof stored);
    fclose(file);
    scorec_score_free(score);
}

static bool is_before(void *cancel_at, double done) {
    assert_true(done >= 0 && done <= 1);
    return done < *(double *)cancel_at;
}

static void cancelling_at_any_point_leaves_no_file(void **state) {
    (void)state;
    static const char *const names[] = {"x.wav", "x.flac", "x.svg", "x.mid"};
    scorec_score *score = compile("master { peaks normalize } a4:10s", NULL);
    scorec_options *options = scorec_options_new();
    for (size_t i = 0; i < 3 * sizeof names / sizeof *names; i++) {
        char folder[] = "/tmp/scorec-test-XXXXXX", path[64];
        assert_non_null(mkdtemp(folder));
        snprintf(path, sizeof path, "%s/%s", folder, names[i / 3]);
        double cancel_at = (double)(i % 3) / 2;
        scorec_options_set_progress(options, is_before, &cancel_at);
        assert_int_equal(scorec_score_write(score, path, options, NULL, NULL), SCOREC_CANCELLED);
        assert_int_equal(rmdir(folder), 0);
    }
    scorec_options_free(options);
    scorec_score_free(score);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(null_stands_for_no_log_and_no_options),
        cmocka_unit_test(a_refused_value_changes_nothing_and_null_resets),
        cmocka_unit_test(blocks_hold_the_samples_of_the_file),
        cmocka_unit_test(cancelling_at_any_point_leaves_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
