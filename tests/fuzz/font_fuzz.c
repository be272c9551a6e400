/* Any bytes, as a font or a WAV sample, either get an error or play as finite samples. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audio/decoder.h"
#include "compile/compile.h"
#include "render/renderer.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

enum {
    RENDERED_FRAMES = 2048
};

/* Short, so that every note and the start of its release are rendered. */
#define NOTES                                                                                      \
    "master { rate 8000 } tempo 960\n"                                                             \
    "voice a { use x c4:8 velocity 10 g5:16 velocity auto c4->c5:8 }\n"                            \
    "voice b { use x drive 6db release 10ms cutoff -12st over 1/8 (e3:8 f) }\n"                    \
    "voice c { low:16 high high low }\n"

static const char FONT_SCORE[] = "soundfont \"file\" instrument x { program 1 }\n"
                                 "instrument low { program \"kit\" pitch c2 }\n"
                                 "instrument high { program 1 bank 128 pitch f#2 }\n" NOTES;
static const char SAMPLE_SCORE[] = "instrument x { sample \"file\" }\n"
                                   "instrument low { sample \"file\" pitch c2 }\n"
                                   "instrument high { sample \"file\" at c4 pitch f#4 }\n" NOTES;

#define REQUIRE(condition) require(condition, #condition)

static void require(bool holds, const char *condition) {
    if (!holds) {
        fprintf(stderr, "broken promise: %s\n", condition);
        abort();
    }
}

/* libsndfile 1.2 does not free this when a Vorbis header is damaged. */
const char *__lsan_default_suppressions(void);  /* NOLINT(bugprone-reserved-identifier) */
const char *__lsan_default_suppressions(void) { /* NOLINT(bugprone-reserved-identifier) */
    return "leak:libvorbis.so\n";
}

static bool load(void *context, const char *path, const void **bytes, size_t *size) {
    const LoadedFile *file = context;
    *bytes = file->bytes;
    *size = (size_t)file->size;
    return strcmp(path, "file") == 0;
}

static void render_start(const Score *score) {
    for (const Tone *tone = score->tones; tone < score->tones + score->tone_count; tone++) {
        REQUIRE(tone->end_frame > tone->start_frame && tone->gate_frame >= tone->start_frame);
        REQUIRE(tone->end_frame <= score->audio_length.frames);
    }
    RenderPlan plan = {.selection.end_frame = score->audio_length.frames, .is_stem = true};
    Renderer *renderer;
    REQUIRE(renderer_new(score, &plan, &renderer) == SCOREC_OK);
    float samples[RENDERED_FRAMES * MASTER_MAX_CHANNELS];
    size_t frames = renderer_read(renderer, samples, RENDERED_FRAMES);
    for (size_t i = 0; i < frames * score->master.channels; i++) {
        REQUIRE(isfinite(samples[i]));
    }
    renderer_free(renderer);
}

/* The score itself is right, so an error must blame the file or a limit. */
static void check_error(const scorec_log *log) {
    const scorec_diagnostic *found;
    size_t index = 0;
    do {
        REQUIRE((found = scorec_log_diagnostic(log, index++)) != NULL);
    } while (found->severity != SCOREC_SEVERITY_ERROR);
    require(strstr(found->message, "cannot read 'file': ") || strstr(found->message, "limit"),
            found->message);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Arena *arena = arena_new();
    scorec_log *log = scorec_log_new();
    if (!arena || !log || setjmp(*arena_recovery(arena))) {
        abort();
    }
    bool is_sample = size >= 12 && memcmp(bytes + 8, "WAVE", 4) == 0;
    const char *text = is_sample ? SAMPLE_SCORE : FONT_SCORE;
    LoadedFile file = {.size = size, .bytes = bytes};
    CompileRequest request = {"fuzz.sc", text, strlen(text), decoder_read_all,
                              .loader = {load, &file}};
    Score score;
    if (compile_score(arena, &request, &score, log) == SCOREC_OK) {
        render_start(&score);
    } else {
        check_error(log);
    }
    scorec_log_free(log);
    arena_free(arena);
    return 0;
}
