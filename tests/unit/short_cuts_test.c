/* The compiler's short cuts change nothing: runs of notes, remembered notes, the preview and a lone
 * pattern. */
#include <string.h>

#include "base/random.h"
#include "base/vector.h"
#include "compiled.h"
#include "score/lookup.h"

static const char *const WORDS[] = {"c4:8",
                                    "c4:8",
                                    "c4:8",
                                    "e4:12",
                                    "e4:8!",
                                    "c4:8-.",
                                    "[c4 e4]:8",
                                    "\"Am\":8",
                                    "kick:8",
                                    "thud:8",
                                    "r:8",
                                    "c4:8~ c4:8",
                                    "(c4:8 e4:8)",
                                    "c4->e4:8",
                                    "440hz:10ms",
                                    "volume 0.1 over 1/2",
                                    "pan 1 over 1/4",
                                    "pedal 1/2",
                                    "pedal off",
                                    "swing 70%",
                                    "gate 130%",
                                    "transpose 1",
                                    "key f major",
                                    "choke on",
                                    "choke off",
                                    "strum 5ms",
                                    "strum off",
                                    "{ use bell c4:8 c4:8 }",
                                    "grid 1/8 { c4 \"xx\" c4 \"x.\" }"};

/* `between` stands before each word, or as many spaces. */
static const char *random_score(Arena *arena, uint64_t seed, const char *between) {
    Text text = {.arena = arena};
    text_add(&text, "instrument thud { use kick swing 60% volume 1 over 1/8 } use pad ");
    for (uint64_t i = 0; i < 150; i++) {
        uint64_t choices = i % 3 ? 11 : ARRAY_COUNT(WORDS);
        text_printf(&text, "%-8s%s ", between, WORDS[random_at(seed, i) % choices]);
    }
    return text.bytes;
}

static void assert_same_curve(const Score *a, Curve in_a, const Score *b, Curve in_b) {
    assert_int_equal(in_a.count, in_b.count);
    assert_memory_equal(a->points + in_a.first, b->points + in_b.first,
                        in_a.count * sizeof(CurvePoint));
}

static void assert_same_note(const Score *a, const Score *b, size_t index) {
    const Note *x = &a->notes[index], *y = &b->notes[index];
    assert_true(fraction_is_same(x->start, y->start) && fraction_is_same(x->end, y->end));
    assert_string_equal(x->style->name, y->style->name);
    assert_true(x->style->hz == y->style->hz && x->style->level == y->style->level &&
                x->style->gate == y->style->gate);
    assert_int_equal(score_place(a, x).column, score_place(b, y).column);
    assert_int_equal(x->tone, y->tone);
    const Tone *s = &a->tones[x->tone], *t = &b->tones[y->tone];
    assert_memory_equal(s, t, offsetof(Tone, style));
    assert_int_equal(s->style->is_choked, t->style->is_choked);
    assert_string_equal(a->sounds[s->style->sound].instrument,
                        b->sounds[t->style->sound].instrument);
    assert_same_curve(a, s->style->pitch, b, t->style->pitch);
    assert_same_curve(a, s->style->level, b, t->style->level);
    assert_same_curve(a, s->style->pan, b, t->style->pan);
}

/* A setting ends a run, and makes the compiler forget its notes. */
static void an_idle_setting_before_each_note_changes_nothing(void **state) {
    size_t remembered = 0;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        Score quick = compiled_score(*state, random_score(*state, seed, ""));
        Score slow = compiled_score(*state, random_score(*state, seed, "echo 0"));
        assert_int_equal(quick.note_count, slow.note_count);
        for (size_t i = 0; i < quick.note_count; i++) {
            assert_same_note(&quick, &slow, i);
            remembered += i > 0 && quick.notes[i].style == quick.notes[i - 1].style;
        }
    }
    assert_true(remembered > 40);
}

/* The first message, or "". Fuzzing lowers the number of notes that gets a preview to 2,000. */
static const char *first_message(Arena *arena, const char *text, bool has_preview) {
    CompileRequest request = {"s.sc", text, strlen(text), .is_fuzzing = has_preview};
    scorec_log *log = scorec_log_new();
    compile_score(arena, &request, &(Score){0}, log);
    const scorec_diagnostic *first = scorec_log_diagnostic(log, 0);
    const char *message =
        first ? arena_copy_string(arena, first->message, strlen(first->message)) : "";
    scorec_log_free(log);
    return message;
}

static void a_preview_refuses_only_what_would_be_refused(void **state) {
    static const char CROWDED[] = "this note passes the limit of 4096 notes sounding at once";
    static const char TOO_LONG[] = "this note rings on past the limit of 24 hours";
    static const char *const CASES[][2] = {
        {"c*3000 release 86000s c", TOO_LONG},
        {"release 86000s c*3000", TOO_LONG},
        {"release 100s c:1000*4097", CROWDED},
        {"release 100s [c e g]:1000*1366", CROWDED},
        {"release 100s [c e g]:1000*1365", ""},
        /* These are harmless only for the notes that a preview might leave out. */
        {"pedal on repeat 1500 { [c e g]:16 c e g }", ""},
        {"release 100s [c e g]:1000*1000 repeat 2 { ending 1 { choke on [c e] } ending 2 { r } } "
         "[c e g]*1000",
         ""},
        {"repeat 2 { c~ } c repeat 1500 { (d e) f~ f }", ""},
        {"cutoff 3st { filter lowpass(1khz) repeat 2 { ending 1 { c } ending 2 { r } } } c*3000",
         ""}};
    for (size_t i = 0; i < ARRAY_COUNT(CASES); i++) {
        assert_string_equal(first_message(*state, CASES[i][0], false), CASES[i][1]);
        assert_string_equal(first_message(*state, CASES[i][0], true), CASES[i][1]);
    }
}

static void a_lone_pattern_must_exist(void **state) {
    const char text[] = "pattern p { c }";
    CompileRequest request = {.name = "s.sc", .bytes = text, .size = strlen(text), .pattern = "q"};
    scorec_log *log = scorec_log_new();
    assert_int_equal(compile_score(*state, &request, &(Score){0}, log), SCOREC_ERROR_SCORE);
    assert_string_equal(scorec_log_diagnostic(log, 0)->message, "unknown pattern 'q'");
    scorec_log_free(log);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        COMPILED_TEST(an_idle_setting_before_each_note_changes_nothing),
        COMPILED_TEST(a_preview_refuses_only_what_would_be_refused),
        COMPILED_TEST(a_lone_pattern_must_exist),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
