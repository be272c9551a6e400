/* Compiles any bytes, checks what the event list promises, and renders the start of it. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "compile/compile.h"
#include "render/renderer.h"
#include "score/lookup.h"

enum {
    RENDERED_FRAMES = 2048,
    /* Normalizing and looping go through the whole score before the first frame. */
    MAX_WHOLE_FRAMES = 200000,
    MAX_OSCILLATOR_WORK = 2000
};

#define REQUIRE(condition) require(condition, #condition)

static void require(bool holds, const char *condition) {
    if (!holds) {
        fprintf(stderr, "broken promise: %s\n", condition);
        abort();
    }
}

static void check_curve(const Score *score, Curve curve, double min, double max) {
    const CurvePoint *points = &score->points[curve.first];
    REQUIRE(curve.count > 0 && points[0].frame >= 0);
    for (uint32_t i = 0; i < curve.count; i++) {
        REQUIRE(i == 0 || points[i].frame >= points[i - 1].frame);
        REQUIRE(points[i].value >= min && points[i].value <= max);
    }
}

static void check_tones(const Score *score) {
    for (size_t i = 0; i < score->tone_count; i++) {
        const Tone *tone = &score->tones[i];
        REQUIRE(tone->start_frame >= (i ? tone[-1].start_frame : 0));
        REQUIRE(tone->end_frame > tone->start_frame && tone->gate_frame >= tone->start_frame);
        REQUIRE(score->has_loop || score->fade.count ||
                tone->end_frame <= score->audio_length.frames);
        REQUIRE(tone->style->voice < score->voice_count && tone->style->sound < score->sound_count);
        check_curve(score, tone->style->pitch, SOUND_MIN_HZ * 0.999, SOUND_MAX_HZ * 1.001);
        check_curve(score, tone->style->level, -2 * SOUND_MAX_LEVEL, 2 * SOUND_MAX_LEVEL);
        check_curve(score, tone->style->pan, -1.000001, 1.000001);
    }
}

static void check_notes(const Score *score) {
    for (size_t i = 0; i < score->note_count; i++) {
        const Note *note = &score->notes[i];
        REQUIRE(fraction_compare(note->start, i ? note[-1].start : FRACTION_ZERO) >= 0);
        REQUIRE(fraction_compare(note->end, note->start) >= 0 && *note->style->name);
        REQUIRE(note->tone == NO_TONE || note->tone < score->tone_count);
        SourcePlace written = score_place(score, note);
        REQUIRE(written.file < score->file_count && written.line && written.column);
        REQUIRE(isfinite(timeline_seconds(&score->timeline, note->end)));
        BarPlace place = timeline_bar_place(&score->timeline, note->start);
        REQUIRE(place.bar >= 0 && place.beat > 0.999);
    }
}

static bool is_quick_to_render(const Score *score) {
    size_t work = 0;
    Frame last_frame = score->audio_length.frames;
    for (size_t i = 0; i < score->tone_count; i++) {
        const Wave *wave = &score->sounds[score->tones[i].style->sound].wave;
        for (uint32_t step = 0; step < wave->step_count; step++) {
            work += 1 + wave->steps[step].oscillator.value_count;
        }
        last_frame =
            score->tones[i].end_frame > last_frame ? score->tones[i].end_frame : last_frame;
    }
    bool needs_whole = score->has_loop || score->master.peaks.mode == PEAKS_NORMALIZE;
    return work <= MAX_OSCILLATOR_WORK && (!needs_whole || last_frame <= MAX_WHOLE_FRAMES);
}

static void render_start(const Score *score) {
    RenderPlan plan = {.selection.end_frame = score->audio_length.frames};
    Renderer *renderer;
    if (renderer_new(score, &plan, &renderer) == SCOREC_OK) {
        float samples[RENDERED_FRAMES * MASTER_MAX_CHANNELS];
        size_t frames = renderer_read(renderer, samples, RENDERED_FRAMES);
        for (size_t i = 0; i < frames * score->master.channels; i++) {
            REQUIRE(isfinite(samples[i]));
        }
        renderer_free(renderer);
    }
}

static void try_score(Arena *arena, const CompileRequest *request, scorec_log *log) {
    if (setjmp(*arena_recovery(arena))) {
        return;
    }
    Score score;
    if (compile_score(arena, request, &score, log) != SCOREC_OK) {
        const scorec_diagnostic *diagnostic;
        size_t index = 0;
        do {
            diagnostic = scorec_log_diagnostic(log, index++);
            REQUIRE(diagnostic != NULL);
        } while (diagnostic->severity != SCOREC_SEVERITY_ERROR);
        return;
    }
    check_tones(&score);
    check_notes(&score);
    if (is_quick_to_render(&score)) {
        render_start(&score);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static bool find_no_file(void *context, const char *path, const void **bytes, size_t *size) {
    (void)context, (void)path, (void)bytes, (void)size;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    CompileRequest request = {"fuzz.sc", (const char *)bytes, size, .loader.function = find_no_file,
                              .is_fuzzing = true};
    Arena *arena = arena_new();
    scorec_log *log = scorec_log_new();
    if (arena && log) {
        try_score(arena, &request, log);
    }
    scorec_log_free(log);
    arena_free(arena);
    return 0;
}
