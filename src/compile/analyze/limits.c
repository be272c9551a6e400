/* Counts what will be played, so that a score beyond the limits is refused before it is expanded.
 */
#include "compile/analyze/analyzer.h"
#include "compile/refusals.h"

enum {
    STEPS_BETWEEN_CHECKS = 1 << 16
};

static Counts counts_add(Counts a, Counts b, double times_b) {
    return (Counts){a.notes + b.notes * times_b, a.statements + b.statements * times_b};
}

static Cost cost_of(const Step *step, Cost inner) {
    const Counts none = {0, 0};
    Cost cost = {.each_pass = {0, 1}, .depth = inner.depth};
    cost.depth += step_has_body(step);
    if (step_has_body(step) && inner.each_pass.notes + inner.each_pass.statements == 0) {
        inner.each_pass.statements = step->times > 1;
    }
    if (step->kind == STEP_ENDING) {
        cost.endings = counts_add(inner.endings, inner.each_pass, (double)step->passes.count);
        return cost;
    }
    cost.each_pass = counts_add(cost.each_pass, inner.each_pass, step->times);
    if (step->kind == STEP_REPEAT) {
        cost.each_pass = counts_add(cost.each_pass, inner.endings, 1);
    } else {
        cost.endings = counts_add(none, inner.endings, step->times);
    }
    return cost;
}

void limits_refuse_count(Analyzer *analyzer, Span span, bool is_of_notes) {
    report_too_many_steps(analyzer->reporter, span, is_of_notes);
    analyzer->has_stopped = true;
}

static void check_limits(Analyzer *analyzer, const Step *step, uint32_t depth) {
    Counts total = analyzer->context.sequence->cost.each_pass;
    double limit = (double)analyzer->program.max_statements;
    bool has_too_many_notes = total.notes > limit;
    if (depth > PARSE_MAX_DEPTH) {
        reporter_error(analyzer->reporter, step->span,
                       "with its patterns played, nesting passes the limit of %d deep",
                       PARSE_MAX_DEPTH);
        analyzer->has_stopped = true;
    } else if (analyzer->context.depth == 0 && (has_too_many_notes || total.statements > limit)) {
        limits_refuse_count(analyzer, step->span, has_too_many_notes);
    }
}

/* Checks the duration each time the program has grown fourfold, so that a text of millions of notes
 * is not read far beyond its 24 hours. */
static void check_duration_early(Analyzer *analyzer, const Sequence *sequence) {
    if (analyzer->context.depth == 0 && !sequence->group && !analyzer->has_stopped &&
        analyzer->step_count > 4 * analyzer->steps_at_last_check + STEPS_BETWEEN_CHECKS &&
        analyzer->reporter->error_count == 0) {
        analyzer->steps_at_last_check = analyzer->step_count;
        analyzer->has_stopped =
            !analyzer->check_duration(analyzer->arena, sequence->first, analyzer->reporter);
    }
}

void limits_count_step(Analyzer *analyzer, const Step *step, const Cost *inner) {
    Sequence *sequence = analyzer->context.sequence;
    Cost *total = &sequence->cost;
    uint32_t depth = 0;
    if (step->kind == STEP_NOTES) {
        total->each_pass.notes += inner->each_pass.notes * step->times;
        total->each_pass.statements += inner->each_pass.statements * step->times;
    } else {
        Cost cost = cost_of(step, *inner);
        total->each_pass = counts_add(total->each_pass, cost.each_pass, 1);
        total->endings = counts_add(total->endings, cost.endings, 1);
        depth = cost.depth;
        total->depth = depth > total->depth ? depth : total->depth;
    }
    check_limits(analyzer, step, depth);
    check_duration_early(analyzer, sequence);
}
