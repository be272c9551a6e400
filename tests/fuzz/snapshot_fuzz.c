/* Whatever is read as a snapshot must be safe to compare, and must match itself. */
#include <stdlib.h>
#include <string.h>

#include "compile/compile.h"
#include "snapshot/snapshot.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const char SCORE[] = "master { rate 22050 } tempo 300 time 3/4 pickup 1/4\n"
                            "voice lead { reverb 20% c4 | d:8! e [f a]:2~ | [f b]:4 r g->c5 }\n"
                            "voice low { kick:4 | c2:2. | 110hz }\n"
                            "time 2/4 tempo 200 over 1 bar voice lead { c d e }";

/* A real one, captured once. Its arena is never freed. */
static const Snapshot *reference(void) {
    static Arena *arena;
    static Score score;
    static Snapshot snapshot;
    if (!arena) {
        CompileRequest request = {.name = "fuzz.sc", .bytes = SCORE, .size = strlen(SCORE)};
        arena = arena_new();
        if (!arena || setjmp(*arena_recovery(arena))) {
            abort();
        }
        if (compile_score(arena, &request, &score, NULL) != SCOREC_OK ||
            snapshot_capture(arena, &score, &(RenderPlan){0}, &snapshot, NULL) != SCOREC_OK) {
            abort();
        }
    }
    return &snapshot;
}

static void exercise(Arena *arena, const char *bytes, size_t size, scorec_log *log) {
    Snapshot snapshot;
    if (snapshot_parse(arena, "fuzz.sc.snap", bytes, size, &snapshot, log) != SCOREC_OK) {
        if (!scorec_log_diagnostic(log, 0)) {
            abort();
        }
        return;
    }
    snapshot.files = reference()->files;
    if (snapshot_compare(arena, &snapshot, &snapshot, log) != SCOREC_OK) {
        abort();
    }
    snapshot_compare(arena, &snapshot, reference(), log);
    snapshot_compare(arena, reference(), &snapshot, log);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Arena *arena = arena_new();
    scorec_log *log = scorec_log_new();
    if (!arena || !log || setjmp(*arena_recovery(arena))) {
        abort();
    }
    exercise(arena, (const char *)bytes, size, log);
    scorec_log_free(log);
    arena_free(arena);
    return 0;
}
