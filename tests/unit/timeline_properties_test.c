/* Seeded random scores with tempo marks, ramps, metres, pickups, loops and clock lengths. Each is
 * written twice, short and written out, and the two must give one timeline and the same notes. */
#include "compiled.h"

#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "base/vector.h"
#include "score/timeline.h"

enum {
    SEEDS = 600
};

typedef struct Pair {
    Text brief, full;
} Pair;

typedef struct Dice {
    Arena *arena;
    uint64_t seed, rolls;
} Dice;

static size_t roll(Dice *dice, size_t count) {
    return random_at(dice->seed, dice->rolls++) % count;
}

#define PICK(dice, ...)                                                                            \
    ((const char *[]){__VA_ARGS__})[roll(dice, ARRAY_COUNT(((const char *[]){__VA_ARGS__})))]

static Pair new_pair(Dice *dice) {
    return (Pair){{.arena = dice->arena}, {.arena = dice->arena}};
}

static void add_both(Pair *pair, const char *text) {
    text_printf(&pair->brief, "%s ", text);
    text_printf(&pair->full, "%s ", text);
}

static void add_music(Dice *dice, Pair *pair, int depth, const char *voice);

/* An a4 always lasts half a second, and a b4 a whole one. */
static void add_repeated_note(Dice *dice, Pair *pair) {
    const char *note =
        PICK(dice, "a4:500ms", "b4:1s", "[a4 e]:500ms", "r:250ms", "c4:4", "d4:2", "r:4");
    size_t times = 1 + roll(dice, 4);
    text_printf(&pair->brief, "%s*%zu ", note, times);
    while (times--) {
        text_printf(&pair->full, "%s ", note);
    }
}

static void add_repeated_block(Dice *dice, Pair *pair, int depth, const char *voice) {
    Pair body = new_pair(dice);
    add_music(dice, &body, depth - 1, voice);
    text_printf(&pair->brief, roll(dice, 2) ? "repeat 2 { %s} " : "{ %s}*2 ", body.brief.bytes);
    text_printf(&pair->full, "{ %s} { %s} ", body.full.bytes, body.full.bytes);
}

static void add_voice(Dice *dice, Pair *pair, int depth, const char *outer, const char *suffix) {
    Text name = {.arena = dice->arena};
    text_printf(&name, "%s%s", outer, suffix);
    add_both(pair, "voice");
    add_both(pair, name.bytes);
    add_both(pair, "{");
    add_music(dice, pair, depth - 1, name.bytes);
    add_both(pair, "}");
}

static void add_music(Dice *dice, Pair *pair, int depth, const char *voice) {
    for (size_t count = 1 + roll(dice, 3); count > 0; count--) {
        size_t choice = roll(dice, depth > 0 ? 20 : 14);
        if (choice < 10) {
            add_repeated_note(dice, pair);
        } else if (choice < 13) {
            add_both(pair, PICK(dice, "tempo 30", "tempo 60", "tempo 120", "tempo 240"));
        } else if (choice < 14) {
            add_both(pair, PICK(dice, "tempo 60 over 1/2 c4:2", "tempo 240 over 1 bar r:1"));
        } else if (choice < 16) {
            add_repeated_block(dice, pair, depth, voice);
        } else {
            add_voice(dice, pair, depth, voice, "x");
            add_voice(dice, pair, depth, voice, "y");
            add_both(pair, "sync");
        }
    }
}

/* The last note marks the end of the music, and the first after `loop` its start. */
static Pair make_scores(Dice *dice) {
    Pair pair = new_pair(dice);
    const char *pickup = PICK(dice, "", "pickup 1/4", "pickup 1/8");
    add_both(&pair, PICK(dice, "", "time 3/4", "time 6/8"));
    text_printf(&pair.full, "%s ", pickup);
    add_voice(dice, &pair, 2, "v", "x");
    text_printf(&pair.brief, "%s ", pickup);
    add_voice(dice, &pair, 2, "v", "y");
    add_both(&pair, PICK(dice, "sync", "loop 100hz:4"));
    add_music(dice, &pair, 2, "w");
    add_both(&pair, "sync 200hz:4");
    return pair;
}

static bool compiles(Arena *arena, const Text *text, Score *score) {
    CompileRequest request = {.name = "t.sc", .bytes = text->bytes, .size = text->length};
    return compile_score(arena, &request, score, NULL) == SCOREC_OK;
}

static bool is_true_to_its_notes(const Score *score) {
    bool is_true = fraction_compare(score->notes[score->note_count - 1].end, score->length) == 0;
    for (const Note *note = score->notes; note < score->notes + score->note_count; note++) {
        const Tone *tone = &score->tones[note->tone];
        Frame frames = tone->end_frame - tone->start_frame;
        Frame wanted = !strcmp(note->style->name, "a4")   ? 22050
                       : !strcmp(note->style->name, "b4") ? 44100
                                                          : frames;
        is_true = is_true && frames == wanted &&
                  (note->style->hz != 100 || fraction_compare(note->start, score->loop_start) == 0);
    }
    return is_true;
}

static bool is_same(const Score *a, const Score *b) {
    bool is_same = a->tone_count == b->tone_count &&
                   a->timeline.tempo_count == b->timeline.tempo_count &&
                   fraction_compare(a->timeline.pickup, b->timeline.pickup) == 0 &&
                   a->audio_length.frames == b->audio_length.frames &&
                   a->audio_length.loop_start_frame == b->audio_length.loop_start_frame;
    for (size_t i = 0; is_same && i < a->tone_count; i++) {
        is_same = a->tones[i].start_frame == b->tones[i].start_frame &&
                  a->tones[i].end_frame == b->tones[i].end_frame;
    }
    return is_same;
}

/* A tempo change within a clock length is an error, and must be one in both forms. */
static void a_score_is_its_notes_written_out(void **state) {
    (void)state;
    size_t valid = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Dice dice = {arena_new(), seed, 0};
        Pair pair = make_scores(&dice);
        Score brief, full;
        bool is_valid = compiles(dice.arena, &pair.full, &full);
        if (compiles(dice.arena, &pair.brief, &brief) != is_valid ||
            (is_valid && !(is_same(&brief, &full) && is_true_to_its_notes(&brief)))) {
            fail_msg("seed %d:\n%s\n%s", (int)seed, pair.brief.bytes, pair.full.bytes);
        }
        valid += is_valid;
        arena_free(dice.arena);
    }
    assert_true(valid > SEEDS / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {COMPILED_TEST(a_score_is_its_notes_written_out)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
