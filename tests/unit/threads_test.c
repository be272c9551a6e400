/* Threaded rendering, small enough to run under ThreadSanitizer. */
#include <string.h>

#include "recording.h"

/* Enough work to start threads, on every bus, and more than once round their ring of blocks. */
static const char SCORE[] =
    "master { reverb(decay 100ms) echo(feedback 0%) } volume 0.1 wave square(raw) "
    "reverb 10% echo 10% repeat 8 { [c3 e g c4 e g c5 e g c6 e g]:250ms }";

TEST(threads_share_the_work) {
    Recording alone = record_take(SCORE, (Take){0});
    assert_same(record_take(SCORE, (Take){.threads = "2"}), alone);
    assert_same(record_take(SCORE, (Take){.threads = "5"}), alone);
    assert_same(record_take(SCORE, (Take){.threads = "64"}), alone);
}

TEST(a_renderer_may_be_freed_while_its_threads_work) {
    scorec_options *options = scorec_options_new();
    scorec_score *score;
    assert_false(scorec_options_set(options, SCOREC_OPTION_THREADS, "3", NULL));
    assert_false(scorec_score_compile("", SCORE, strlen(SCORE), options, &score, NULL));
    for (size_t frames = 0; frames < 3; frames++) {
        scorec_renderer *renderer;
        float samples[2 * 3];
        assert_false(scorec_renderer_new(score, options, &renderer, NULL));
        assert_int_equal(scorec_renderer_read(renderer, samples, frames), frames);
        scorec_renderer_free(renderer);
    }
    scorec_score_free(score);
    scorec_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_the_work),
        cmocka_unit_test(a_renderer_may_be_freed_while_its_threads_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
