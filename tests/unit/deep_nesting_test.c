/* The deepest scores that the limits allow compile on a thread with musl's default stack. */
#include "compiled.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum {
#if defined __OPTIMIZE__ && !defined __SANITIZE_ADDRESS__
    STACK_BYTES = 128 * 1024,
#else
    STACK_BYTES = 1024 * 1024, /* such builds have far larger frames */
#endif
    DEPTH = 198
};

typedef struct Job {
    Arena *arena;
    Text text;
    scorec_status status;
    Score score;
} Job;

/* File N includes file N + 1, and the last is the job's text. */
static bool load_chain(void *context, const char *path, const void **bytes, size_t *size) {
    Job *job = context;
    Text text = {.arena = job->arena};
    long number = strtol(path, NULL, 10);
    text_printf(&text, "include \"%ld\"", number + 1);
    text = number < DEPTH ? text : job->text;
    *bytes = text.bytes;
    *size = text.length;
    return true;
}

static void *compile(void *context) {
    Job *job = context;
    CompileRequest request = {"0", "include \"1\"", strlen("include \"1\""),
                              .loader = {load_chain, job}};
    scorec_log *log = scorec_log_new();
    job->status = compile_score(job->arena, &request, &job->score, log);
    scorec_log_free(log);
    return NULL;
}

static void assert_status(Arena *arena, const char *start, const char *open, const char *middle,
                          const char *close, scorec_status status) {
    Job job = {arena, .text.arena = arena};
    text_add(&job.text, start);
    for (int i = 0; i <= 2 * DEPTH; i++) {
        text_add(&job.text, i < DEPTH ? open : i == DEPTH ? middle : close);
    }
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstacksize(&attributes, STACK_BYTES), 0);
    assert_int_equal(pthread_create(&thread, &attributes, compile, &job), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    assert_int_equal(job.status, status);
}

static void every_kind_of_nesting_fits(void **state) {
    static const char *const headings[] = {"{ ", "repeat 1 { ", "tuplet 1/1 { ", "voice v { ",
                                           "{ voice v { c } sync "};
    for (size_t i = 0; i < sizeof headings / sizeof *headings; i++) {
        assert_status(*state, "", headings[i], "use piano [c e] kick", " }", SCOREC_OK);
        assert_status(*state, "", headings[i], "volme 1", " }", SCOREC_ERROR_SCORE);
    }
    assert_status(*state, "", "( ", "c", " )", SCOREC_OK);
    assert_status(*state, "wave ", "sine(fm ", "saw", ")", SCOREC_OK);
    assert_status(*state, "wave ", "sine(fm ", "swa", ")", SCOREC_ERROR_SCORE);
}

int main(void) {
    const struct CMUnitTest tests[] = {COMPILED_TEST(every_kind_of_nesting_fits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
