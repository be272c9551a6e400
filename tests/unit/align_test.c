#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/random.h"
#include "snapshot/align.h"

enum {
    MAX_KEYS = 24
};

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* By the textbook's full table. */
static size_t edit_distance(Keys old, Keys fresh) {
    size_t table[MAX_KEYS + 1][MAX_KEYS + 1] = {{0}};
    for (size_t i = 0; i <= old.count; i++) {
        for (size_t j = 0; j <= fresh.count; j++) {
            table[i][j] =
                i == 0 || j == 0
                    ? i + j
                    : least(table[i - 1][j - 1] + (old.items[i - 1] != fresh.items[j - 1]),
                            1 + least(table[i - 1][j], table[i][j - 1]));
        }
    }
    return table[old.count][fresh.count];
}

/* Checks the partners, and counts the edits between them. */
static size_t edits_made(Keys old, Keys fresh) {
    Arena *arena = arena_new();
    const size_t *partners = align_keys(arena, old, fresh);
    size_t edits = 0, old_at = 0, fresh_at = 0;
    for (size_t i = 0; i <= old.count; i++) {
        size_t partner = i < old.count ? partners[i] : fresh.count;
        if (partner != NO_PARTNER) {
            assert_in_range(partner, fresh_at, fresh.count);
            assert_true(i == old.count || old.items[i] == fresh.items[partner]);
            edits += i - old_at > partner - fresh_at ? i - old_at : partner - fresh_at;
            old_at = i + 1;
            fresh_at = partner + 1;
        }
    }
    arena_free(arena);
    return edits;
}

static void finds_the_fewest_edits(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        uint64_t keys[2 * MAX_KEYS] = {0};
        for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
            keys[i] = random_at(seed, i) % (2 + seed % 4);
        }
        Keys old = {keys, random_at(seed, 100) % MAX_KEYS};
        Keys fresh = {keys + MAX_KEYS, random_at(seed, 101) % MAX_KEYS};
        size_t fewest = edit_distance(old, fresh);
        assert_in_range(edits_made(old, fresh), fewest,
                        old.count == fresh.count ? 2 * fewest : fewest);
    }
}

static void keeps_the_ends_when_the_middle_is_all_new(void **state) {
    (void)state;
    enum {
        COUNT = 3000,
        END = 100
    };
    static uint64_t old[COUNT], fresh[COUNT + 1];
    for (size_t i = 0; i < COUNT; i++) {
        old[i] = i;
        fresh[i + (i >= END)] = i < END || i >= COUNT - END ? i : i + COUNT;
    }
    assert_int_equal(edits_made((Keys){old, COUNT}, (Keys){fresh, COUNT + 1}), COUNT + 1 - 2 * END);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_fewest_edits),
        cmocka_unit_test(keeps_the_ends_when_the_middle_is_all_new),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
