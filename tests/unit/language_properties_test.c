/* The scoping rules, on seeded random scores. Each score is written in two ways that must give the
 * same notes and tones. */
#include "compiled.h"

#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "base/vector.h"

enum {
    SEEDS = 150
};

typedef struct Composer {
    Arena *arena;
    uint64_t seed, draws;
} Composer;

static const char *const NOTES[] = {
    "c",
    "f",
    "bb",
    "e5",
    "g3:8",
    "a:4.",
    "d:12",
    "r",
    "r:16",
    "[c e g4]",
    "c->f:2",
    "f~ f:8",
    "b!",
    "e*2",
    "220hz",
    "kick",
    "(c d:8 e)",
    "a4+25ct",
    "[c e]~ [c f]",
    "d:125ms",
    "snare:8!",
    "e-.",
    "trill d:4",
    "grace a g?",
    "\"Am7/G\"",
    "\"C\"~ \"C\"",
    "{ c:8 d e }:4",
    "grid 1/8 { hat \"xo\" c \"x-\" }",
};

static const char *const SETTINGS[] = {
    "octave 3",          "key a major",
    "key g minor",       "transpose 2",
    "transpose -5",      "volume 0.5",
    "gate 60%",          "volume pp over 1/2",
    "pan -1 over 1 bar", "swing 60%",
    "use pluck",         "wave saw",
    "release 100ms",     "tuning 432hz",
    "portamento 20ms",   "pedal on",
    "pedal 1/2",         "pedal off",
    "voicing close",     "strum 15ms",
    "arpeggio 1/24",     "figure { 0:8 all:4? 2:16 }",
    "figure off",
};

static size_t draw(Composer *composer, size_t count) {
    return random_at(composer->seed, composer->draws++) % count;
}

static void add_music(Composer *composer, Text *text, int depth, const char *voice);

static void add_block(Composer *composer, Text *text, int depth, const char *voice) {
    text_add(text, "{ ");
    add_music(composer, text, depth - 1, voice);
    text_add(text, "} ");
}

/* Inner voices are named after the outer one, so that no two of one name play side by side. */
static void add_voices(Composer *composer, Text *text, int depth, const char *voice) {
    for (size_t count = 1 + draw(composer, 3); count > 0; count--) {
        Text name = {.arena = composer->arena};
        text_printf(&name, "%s%zu", voice, draw(composer, 2));
        text_printf(text, "voice %s ", name.bytes);
        add_block(composer, text, depth, name.bytes);
    }
}

static void add_music(Composer *composer, Text *text, int depth, const char *voice) {
    static const char *const headings[] = {"", "repeat 2 ", "tuplet 3/2 "};
    for (size_t count = 1 + draw(composer, 5); count > 0; count--) {
        size_t choice = draw(composer, depth > 0 ? 10 : 7);
        if (choice < 4) {
            text_printf(text, "%s ", NOTES[draw(composer, ARRAY_COUNT(NOTES))]);
        } else if (choice < 7) {
            text_printf(text, "%s ", SETTINGS[draw(composer, ARRAY_COUNT(SETTINGS))]);
        } else if (choice < 9) {
            text_add(text, headings[draw(composer, ARRAY_COUNT(headings))]);
            add_block(composer, text, depth, voice);
        } else {
            add_voices(composer, text, depth, voice);
        }
    }
}

/* Puts random music in place of each capital letter: the same for the same letter and seed. */
static const char *fill(Arena *arena, uint64_t seed, const char *form) {
    Text text = {.arena = arena};
    for (; *form; form++) {
        if (*form >= 'A' && *form <= 'Z') {
            Composer composer = {arena, random_at(seed, (uint64_t)*form), 0};
            add_music(&composer, &text, 2, (char[]){*form, '_', '\0'});
        } else {
            text_add_bytes(&text, form, 1);
        }
    }
    return text.bytes;
}

static void describe_curve(Text *text, const Score *score, Curve curve) {
    for (const CurvePoint *point = &score->points[curve.first]; curve.count--; point++) {
        text_printf(text, " %ld:%s", (long)point->frame, decimal_short(point->value, 9).digits);
    }
}

static void describe_note(Text *text, const Score *score, const Note *note) {
    text_printf(text, "%s %s-%s", note->style->name,
                decimal_short(fraction_to_double(note->start), 12).digits,
                decimal_short(fraction_to_double(note->end), 12).digits);
    if (note->tone != NO_TONE) {
        const Tone *tone = &score->tones[note->tone];
        const Sound *sound = &score->sounds[tone->style->sound];
        text_printf(
            text, " %ld %ld %ld %llx %s %d", (long)tone->start_frame, (long)tone->gate_frame,
            (long)tone->end_frame, (unsigned long long)tone->noise_seed,
            sound->instrument ? sound->instrument : "-", sound->wave.steps->oscillator.shape);
        describe_curve(text, score, tone->style->pitch);
        describe_curve(text, score, tone->style->level);
        describe_curve(text, score, tone->style->pan);
    }
    text_add(text, "\n");
}

static const char *describe_voice(Arena *arena, const Score *score, const char *voice) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < score->note_count; i++) {
        if (strcmp(score->voices[score->notes[i].style->voice], voice) == 0) {
            describe_note(&text, score, &score->notes[i]);
        }
    }
    return text_string(&text);
}

/* Every voice of the second form sounds as it does in the first. */
static void assert_contains(const char *first_form, const char *second_form, bool is_whole) {
    size_t notes = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Arena *arena = arena_new();
        const char *texts[] = {fill(arena, seed, first_form), fill(arena, seed, second_form)};
        Score a = compiled_score(arena, texts[0]), b = compiled_score(arena, texts[1]);
        bool is_same = !is_whole || (a.note_count == b.note_count &&
                                     a.audio_length.frames == b.audio_length.frames);
        for (size_t i = 0; i < b.voice_count; i++) {
            is_same = is_same && strcmp(describe_voice(arena, &a, b.voices[i]),
                                        describe_voice(arena, &b, b.voices[i])) == 0;
        }
        if (!is_same) {
            fail_msg("seed %d:\n%s\n%s", (int)seed, texts[0], texts[1]);
        }
        notes += b.note_count;
        arena_free(arena);
    }
    assert_true(notes > SEEDS);
}

static void assert_same(const char *first_form, const char *second_form) {
    assert_contains(first_form, second_form, true);
}

static void a_repeat_is_its_passes_written_out(void **state) {
    (void)state;
    assert_same("A repeat 3 { B ending 1, 3 { C } ending 2 { D } E } F",
                "A { B { C } { } E } { B { } { D } E } { B { C } { } E } F");
}

static void a_pattern_is_its_notes(void **state) {
    (void)state;
    assert_same("A pattern p { B } p*2 tuplet 3/2 { volume 1 p } C",
                "A { B } { B } tuplet 3/2 { volume 1 { B } } C");
}

static void a_pattern_is_spelt_where_it_is_written(void **state) {
    (void)state;
    assert_same("key d major r:8 pattern p { B } A r:4 p",
                "key d major r:8 A r:8 { key d major octave 4 r B }");
}

static void nothing_leaks_out_of_braces(void **state) {
    (void)state;
    assert_contains("A pedal off sync voice x { B } voice y { C }",
                    "A pedal off sync voice y { C }", false);
    assert_same("A { transpose 7 key b major octave 6 use bell volume 1 pan 1 swing 70% pedal on "
                "strum 1s voicing close arpeggio 1/8 figure { 1:8 } } B",
                "A { } B");
}

static void voices_commute(void **state) {
    (void)state;
    assert_same("A sync voice x { B } voice y { C } voice x { D } voice z { tempo 90 } sync E",
                "A sync voice z { tempo 90 } voice y { C } voice x { B } voice x { D } sync E");
}

static void letter_case_and_line_breaks_do_not_matter(void **state) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const char *text = fill(*state, seed, "A c");
        char *shouted = arena_copy_string(*state, text, strlen(text));
        bool is_in_string = false;
        for (char *at = shouted; *at; at++) {
            is_in_string = is_in_string != (*at == '"');
            if (!is_in_string) {
                *at = (char)(*at == ' ' ? '\n' : *at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
            }
        }
        Score a = compiled_score(*state, text), b = compiled_score(*state, shouted);
        assert_string_equal(describe_voice(*state, &a, "main"), describe_voice(*state, &b, "main"));
    }
}

/* Against whole-number arithmetic: a note of 1/parts at a tempo is 240 rate / (tempo parts) frames.
 */
static void nothing_drifts(void **state) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        int64_t tempo = 40 + (int64_t)(random_at(seed, 0) % 200);
        int64_t parts = 3 + (int64_t)(random_at(seed, 1) % 30), rests = 100 * parts;
        Text text = {.arena = *state};
        text_printf(&text, "repeat 100 { tempo 1 tempo %d r:%d/%d c:%d }", (int)tempo, (int)rests,
                    (int)parts, (int)parts);
        Score score = compiled_score(*state, text.bytes);
        for (int64_t i = 0; i < 100; i++) {
            int64_t count = (i + 1) * (rests + 1), divisor = tempo * parts;
            assert_int_equal(score.tones[i].end_frame,
                             (2 * count * 240 * 44100 + divisor) / (2 * divisor));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        COMPILED_TEST(a_repeat_is_its_passes_written_out),
        COMPILED_TEST(a_pattern_is_its_notes),
        COMPILED_TEST(a_pattern_is_spelt_where_it_is_written),
        COMPILED_TEST(nothing_leaks_out_of_braces),
        COMPILED_TEST(voices_commute),
        COMPILED_TEST(letter_case_and_line_breaks_do_not_matter),
        COMPILED_TEST(nothing_drifts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
