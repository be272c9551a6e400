/* Seeded random scores of the songwriting forms, each against the same music written out. */
#include "compiled.h"

#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "base/vector.h"

enum {
    SEEDS = 400
};

/* Each form stands in braces, between what any of the contexts puts around it. */
static const char *const FORMS[][2] = {
    {"c:8-. d", "{ gate 50% c:8 } d:8"},
    {"[c! e!]:4-.", "gate 50% [c e]:4!"},
    {"volume -8db e:4? e!?", "volume -16db e:4 e!"},
    {"key g major trill e:4", "key g major e:32 f e f e f e:16"},
    {"trill(f#) e:4.~ e:8", "e:32 f# e f# e f# e f# e f# e:16~ e:8"},
    {"(mordent c5:4 d)", "(c5:32 b4 c5:8. d:4)"},
    {"prall b4:2!", "b4:32! c5 b4:4.."},
    {"turn e:16", "f:64 e d e"},
    {"grace { d e } [c g]:4", "d:32 e [c g]:8."},
    {"grace a trill g:4", "a:32 g a g a g a g"},
    {"{ c:4 d e }:2", "tuplet 3/2 { c:4 d e }"},
    {"{ c:2 [e g] }:4*2", "tuplet 4/1 { c:2 [e g] }  tuplet 4/1 { c:2 [e g] }"},
    {"\"F#m7/E\":2 \"N.C.\":4", "[e2 f#3 a c#4 e]:2 r:4"},
    {"voicing close \"C\":2~ \"F\"", "[g3 c4 e]:2~ [a3 c4 f]"},
    {"figure { 1:8 3 4 } \"C\":2 d:8", "c:8 g c5 c4 d"},
    {"figure { 0:4. all:4-. } \"G/B\":1", "b2:4. [g3 b d4]:4-. b2:4."},
    {"figure { (1:8 2 3) r } [e c]:4~ [c e]~ [c e]:8", "(c:8 e c5) r c4"},
    {"figure { 1:4. gate 50% 2 } [c e]:4~ [c e]:2", "c:4. gate 50% e"},
    {"figure { tuplet 3/2 { 1:8 2 3 } } \"C\":4", "tuplet 3/2 { c:8 e g }"},
    {"figure { 1:8~ 1:16 prall 2:4 } [c e]:4..", "c:8. e:32 f e:8."},
    {"arpeggio 1/16 \"Am\":4~ \"Am\":8", "(a3:16 c4 e a3 c4 e)"},
    {"arpeggio 1/8 [c e]:16~ [c e]:4", "(c:8 e c:16)"},
    {"figure { all:4 r } arpeggio 1/8 [c e]:2", "(c:8 e) r:4"},
    {"grid 1/8 { kick \"x.X.\" }*2", "repeat 2 { kick:8 r kick! r }"},
    {"grid 1/16 { c \"x-.o\" e \"x-..\" }", "[c e]:8 r:16 c?"},
    {"pedal on c:4 e c d pedal off g", "gate 200% c:4 gate 300% e gate 200% c gate 100% d g"},
};

static const char *const CONTEXTS[][2] = {
    {"", ""},
    {"repeat 2 {", "}"},
    {"tuplet 3/2 {", "}"},
    {"{ transpose 3 volume p", "}"},
    {"{ use pluck pan 1 over 1 bar", "}"},
    {"{ swing 60% r:4", "}"},
    {"voice x { r:8 } voice y {", "} sync"},
    {"{ c:2", "e:1 }"},
};

static void describe_curve(Text *text, const Score *score, Curve curve) {
    for (const CurvePoint *point = &score->points[curve.first]; curve.count--; point++) {
        text_printf(text, " %ld:%s", (long)point->frame, decimal_short(point->value, 6).digits);
    }
}

static const char *describe(Arena *arena, const char *source) {
    Score score = compiled_score(arena, source);
    Text text = {.arena = arena};
    for (const Note *note = score.notes; note < score.notes + score.note_count; note++) {
        const Tone *tone = &score.tones[note->tone];
        text_printf(&text, "%s %ld/%ld %ld/%ld %ld %ld %s", note->style->name,
                    (long)note->start.numerator, (long)note->start.denominator,
                    (long)note->end.numerator, (long)note->end.denominator, (long)tone->start_frame,
                    (long)(tone->gate_frame - tone->start_frame),
                    decimal_short(note->style->level, 6).digits);
        describe_curve(&text, &score, tone->style->pitch);
        text_add(&text, "\n");
    }
    return text_string(&text);
}

static void add_forms(Text *text, uint64_t seed, size_t side) {
    /* At this tempo every length here is a whole number of frames, so no gate rounds. */
    text_add(text, "master { rate 57600 } tempo 60 ");
    for (uint64_t i = 0; i < 4; i++) {
        const char *const *context = CONTEXTS[random_at(seed, 2 * i) % ARRAY_COUNT(CONTEXTS)];
        const char *form = FORMS[random_at(seed, 2 * i + 1) % ARRAY_COUNT(FORMS)][side];
        text_printf(text, "%s { %s } %s r:1 ", context[0], form, context[1]);
    }
}

static void each_form_is_its_notes_written_out(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Arena *arena = arena_new();
        Text brief = {.arena = arena}, full = {.arena = arena};
        add_forms(&brief, seed, 0);
        add_forms(&full, seed, 1);
        if (strcmp(describe(arena, brief.bytes), describe(arena, full.bytes)) != 0) {
            fail_msg("%s\n%s\n%s\n%s", brief.bytes, full.bytes, describe(arena, brief.bytes),
                     describe(arena, full.bytes));
        }
        arena_free(arena);
    }
}

static void assert_gates(Arena *arena, const char *source, const char *wanted) {
    Score score = compiled_score(arena, source);
    Text got = {.arena = arena};
    for (size_t i = 0; i < score.note_count; i++) {
        text_printf(
            &got, "%s%s", i ? " " : "",
            decimal_short((double)score.tones[score.notes[i].tone].gate_frame / 44100, 3).digits);
    }
    assert_string_equal(got.bytes, wanted);
}

static void the_pedal_holds_notes_until_it_lifts(void **state) {
    assert_gates(*state, "{ pedal on c d-. } e", "1 1 1.5");
    assert_gates(*state, "pedal on c { pedal off d } e kick", "2 1 2 2");
    assert_gates(*state, "pedal on c:2~ pedal on c:4 d pedal off r", "2 2");
    assert_gates(*state, "time 3/4 pickup 1/4 pedal 1/2 c d e f g r", "0.5 1.5 1.5 2 3");
    assert_gates(*state, "time 1/4 pedal 2 bars c d e f g", "1 1 2 2 2.5");
    assert_gates(*state, "swing 75% pedal 1/8 c:16 d e f", "0.375 0.375 0.5 0.5");
    assert_gates(*state, "pedal on voice a { c r c } pedal off voice b { r c r r }", "1 1 2");
    assert_gates(*state, "tempo 60 pedal 1/2 c fermata d e", "3 3 4");
}

static void a_strummed_chord_ends_together_under_any_tempo(void **state) {
    assert_gates(*state, "strum 30ms gate 50% [c e g]:2", "0.5 0.5 0.5");
    Score score = compiled_score(*state, "tempo 30 over 1/16 strum 100ms fermata [c e g b]:1");
    for (Frame i = 0; i < 4; i++) {
        assert_int_equal(score.tones[i].start_frame, 4410 * i);
    }
}

/* Against a count in sixteenths, each of which takes the largest fermata over it. */
static void overlapping_fermatas_take_the_largest(void **state) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        Text text = {.arena = *state};
        int times[32] = {0}, total = 0;
        for (uint64_t voice = 0; voice < 5; voice++) {
            int start = 1 + (int)(random_at(seed, 3 * voice) % 16),
                length = 1 + (int)(random_at(seed, 3 * voice + 1) % 12);
            int factor = 1 + (int)(random_at(seed, 3 * voice + 2) % 4);
            text_printf(&text, "voice v%d { r:%d/16 fermata(%d) c:%d/16 } ", (int)voice, start,
                        factor, length);
            for (int i = start; i < start + length; i++) {
                times[i] = factor > times[i] ? factor : times[i];
            }
        }
        text_add(&text, "voice all { r:32/16 } master { rate 8000 }");
        for (size_t i = 0; i < ARRAY_COUNT(times); i++) {
            total += times[i] ? times[i] : 1;
        }
        assert_int_equal(compiled_score(*state, text.bytes).audio_length.frames, 1000 * total);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        COMPILED_TEST(each_form_is_its_notes_written_out),
        COMPILED_TEST(the_pedal_holds_notes_until_it_lifts),
        COMPILED_TEST(a_strummed_chord_ends_together_under_any_tempo),
        COMPILED_TEST(overlapping_fermatas_take_the_largest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
