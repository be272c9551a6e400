#include "snapshot/align.h"

#include <stdbool.h>

/* Time and memory are quadratic in the number of edits. */
enum {
    MAX_EDITS = 1000
};

/* Ukkonen's edit distance: diagonal d pairs old[i] with actual[i + d], and `reach[e][d]` is the
 * furthest i that e edits reach on it. */
typedef struct EditSearch {
    Keys old, actual;
    int64_t **reach;
} EditSearch;

typedef struct EditStep {
    int64_t passed; /* old keys, just after the edit; negative if the diagonal is out of reach */
    int64_t from_diagonal;
} EditStep;

/* The best edit that leads on to a diagonal. A replacement wins a tie. */
static EditStep best_step(const EditSearch *search, int64_t edits, int64_t diagonal) {
    static const struct {
        int turn, old_keys;
    } EDITS[] = {{0, 1}, {-1, 0}, {1, 1}}; /* replace, insert, remove */
    EditStep best = {edits == 0 ? 0 : -1, 0};
    for (size_t i = 0; i < sizeof EDITS / sizeof *EDITS; i++) {
        int64_t from = diagonal + EDITS[i].turn;
        if (from <= -edits || from >= edits || search->reach[edits - 1][from] < 0) {
            continue;
        }
        int64_t passed = search->reach[edits - 1][from] + EDITS[i].old_keys;
        if (passed > best.passed && passed <= (int64_t)search->old.count &&
            passed + diagonal <= (int64_t)search->actual.count) {
            best = (EditStep){passed, from};
        }
    }
    return best;
}

static int64_t slide(const EditSearch *search, int64_t at, int64_t diagonal) {
    while (at >= 0 && at < (int64_t)search->old.count &&
           at + diagonal < (int64_t)search->actual.count &&
           search->old.items[at] == search->actual.items[at + diagonal]) {
        at++;
    }
    return at;
}

static void trace_back(const EditSearch *search, int64_t edits, int64_t diagonal,
                       size_t *partners) {
    for (; edits >= 0; edits--) {
        EditStep step = best_step(search, edits, diagonal);
        for (int64_t at = step.passed; at < search->reach[edits][diagonal]; at++) {
            partners[at] = (size_t)(at + diagonal);
        }
        diagonal = step.from_diagonal;
    }
}

static bool align_within(Arena *arena, Keys old, Keys actual, int64_t max_edits, size_t *partners) {
    EditSearch search = {old, actual, ARENA_ARRAY(arena, int64_t *, (size_t)max_edits + 1)};
    int64_t goal = (int64_t)actual.count - (int64_t)old.count;
    for (int64_t edits = 0; edits <= max_edits; edits++) {
        int64_t *reach = ARENA_ARRAY(arena, int64_t, 2 * (size_t)edits + 1) + edits;
        search.reach[edits] = reach;
        for (int64_t diagonal = -edits; diagonal <= edits; diagonal++) {
            reach[diagonal] = slide(&search, best_step(&search, edits, diagonal).passed, diagonal);
            if (diagonal == goal && reach[diagonal] == (int64_t)old.count) {
                trace_back(&search, edits, goal, partners);
                return true;
            }
        }
    }
    return false;
}

static void align_ends(Keys old, Keys actual, size_t *partners) {
    size_t same = 0;
    for (; same < old.count && same < actual.count && old.items[same] == actual.items[same];
         same++) {
        partners[same] = same;
    }
    for (size_t i = old.count, j = actual.count;
         i > same && j > same && old.items[i - 1] == actual.items[j - 1];) {
        partners[--i] = --j;
    }
}

size_t *align_keys(Arena *arena, Keys old, Keys actual) {
    size_t *partners = ARENA_ARRAY(arena, size_t, old.count);
    bool is_level = old.count == actual.count;
    int64_t mismatches = 0;
    for (size_t i = 0; i < old.count; i++) {
        partners[i] = NO_PARTNER;
        mismatches += is_level && old.items[i] != actual.items[i];
    }
    int64_t max_edits = is_level && mismatches / 2 < MAX_EDITS ? mismatches / 2 : MAX_EDITS;
    Arena *scratch = arena_new_child(arena);
    bool is_aligned = align_within(scratch, old, actual, max_edits, partners);
    arena_free(scratch);
    if (!is_aligned && !is_level) {
        align_ends(old, actual, partners);
    }
    for (size_t i = 0; !is_aligned && is_level && i < old.count; i++) {
        partners[i] = old.items[i] == actual.items[i] ? i : NO_PARTNER;
    }
    return partners;
}
