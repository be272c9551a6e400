#include "compiled.h"

#include <math.h>
#include <string.h>

int compiled_set_up(void **state) {
    *state = arena_new();
    return *state ? 0 : -1;
}

int compiled_tear_down(void **state) {
    arena_free(*state);
    return 0;
}

Score compiled_score(Arena *arena, const char *text) {
    CompileRequest request = {"t.sc", text, strlen(text), .is_strict = true};
    Score score;
    scorec_log *log = scorec_log_new();
    if (compile_score(arena, &request, &score, log) != SCOREC_OK) {
        const scorec_diagnostic *first = scorec_log_diagnostic(log, 0);
        fail_msg("%u:%u: %s\n%s", first->line, first->column, first->message, text);
    }
    scorec_log_free(log);
    return score;
}

void compiled_assert_near(double got, double wanted, double tolerance) {
    if (!(fabs(got - wanted) <= tolerance)) {
        fail_msg("%.12g, not %.12g", got, wanted);
    }
}
