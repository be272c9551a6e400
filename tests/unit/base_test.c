/* Exact fractions, portable mathematics, text and the arena. */
#include <string.h>

#include "base/fraction.h"
#include "base/portable_math.h"
#include "base/random.h"
#include "recording.h"

static void assert_fraction(Fraction got, int64_t numerator, int64_t denominator) {
    assert_int_equal(got.numerator, numerator);
    assert_int_equal(got.denominator, denominator);
}

TEST(fractions_are_exact_and_in_lowest_terms) {
    assert_fraction(fraction_make(6, -8), -3, 4);
    assert_fraction(fraction_make(0, 12), 0, 1);
    assert_fraction(fraction_add(fraction_make(1, 12), fraction_make(1, 6)), 1, 4);
    assert_fraction(fraction_divide(fraction_make(21, 5), fraction_make(-35, 3)), -9, 25);
    assert_fraction(fraction_multiply(fraction_make(INT64_MAX, 3), fraction_make(6, INT64_MAX)), 2,
                    1);
    assert_int_equal(fraction_floor(fraction_make(-1, 3)), -1);
    assert_int_equal(fraction_compare(fraction_make(INT64_MAX - 1, INT64_MAX), FRACTION_ONE), -1);
}

TEST(a_fraction_too_fine_is_invalid_from_then_on) {
    Fraction fine = fraction_add(fraction_make(1, 4294967311), fraction_make(1, 4294967357));
    assert_false(fraction_is_valid(fine));
    assert_false(fraction_is_valid(fraction_multiply(fine, FRACTION_ZERO)));
    assert_false(fraction_is_valid(fraction_divide(FRACTION_ONE, fine)));
    assert_false(fraction_is_valid(fraction_divide(FRACTION_ONE, FRACTION_ZERO)));
}

TEST(portable_mathematics_agrees_with_the_c_library) {
    for (uint64_t i = 0; i < 10000; i++) {
        double x = (double)(int64_t)random_at(7, i) * 0x1p-60;
        assert_near(portable_exp2(x) / exp2(x), 1, 1e-15, "exp2");
        assert_near(portable_log2(exp2(x)), x, 4e-15, "log2");
        assert_near(portable_sin_turns(x), sin(TAU * x), 2e-14, "sin");
        assert_near(portable_cos_turns(x), cos(TAU * x), 2e-14, "cos");
    }
    assert_true(portable_exp2(-3) == 0.125 && portable_log2(1024) == 10);
}

TEST(numbers_and_foreign_bytes_become_plain_text) {
    assert_string_equal(decimal_fixed(-1.25, 3).digits, "-1.250");
    assert_string_equal(decimal_fixed(-0.0001, 2).digits, "0.00");
    assert_string_equal(decimal_short(100, 2).digits, "100");
    assert_string_equal(decimal_short(2.5, 4).digits, "2.5");
    Text text = {.arena = arena_new()};
    const char *bytes = "é\x1B[\xFF\xC2\x9B";
    text_add_printable(&text, bytes, strlen(bytes));
    assert_string_equal(text.bytes, "é\uFFFD[\uFFFD\uFFFD");
    arena_free(text.arena);
}

TEST(an_impossible_allocation_goes_to_the_recovery_point) {
    Arena *arena = arena_new();
    if (!setjmp(*arena_recovery(arena))) {
        arena_allocate(arena_new_child(arena), SIZE_MAX / 2, 4);
        fail();
    }
    arena_free(arena);
}

typedef struct LateReader {
    const char *const *block;
    char *seen;
} LateReader;

static void read_late(void *resource) {
    const LateReader *reader = resource;
    *reader->seen = **reader->block;
}

TEST(a_large_block_is_clear_and_outlasts_every_cleanup) {
    for (size_t bytes = 1000000; bytes < 7000000; bytes += 700001) {
        Arena *arena = arena_new();
        const char *last = NULL;
        char seen = 0;
        LateReader reader = {&last, &seen};
        arena_on_free(arena, read_late, &reader);
        char *block = ARENA_ALIGNED(arena, char, bytes);
        assert_true(block[0] == 0 && memcmp(block, block + 1, bytes - 1) == 0);
        memset(block, 'x', bytes);
        last = block + bytes - 1;
        arena_free(arena);
        assert_int_equal(seen, 'x');
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fractions_are_exact_and_in_lowest_terms),
        cmocka_unit_test(a_fraction_too_fine_is_invalid_from_then_on),
        cmocka_unit_test(portable_mathematics_agrees_with_the_c_library),
        cmocka_unit_test(numbers_and_foreign_bytes_become_plain_text),
        cmocka_unit_test(an_impossible_allocation_goes_to_the_recovery_point),
        cmocka_unit_test(a_large_block_is_clear_and_outlasts_every_cleanup),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
