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
    for (int option = SCOREC_OPTION_RATE; option <= SCOREC_OPTION_LOUDNESS; option++) {
        assert_int_equal(scorec_options_set(options, (scorec_option)option, NULL, NULL), SCOREC_OK);
    }
    assert_int_equal(rate_with(options), 44100);
    assert_int_equal(scorec_options_set(options, SCOREC_OPTION_LOUDNESS + 1, "1", NULL),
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

/* An asset pack: pairs of a path and a text, up to a NULL. */
typedef struct Pack {
    const char *const *files;
} Pack;

static bool load_from_pack(void *context, const char *path, const void **bytes, size_t *size) {
    for (const char *const *file = ((Pack *)context)->files; *file; file += 2) {
        if (strcmp(file[0], path) == 0) {
            *bytes = file[1];
            *size = strlen(file[1]);
            return true;
        }
    }
    return false;
}

/* `wanted` is the notes, or else part of the first error. */
static void expect_loaded(const char *path, const char *const *files, scorec_status status,
                          const char *wanted) {
    scorec_options *options = scorec_options_new();
    scorec_log *log = scorec_log_new();
    Pack pack = {files};
    scorec_options_set_loader(options, load_from_pack, &pack);
    scorec_score *score;
    assert_int_equal(scorec_score_load(path, options, &score, log), status);
    if (status == SCOREC_OK) {
        char notes[256] = "";
        scorec_event event;
        for (size_t i = 0; scorec_score_event(score, i, &event); i++) {
            size_t length = strlen(notes);
            snprintf(notes + length, sizeof notes - length, "%s ", event.note);
        }
        assert_string_equal(notes, wanted);
    } else {
        assert_non_null(strstr(scorec_log_diagnostic(log, 0)->message, wanted));
    }
    scorec_score_free(score);
    scorec_log_free(log);
    scorec_options_free(options);
}

static void a_loader_serves_nested_includes_once_each(void **state) {
    (void)state;
    static const char *const files[] = {
        "music/song.sc",
        "include \"parts/a.sc\" include \".//parts/../../kit.sc\" e4",
        "music/parts/a.sc",
        "include \"../../kit.sc\" include \"empty.sc\" d4",
        "music/parts/empty.sc",
        "",
        "kit.sc",
        "include \"../../up.sc\" include \"/../root.sc\" c4",
        "../../up.sc",
        "a3",
        "/root.sc",
        "b3",
        NULL};
    expect_loaded("music/song.sc", files, SCOREC_OK, "a3 b3 c4 d4 e4 ");
    expect_loaded("./music/x/../song.sc", files, SCOREC_OK, "a3 b3 c4 d4 e4 ");
}

static void a_loader_finds_cycles_and_missing_files(void **state) {
    (void)state;
    static const char *const files[] = {
        "a.sc", "include \"x/b.sc\"",  "x/b.sc", "include \"../a.sc\"",
        "c.sc", "include \"gone.sc\"", NULL};
    expect_loaded("a.sc", files, SCOREC_ERROR_SCORE, "makes a cycle");
    expect_loaded("c.sc", files, SCOREC_ERROR_FILE, "cannot read 'gone.sc': No such file");
    expect_loaded("d.sc", files, SCOREC_ERROR_FILE, "cannot read: No such file");
}

static void a_loader_hides_the_file_system_until_it_is_reset(void **state) {
    (void)state;
    char path[] = "/tmp/scorec-test-XXXXXX", including[64];
    int descriptor = mkstemp(path);
    assert_int_equal(write(descriptor, "g4", 2), 2);
    close(descriptor);
    snprintf(including, sizeof including, "include \"%s\"", path);
    const char *const without[] = {"a.sc", including, NULL};
    const char *const with[] = {"a.sc", including, path, "f4", NULL};
    expect_loaded(path, without, SCOREC_ERROR_FILE, "No such file");
    expect_loaded("a.sc", without, SCOREC_ERROR_FILE, "No such file");
    expect_loaded("a.sc", with, SCOREC_OK, "f4 ");

    scorec_options *options = scorec_options_new();
    scorec_options_set_loader(options, load_from_pack, &(Pack){without});
    scorec_options_set_loader(options, NULL, NULL);
    scorec_score *score = compile(including, options);
    assert_int_equal(scorec_score_info(score)->event_count, 1);
    scorec_score_free(score);
    scorec_options_free(options);
    unlink(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(null_stands_for_no_log_and_no_options),
        cmocka_unit_test(a_refused_value_changes_nothing_and_null_resets),
        cmocka_unit_test(blocks_hold_the_samples_of_the_file),
        cmocka_unit_test(cancelling_at_any_point_leaves_no_file),
        cmocka_unit_test(a_loader_serves_nested_includes_once_each),
        cmocka_unit_test(a_loader_finds_cycles_and_missing_files),
        cmocka_unit_test(a_loader_hides_the_file_system_until_it_is_reset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
