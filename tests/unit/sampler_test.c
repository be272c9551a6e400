/* What only a caller of the library can see of the sampler: its loader, its memory, and a font
 * that shrinks between two reads. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "compile/compile.h"
#include "recording.h"

enum {
    POINTS = 100000
};

static const char SCORE[] = "soundfont \"f.sf2\" program 1 drive 6db c4:16 [e g] c->c6";

static void add_chunk(Text *text, const char *name, const void *bytes, size_t size) {
    text_add(text, name);
    text_add_bytes(text, &(uint32_t){(uint32_t)size}, sizeof(uint32_t));
    text_add_bytes(text, bytes, size);
}

/* One preset of one instrument of one sample, in 16-bit words. */
static Text make_font(Arena *arena) {
    static const uint16_t phdr[2][19] = {[1][12] = 1}, inst[2][11] = {[1][10] = 1};
    static const uint16_t bags[] = {0, 0, 1, 0}, version[] = {2, 1};
    static const uint16_t pgen[4] = {GEN_INSTRUMENT}, igen[4] = {GEN_SAMPLE};
    static const uint16_t shdr[2][23] = {
        {[12] = POINTS & 0xFFFF, [13] = POINTS >> 16, [18] = RATE, [20] = 60}};
    int16_t *points = ARENA_ARRAY(arena, int16_t, POINTS);
    memset(points, 0x20, POINTS * sizeof *points);
    Text body = {.arena = arena}, font = {.arena = arena};
    text_add(&body, "sfbk");
    add_chunk(&body, "ifil", version, sizeof version);
    add_chunk(&body, "smpl", points, POINTS * sizeof *points);
    add_chunk(&body, "phdr", phdr, sizeof phdr);
    add_chunk(&body, "pbag", bags, sizeof bags);
    add_chunk(&body, "pmod", "", 0);
    add_chunk(&body, "pgen", pgen, sizeof pgen);
    add_chunk(&body, "inst", inst, sizeof inst);
    add_chunk(&body, "ibag", bags, sizeof bags);
    add_chunk(&body, "imod", "", 0);
    add_chunk(&body, "igen", igen, sizeof igen);
    add_chunk(&body, "shdr", shdr, sizeof shdr);
    add_chunk(&font, "RIFF", body.bytes, body.length);
    return font;
}

/* The tests run in a folder of their own, and their state is the font. */
static char folder[] = "/tmp/scorec-test-XXXXXX";

static int set_up(void **state) {
    Arena *arena = arena_new();
    Text *font = ARENA_NEW(arena, Text);
    *font = make_font(arena);
    *state = font;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int tear_down(void **state) {
    arena_free(((Text *)*state)->arena);
    unlink("disk.sf2");
    unlink("snap");
    return chdir("/") || rmdir(folder);
}

static bool load_font(void *context, const char *path, const void **bytes, size_t *size) {
    const Text *font = context;
    *bytes = font->bytes;
    *size = font->length;
    return strcmp(path, "f.sf2") == 0;
}

static scorec_score *compile_with(scorec_options *options, Text *font) {
    scorec_score *score;
    scorec_options_set_loader(options, load_font, font);
    assert_false(scorec_score_compile("s.sc", SCORE, strlen(SCORE), options, &score, NULL));
    return score;
}

TEST(a_snapshot_hashes_through_the_loader) {
    Text font = make_font(((Text *)*state)->arena);
    scorec_options *options = scorec_options_new();
    scorec_log *log = scorec_log_new();
    scorec_score *score = compile_with(options, &font);
    assert_int_equal(scorec_snapshot_write(score, "snap", NULL, NULL), SCOREC_ERROR_FILE);
    assert_false(scorec_snapshot_write(score, "snap", options, NULL));
    /* The score has its own copy of the points, so it still sounds the same. */
    memset(font.bytes + 100, 0, POINTS);
    assert_false(scorec_snapshot_check(score, "snap", options, log));
    assert_non_null(strstr(scorec_log_diagnostic(log, 0)->message, "'f.sf2' has changed"));
    scorec_score_free(score);
    scorec_log_free(log);
    scorec_options_free(options);
}

TEST(only_the_points_that_are_played_are_read) {
    Text *font = *state;
    const char text[] = "soundfont \"f.sf2\" program 1 c5:1000frames";
    CompileRequest request = {"s.sc", text, strlen(text), .loader = {load_font, font}};
    Score score;
    assert_false(compile_score(font->arena, &request, &score, NULL));
    const Tone *tone = score.tones;
    assert_in_range(score.sounds[tone->style->sound].layer->playback.recording->count,
                    2 * tone->end_frame, 2 * tone->end_frame + 1000);
}

/* A sample is decoded after the font's tables are read, and before its points are. */
static const char *shrink_font(Arena *arena, const LoadedFile *file, int64_t max_points,
                               DecodedAudio *audio) {
    (void)file, (void)max_points;
    *audio = (DecodedAudio){{ARENA_NEW(arena, float)}, 1, RATE, .frames = 1};
    return truncate("disk.sf2", 1000) ? "not shrunk" : NULL;
}

TEST(a_font_that_shrinks_while_it_compiles_is_an_error) {
    Text *font = *state;
    FILE *file = fopen("disk.sf2", "wb");
    assert_true(file && fwrite(font->bytes, font->length, 1, file) == 1 && fclose(file) == 0);
    const char text[] = "soundfont \"disk.sf2\" program 1 c sample \"disk.sf2\"";
    CompileRequest request = {"s.sc", text, strlen(text), .decode = shrink_font};
    scorec_log *log = scorec_log_new();
    Score score;
    assert_int_equal(compile_score(font->arena, &request, &score, log), SCOREC_ERROR_FILE);
    assert_string_equal(scorec_log_diagnostic(log, 0)->message,
                        "cannot read 'disk.sf2': it ended while it was being read");
    scorec_log_free(log);
}

#ifdef __SANITIZE_ADDRESS__
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer's own interface */
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
                                              void (*on_free)(const volatile void *));
static size_t allocator_calls;

static void count_free(const volatile void *block) {
    allocator_calls += block != NULL;
}

static void count_malloc(const volatile void *block, size_t size) {
    (void)size;
    count_free(block);
}
#endif

TEST(reading_never_allocates) {
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_install_malloc_and_free_hooks(count_malloc, count_free);
    scorec_options *options = scorec_options_new();
    scorec_score *score = compile_with(options, *state);
    scorec_renderer *renderer;
    float samples[2 * 100];
    assert_false(scorec_options_set(options, SCOREC_OPTION_LOOP, "on", NULL));
    assert_false(scorec_renderer_new(score, options, &renderer, NULL));
    size_t calls_before = allocator_calls;
    for (int64_t frame = 0; frame < 3 * scorec_score_info(score)->frames; frame += 100) {
        assert_int_equal(scorec_renderer_read(renderer, samples, 100), 100);
    }
    assert_true(calls_before > 0 && allocator_calls == calls_before);
    scorec_renderer_free(renderer);
    scorec_score_free(score);
    scorec_options_free(options);
#else
    skip(); /* only AddressSanitizer can count them */
#endif
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_snapshot_hashes_through_the_loader),
        cmocka_unit_test(only_the_points_that_are_played_are_read),
        cmocka_unit_test(a_font_that_shrinks_while_it_compiles_is_an_error),
        cmocka_unit_test(reading_never_allocates),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
