/* Sharing a source among notes changes no sample. */
#include <string.h>

#include "base/random.h"
#include "base/vector.h"
#include "compiled.h"
#include "render/note_cache.h"

static const char *const SOUNDS[] = {
    "use piano",
    "use flute",
    "use bell",
    "use strings",
    "use pluck drive 9db",
    "wave saw - 0.3 * white(decay 30ms) + 0.1 filter highpass(200hz, q 8)",
    "wave 0.2 - pink + sine * noise drive 3db",
    "wave saw filter lowpass(500hz) cutoff 7st",
    "wave square(attack 50ms) sweep 5st 80ms tremolo 30% 7hz release 200ms"};
static const char *const NOTES[] = {"c4:16*12",   "c4:4",
                                    "c4:2.",      "e3:8*6",
                                    "e3:1",       "c4->e4:8",
                                    "(c4:8 d)",   "r:7",
                                    "kick",       "snare:12",
                                    "[c4 e3]:8!", "volume 0.1 over 1/4",
                                    "g4:16*20",   "{ choke on pan 1 over 1 bar g4:8*9 }"};

static const char *random_score(Arena *arena, uint64_t seed) {
    Text text = {.arena = arena};
    uint64_t draws = 0;
    for (int voice = 0; voice < 4; voice++) {
        text_printf(&text, "voice v%d { pan 0.%d reverb 0.%d %s ", voice, voice, voice % 2,
                    SOUNDS[random_at(seed, draws++) % ARRAY_COUNT(SOUNDS)]);
        for (int note = 0; note < 14; note++) {
            text_printf(&text, "%s ", NOTES[random_at(seed, draws++) % ARRAY_COUNT(NOTES)]);
        }
        text_add(&text, "c4 }\n");
    }
    return text.bytes;
}

static const float *render(Arena *arena, const Score *score, RenderPlan plan) {
    size_t frames = (size_t)(plan.selection.end_frame - plan.selection.first_frame);
    float *samples = ARENA_ARRAY(arena, float, frames * score->master.channels);
    Renderer *renderer;
    assert_int_equal(renderer_new(score, &plan, &renderer), SCOREC_OK);
    assert_int_equal(renderer_read(renderer, samples, frames), frames);
    renderer_free(renderer);
    return samples;
}

/* How much of a tone the caches hold. */
typedef struct Held {
    Frame source_frames, note_frames;
} Held;

static Held held_of(Arena *parent, const Score *score, ToneId tone) {
    Arena *arena = arena_new_child(parent);
    Schedule schedule = schedule_make(
        arena, score, &(RenderPlan){.selection.end_frame = score->audio_length.frames});
    const SoundParts *parts = sound_parts_new(arena, score);
    SourceNumbers numbers = source_numbers_find(arena, score, &schedule, parts);
    const CachedNote *note = note_cache_find(note_cache_new(arena, score, parts, numbers), tone);
    const CachedSource *source =
        source_cache_find(source_cache_new(arena, score, parts, numbers), tone);
    Held held = {source ? source->frames : 0, note ? note->frames : 0};
    arena_free(arena);
    return held;
}

static void random_scores_sound_the_same_unshared(void **state) {
    size_t source_count = 0, note_count = 0;
    for (uint64_t seed = 1; seed <= 12; seed++) {
        Arena *arena = arena_new_child(*state);
        Score score = compiled_score(arena, random_score(arena, seed));
        Frame frames = score.audio_length.frames, from = frames / 3;
        const float *alone =
            render(arena, &score, (RenderPlan){{0, frames, NULL}, .shares_nothing = true});
        assert_memory_equal(render(arena, &score, (RenderPlan){{0, frames, NULL}, .threads = 3}),
                            alone, 2 * (size_t)frames * sizeof(float));
        assert_memory_equal(render(arena, &score, (RenderPlan){.selection = {from, frames, NULL}}),
                            alone + 2 * from, 2 * (size_t)(frames - from) * sizeof(float));
        for (ToneId tone = 0; tone < score.tone_count; tone += 5) {
            source_count += held_of(arena, &score, tone).source_frames > 0;
            note_count += held_of(arena, &score, tone).note_frames > 0;
        }
        arena_free(arena);
    }
    assert_true(source_count > 20 && note_count > 10);
}

static void only_what_is_played_again_is_kept(void **state) {
    Score score =
        compiled_score(*state, "use pad release 0s c:3s d:1s pan 1 gain 0.5 attack 1s c:1s*5");
    assert_int_equal(held_of(*state, &score, 0).source_frames, 22 * TONE_BLOCK_FRAMES);
    assert_int_equal(held_of(*state, &score, 1).source_frames, 0);
}

static void the_cache_fills_its_bound_and_no_more(void **state) {
    Score score = compiled_score(
        *state, "use pad repeat 6 { [c2 d e f g a b c3 d e f g a b c4 d e f g a b]:20s } c5:1s*30");
    Frame total = 0;
    for (ToneId tone = 0; tone < 21; tone++) {
        total += held_of(*state, &score, tone).source_frames;
    }
    assert_true(held_of(*state, &score, 6 * 21).note_frames >= 44100);
    size_t bound = SOURCE_CACHE_MAX_BYTES / sizeof(float);
    assert_in_range(total, bound - bound / 100, bound);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        COMPILED_TEST(random_scores_sound_the_same_unshared),
        COMPILED_TEST(only_what_is_played_again_is_kept),
        COMPILED_TEST(the_cache_fills_its_bound_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
