/* The samples do not depend on how they are asked for. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "recording.h"

/* Every unit of a tone, with notes that lie across the ends of the ranges below. */
#define VOICES                                                                                     \
    "voice a { wave saw + pulse(detune 9ct) vibrato 30ct 6hz release 900ms pan -1 pan 1 over 3s"   \
    "  repeat 2 { [c3 g e4]:4. (d4:8 e->g f#) r:4 } }"                                             \
    "voice b { wave pink + noise + binary(ratio -2) + white attack 1s c5->c2:3900ms }"             \
    "voice c { wave triangle + table(0, 1, -1, 0.3) + harmonics(1, 0.5) + sine2 * square(raw)"     \
    "  filter bandpass(700hz, q 5, env 20st, decay 2s, track 50%) r:7 e3->e5:3s }"                 \
    "voice d { wave sine(fm 4 * sine(ratio 1.4, decay 2s)) tremolo 50% 5hz sweep 12st 1500ms"      \
    "  decay 1s sustain 0.5 volume 2 over 3s r:11 a3:3s }"

static const char *const SCORES[] = {
    "release 2s " VOICES,
    "master { peaks normalize } " VOICES,
    "master { compressor(threshold -20db) } release 2s " VOICES,
    "master { reverb(decay 500ms) echo(time 90ms) } release 2s " VOICES
    "voice e { r:1s reverb 1 echo 1 c:8 }",
    "master { reverb(decay 500ms) } release 2s reverb 20% loop " VOICES,
    "master { echo(time 7s, feedback 90%) } release 2s echo 20% loop " VOICES,
};

TEST(the_thread_count_changes_no_sample) {
    for (size_t i = 0; i < ARRAY_COUNT(SCORES); i++) {
        Recording whole = record_take(SCORES[i], (Take){0});
        assert_same(record_take(SCORES[i], (Take){.threads = "2"}), whole);
        assert_same(record_take(SCORES[i], (Take){.threads = "16", .block_frames = 999}), whole);
    }
}

TEST(the_block_size_changes_no_sample) {
    const size_t sizes[] = {1, 63, 1024, 1025};
    Recording whole = record_take(SCORES[3], (Take){0});
    for (size_t i = 0; i < ARRAY_COUNT(sizes); i++) {
        assert_same(record_take(SCORES[3], (Take){.block_frames = sizes[i]}), whole);
    }
}

/* Asks the processor itself, so that a wrong choice in the library cannot excuse the test. */
static bool processor_runs(const char *set) {
#ifdef __x86_64__
    if (strcmp(set, "avx2") == 0) {
        return __builtin_cpu_supports("avx2");
    }
    if (strcmp(set, "avx512") == 0) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
    }
#endif
    return strcmp(set, "baseline") == 0;
}

static Recording record_with_set(const char *score, const char *set) {
    setenv("SCOREC_CPU", set, 1);
    assert_string_equal(scorec_instruction_set(), set);
    Recording recording = record_take(score, (Take){0});
    unsetenv("SCOREC_CPU");
    return recording;
}

static void assert_set_matches_baseline(const char *set) {
    if (!processor_runs(set)) {
        skip();
    }
    for (size_t i = 2; i < ARRAY_COUNT(SCORES); i++) {
        assert_same(record_with_set(SCORES[i], set), record_with_set(SCORES[i], "baseline"));
    }
}

TEST(avx2_changes_no_sample) {
    assert_set_matches_baseline("avx2");
}

TEST(avx512_changes_no_sample) {
    assert_set_matches_baseline("avx512");
}

TEST(a_range_is_that_part_of_the_whole) {
    const size_t starts_ms[] = {10, 900, 2300, 3450};
    for (size_t i = 0; i < ARRAY_COUNT(SCORES); i++) {
        Recording whole = record_take(SCORES[i], (Take){0});
        for (size_t s = 0; s < ARRAY_COUNT(starts_ms); s++) {
            char from[32], to[32];
            snprintf(from, sizeof from, "%zums", starts_ms[s]);
            snprintf(to, sizeof to, "%zums", starts_ms[s] + 300);
            Recording part = record_take(
                SCORES[i], (Take){.from = from, .to = to, .threads = s % 2 ? "3" : "1"});
            assert_int_equal(part.frames, 13230);
            assert_part_of(part, whole, starts_ms[s] * RATE / 1000);
        }
    }
}

TEST(stems_sum_to_the_mix) {
    const char *score = "master { peaks clip bits float channels 1 } reverb 30% echo 30% " VOICES;
    const char *voices[] = {"a", "b", "c", "d"};
    Recording mix = record_take(score, (Take){0});
    float *sum = scratch_samples(mix.frames);
    for (size_t i = 0; i < ARRAY_COUNT(voices); i++) {
        Recording stem = record_take(score, (Take){.stem = voices[i]});
        assert_int_equal(stem.frames, mix.frames);
        for (size_t frame = 0; frame < mix.frames; frame++) {
            sum[frame] += stem.samples[frame];
        }
    }
    ASSERT_FOLLOWS(mix, 5e-6, sum[frame]);
}

#ifdef __SANITIZE_ADDRESS__
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer's own interface */
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
                                              void (*on_free)(const volatile void *));
static size_t allocator_calls;

static void count_malloc(const volatile void *block, size_t size) {
    allocator_calls += block && size;
}

static void count_free(const volatile void *block) {
    allocator_calls += block != NULL;
}

static void expect_no_allocation_in_loop(const char *text, const char *from) {
    scorec_options *options = scorec_options_new();
    scorec_score *score = NULL;
    scorec_renderer *renderer = NULL;
    float samples[2 * 100];
    assert_false(scorec_options_set(options, SCOREC_OPTION_LOOP, "on", NULL) ||
                 scorec_options_set(options, SCOREC_OPTION_FROM, from, NULL) ||
                 scorec_score_compile("", text, strlen(text), options, &score, NULL) ||
                 scorec_renderer_new(score, options, &renderer, NULL));
    size_t calls_before = allocator_calls;
    for (int64_t frame = 0; frame < 4 * scorec_score_info(score)->frames; frame += 100) {
        assert_int_equal(scorec_renderer_read(renderer, samples, 100), 100);
    }
    assert_int_equal(allocator_calls, calls_before);
    scorec_renderer_free(renderer);
    scorec_score_free(score);
    scorec_options_free(options);
}
#endif

TEST(reading_never_allocates) {
#ifdef __SANITIZE_ADDRESS__
    scorec_score *score;
    scorec_renderer *renderer;
    float samples[2 * 100];
    __sanitizer_install_malloc_and_free_hooks(count_malloc, count_free);
    assert_false(scorec_score_compile("", SCORES[3], strlen(SCORES[3]), NULL, &score, NULL));
    assert_false(scorec_renderer_new(score, NULL, &renderer, NULL));
    size_t calls_before = allocator_calls;
    while (scorec_renderer_read(renderer, samples, 100)) {
    }
    assert_true(calls_before > 0 && allocator_calls == calls_before);
    scorec_renderer_free(renderer);
    scorec_score_free(score);
    expect_no_allocation_in_loop("echo 30% reverb 30% release 1s c:16 loop e g", NULL);
    expect_no_allocation_in_loop("echo 30% loop c:64", NULL);
    expect_no_allocation_in_loop("c:16 e", NULL);
    expect_no_allocation_in_loop("c:16 e", "0.1s");
#else
    skip(); /* only AddressSanitizer can count them */
#endif
}

/* The echo decays through the denormal range on the caller's thread. The quiet notes lie partly
 * in it on the workers, and there is enough work for those to start. */
TEST(denormals_are_flushed_on_every_thread) {
    const char *scores[] = {BARE "echo 30% c r:60s",
                            BARE "wave white volume -740db [c d e f g a b]:20s"};
    for (size_t i = 0; i < 2 * ARRAY_COUNT(scores); i++) {
        Recording tail = record_take(scores[i / 2], (Take){.threads = i % 2 ? "4" : "1"});
        float smallest = 1;
        for (size_t frame = 0; frame < tail.frames; frame++) {
            smallest =
                tail.samples[frame] != 0 ? fminf(smallest, fabsf(tail.samples[frame])) : smallest;
        }
        assert_true(smallest >= FLT_MIN && smallest < 1e-35F);
    }
}

TEST(the_callers_denormals_survive_a_render) {
    record("c");
    volatile float tiny = 1e-38F;
    assert_true(tiny / 16 > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_thread_count_changes_no_sample),
        cmocka_unit_test(the_block_size_changes_no_sample),
        cmocka_unit_test(avx2_changes_no_sample),
        cmocka_unit_test(avx512_changes_no_sample),
        cmocka_unit_test(denormals_are_flushed_on_every_thread),
        cmocka_unit_test(a_range_is_that_part_of_the_whole),
        cmocka_unit_test(stems_sum_to_the_mix),
        cmocka_unit_test(reading_never_allocates),
        cmocka_unit_test(the_callers_denormals_survive_a_render),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
