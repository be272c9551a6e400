/* One pattern in place of the score's music, under the settings that come before that music. */
#include <string.h>

#include "compile/analyze/analyzer.h"

static const Step *first_music(const Step *steps) {
    while (steps && !step_is_music(steps)) {
        steps = steps->next;
    }
    return steps;
}

/* A pickup belongs to the music that opens the score. */
static bool applies(const Step *step, bool is_opening) {
    return step->kind != STEP_LOOP && step->kind != STEP_BAR_CHECK &&
           (is_opening || step->kind != STEP_MARK || step->mark->kind != MARK_PICKUP);
}

bool lone_pattern_select(Analyzer *analyzer, const char *name) {
    const Binding *binding =
        analyzer_binding(analyzer, interner_add(analyzer->names, name, strlen(name)));
    const Pattern *pattern = binding->pattern;
    if (!pattern) {
        Offset start = analyzer->sources->all.items[0]->start;
        reporter_error(analyzer->reporter, (Span){start, start}, "unknown pattern '%s'", name);
        return false;
    }
    Sequence alone = {0};
    analyzer->context.sequence = &alone;
    const Step *music = first_music(analyzer->program.steps);
    bool is_opening = music && music->kind == STEP_PATTERN && music->body == pattern->body;
    for (Step *step = analyzer->program.steps, *next; step != music; step = next) {
        next = step->next;
        step->next = NULL;
        if (applies(step, is_opening)) {
            sequence_add(analyzer, step, (Cost){0});
        }
    }
    Step *step = sequence_step(analyzer, STEP_PATTERN, binding->pattern_at);
    step->body = pattern->body;
    sequence_add(analyzer, step, pattern->cost);
    analyzer->context.sequence = NULL;
    analyzer->program.steps = alone.first;
    analyzer->program.counts = alone.cost.each_pass;
    analyzer->program.skips_bar_checks = pattern->first_played_at.start != 0;
    return !analyzer->has_stopped;
}
