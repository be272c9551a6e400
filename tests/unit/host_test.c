/* The library as a guest: the host's rounding mode, signals, locale and stack. */
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "audio/format.h"
#include "base/file.h"
#include "dsp/float_mode.h"
#include "recording.h"

static const char SCORE[] = "title \"t\" master { dither on reverb(decay 300ms) echo(time 70ms) "
                            "compressor(threshold -20db) }"
                            "tempo 97 tempo 131 over 1 bar wave saw + 0.1 * noise filter "
                            "lowpass(900hz) reverb 20% echo 20% "
                            "pan 0.3 volume 7db c4:12 e+7ct g->c5 d:1*2";
static const char *const FORMATS[] = {"aiff", "wav", "rf64", "w64", "caf", "au", "raw",
                                      "flac", "ogg", "opus", "mp3", "mid", "svg"};

/* The tests run in a folder of their own. */
static char folder[] = "/tmp/scorec-test-XXXXXX";

static int enter_folder(void **state) {
    (void)state;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_folder(void **state) {
    (void)state;
    unlink("out");
    unlink("snap");
    unlink("d.wav");
    return chdir("/") || rmdir(folder);
}

static scorec_score *compile(const char *text) {
    scorec_score *score;
    assert_false(scorec_score_compile("t.sc", text, strlen(text), NULL, &score, NULL));
    return score;
}

/* ---- Every public function, with all that it gives kept as bytes ---- */

typedef struct Tour {
    Text results;
    int rounding;
    bool flushes_denormals;
    int callbacks, faults; /* counted, since cmocka cannot fail on another thread */
} Tour;

/* By what arithmetic does, since on x86 fegetround may read the other unit's setting. */
static bool has_host_mode(const Tour *tour) {
    volatile float tiny = 1e-38F, small = 1e-10F, one = 1;
    return fegetround() == tour->rounding && (one + small > 1) == (tour->rounding == FE_UPWARD) &&
           (-one - small < -1) == (tour->rounding == FE_DOWNWARD) &&
           (tiny / 16 == 0) == tour->flushes_denormals;
}

static bool note_callback(void *context, double done) {
    Tour *tour = context;
    tour->callbacks++;
    tour->faults += !has_host_mode(tour);
    text_add_bytes(&tour->results, &done, sizeof done);
    return true;
}

static bool load_score(void *context, const char *path, const void **bytes, size_t *size) {
    *bytes = strcmp(path, "other.sc") == 0 ? "pan 0.1 c4:12 f" : SCORE;
    *size = strlen(*bytes);
    return note_callback(context, 0);
}

static void expect(Tour *tour, scorec_status status, scorec_status wanted) {
    tour->faults += status != wanted || !has_host_mode(tour);
}

static void keep_file(Tour *tour, const char *path) {
    Text file = {.arena = tour->results.arena};
    tour->faults += file_read(path, SIZE_MAX / 2, &file) != 0;
    text_add_bytes(&tour->results, file.bytes, file.length);
}

static void tour_score(Tour *tour, const scorec_score *score, const scorec_options *options) {
    scorec_event event;
    for (size_t i = 0; scorec_score_event(score, i, &event); i++) {
        double numbers[] = {event.start_seconds, event.end_seconds, event.hz, event.level,
                            event.beat};
        text_add_bytes(&tour->results, numbers, sizeof numbers);
    }
    scorec_renderer *renderer;
    float samples[2 * 500];
    expect(tour, scorec_renderer_new(score, options, &renderer, NULL), SCOREC_OK);
    for (size_t frames; (frames = scorec_renderer_read(renderer, samples, 500));) {
        text_add_bytes(&tour->results, samples, 2 * frames * sizeof *samples);
    }
    scorec_renderer_free(renderer);
    expect(tour, SCOREC_OK, SCOREC_OK);
}

static void tour_formats(Tour *tour, const scorec_score *score, scorec_options *options,
                         scorec_log *log) {
    for (size_t i = 0; i < ARRAY_COUNT(FORMATS); i++) {
        const AudioFormat *audio = audio_format_named(FORMATS[i]);
        if (audio && !audio_format_is_available(audio)) {
            continue;
        }
        expect(tour, scorec_options_set(options, SCOREC_OPTION_FORMAT, FORMATS[i], log), SCOREC_OK);
        expect(tour, scorec_score_write(score, "out", options, NULL, log), SCOREC_OK);
        keep_file(tour, "out");
        int descriptor = open("out", O_WRONLY | O_TRUNC);
        expect(tour, scorec_score_stream(score, descriptor, options, NULL, log), SCOREC_OK);
        close(descriptor);
        keep_file(tour, "out");
        scorec_options_set(options, SCOREC_OPTION_FORMAT, NULL, log);
        if (audio && audio->container != CONTAINER_RAW) {
            expect(tour, scorec_file_compare("out", "t.sc", "d.wav", options, log),
                   audio->coding == CODING_LOSSY ? SCOREC_DIFFERENT : SCOREC_OK);
            keep_file(tour, "d.wav");
        }
    }
}

static void *take_tour(void *context) {
    Tour *tour = context;
    scorec_options *options = scorec_options_new();
    scorec_log *log = scorec_log_new();
    scorec_score *score, *other;
    scorec_options_set_progress(options, note_callback, tour);
    scorec_options_set_loader(options, load_score, tour);
    expect(tour, scorec_options_set(options, SCOREC_OPTION_RATE, "48000", log), SCOREC_OK);
    expect(tour, scorec_options_set(options, SCOREC_OPTION_PEAKS, "limit -13.3db", log), SCOREC_OK);
    expect(tour, scorec_score_load("t.sc", options, &score, log), SCOREC_OK);
    expect(tour, scorec_score_load("other.sc", options, &other, log), SCOREC_OK);
    unlink("snap");
    expect(tour, scorec_snapshot_write(score, "snap", options, log), SCOREC_OK);
    keep_file(tour, "snap");
    expect(tour, scorec_snapshot_check(score, "snap", options, log), SCOREC_OK);
    expect(tour, scorec_snapshot_check(other, "snap", options, log), SCOREC_DIFFERENT);
    expect(tour, scorec_file_compare("t.sc", "other.sc", NULL, options, log), SCOREC_DIFFERENT);
    /* Late enough for the renderer to report progress on its way there. */
    expect(tour, scorec_options_set(options, SCOREC_OPTION_FROM, "3.1s", log), SCOREC_OK);
    tour_score(tour, score, options);
    tour_formats(tour, score, options, log);
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(log, i)); i++) {
        text_add(&tour->results, found->message);
    }
    scorec_score_free(score);
    scorec_score_free(other);
    scorec_log_free(log);
    scorec_options_free(options);
    return NULL;
}

static Tour new_tour(int rounding) {
    return (Tour){.results.arena = arena_new(), .rounding = rounding};
}

/* Frees the tour. */
static void assert_like_a_plain_tour(Tour tour) {
    static Tour plain;
    if (!plain.callbacks) {
        plain = new_tour(FE_TONEAREST);
        take_tour(&plain);
    }
    assert_int_equal(tour.faults, 0);
    assert_true(tour.callbacks > 0);
    assert_int_equal(tour.results.length, plain.results.length);
    assert_true(memcmp(tour.results.bytes, plain.results.bytes, plain.results.length) == 0);
    arena_free(tour.results.arena);
}

TEST(the_hosts_rounding_mode_changes_nothing_and_is_kept) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (size_t i = 0; i < ARRAY_COUNT(modes); i++) {
        Tour tour = new_tour(modes[i]);
        assert_false(fesetround(modes[i]));
        take_tour(&tour);
        fesetround(FE_TONEAREST);
        assert_like_a_plain_tour(tour);
    }
}

TEST(a_host_that_flushes_denormals_goes_on_doing_so) {
    Tour tour = new_tour(FE_TONEAREST);
    tour.flushes_denormals = true;
    FloatMode previous = float_mode_enter();
    take_tour(&tour);
    float_mode_leave(previous);
    assert_like_a_plain_tour(tour);
}

/* That is musl's default. The guard is wide, so that a large frame cannot step over it. */
TEST(a_stack_of_128_kib_is_enough) {
#ifdef __SANITIZE_ADDRESS__
    skip(); /* its red zones make every frame larger */
#endif
    Tour tour = new_tour(FE_TONEAREST);
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    assert_false(pthread_attr_setstacksize(&attributes, 128 << 10));
    assert_false(pthread_attr_setguardsize(&attributes, 1 << 20));
    assert_false(pthread_create(&thread, &attributes, take_tour, &tour));
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    assert_like_a_plain_tour(tour);
}

/* ---- Signals, which would end this program ---- */

static bool is_blocked(int number) {
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    return sigismember(&mask, number);
}

static void stream_to_closed_pipe(const char *format) {
    scorec_score *score = compile("c:8");
    scorec_options *options = scorec_options_new();
    scorec_log *log = scorec_log_new();
    int ends[2];
    assert_false(pipe(ends));
    close(ends[0]);
    assert_false(scorec_options_set(options, SCOREC_OPTION_FORMAT, format, NULL));
    assert_int_equal(scorec_score_stream(score, ends[1], options, NULL, log), SCOREC_ERROR_FILE);
    assert_string_equal(scorec_log_diagnostic(log, 0)->message,
                        "cannot write the output: Broken pipe");
    close(ends[1]);
    scorec_log_free(log);
    scorec_options_free(options);
    scorec_score_free(score);
}

TEST(a_closed_pipe_is_an_error) {
    const char *formats[] = {"wav", "flac", "ogg", "mid", "svg"};
    signal(SIGPIPE, SIG_DFL);
    for (size_t i = 0; i < ARRAY_COUNT(formats); i++) {
        stream_to_closed_pipe(formats[i]);
        assert_false(is_blocked(SIGPIPE));
    }
}

TEST(the_hosts_own_pending_signal_is_left_for_it) {
    sigset_t only, pending;
    int number;
    sigemptyset(&only);
    sigaddset(&only, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &only, NULL);
    raise(SIGPIPE);
    stream_to_closed_pipe("wav");
    sigpending(&pending);
    assert_true(is_blocked(SIGPIPE) && sigismember(&pending, SIGPIPE));
    sigwait(&only, &number);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
}

TEST(a_file_size_limit_is_an_error) {
    scorec_score *score = compile("c");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_DFL);
    assert_false(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max}));
    scorec_status plain = scorec_score_write(score, "x.wav", NULL, NULL, NULL);
    scorec_status encoded = scorec_score_write(score, "x.flac", NULL, NULL, NULL);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(plain, SCOREC_ERROR_FILE);
    assert_int_equal(encoded, SCOREC_ERROR_FILE);
    scorec_score_free(score);
}

/* ---- The locale ---- */

/* glibc translates its messages by $LANGUAGE in any locale but C, into that locale's encoding. */
TEST(system_errors_are_not_translated) {
    setenv("LANGUAGE", "de", 1);
    bool is_translated = (setlocale(LC_ALL, "de_DE.ISO-8859-1") || setlocale(LC_ALL, "C.UTF-8")) &&
                         strcmp(strerror(EPIPE), "Broken pipe") != 0;
    stream_to_closed_pipe("wav");
    bool is_still_translated = strcmp(strerror(EPIPE), "Broken pipe") != 0;
    setlocale(LC_ALL, "C");
    unsetenv("LANGUAGE");
    if (!is_translated) {
        skip();
    }
    assert_true(is_still_translated);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_hosts_rounding_mode_changes_nothing_and_is_kept),
        cmocka_unit_test(a_host_that_flushes_denormals_goes_on_doing_so),
        cmocka_unit_test(a_stack_of_128_kib_is_enough),
        cmocka_unit_test(a_closed_pipe_is_an_error),
        cmocka_unit_test(the_hosts_own_pending_signal_is_left_for_it),
        cmocka_unit_test(a_file_size_limit_is_an_error),
        cmocka_unit_test(system_errors_are_not_translated),
    };
    return cmocka_run_group_tests(tests, enter_folder, remove_folder);
}
