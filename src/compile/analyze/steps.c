/* Gathers steps into blocks, groups voices into runs, and counts what will be played, so that a
 * score beyond the limits is refused before any of it is expanded. */
#include "compile/analyze/analyzer.h"
#include "compile/timing/place_marks.h"

enum {
    MAX_FUZZING_STATEMENTS = 10000,
    STEPS_BETWEEN_CHECKS = 1 << 16
};

Step *sequence_step(Analyzer *analyzer, StepKind kind, Span span) {
    Step *step = ARENA_NEW(analyzer->arena, Step);
    analyzer->step_count++;
    step->kind = kind;
    step->times = 1;
    step->span = span;
    return step;
}

static Counts counts_add(Counts a, Counts b, double times_b) {
    return (Counts){a.notes + b.notes * times_b, a.statements + b.statements * times_b};
}

static Cost cost_of(const Step *step, Cost inner) {
    const Counts none = {0, 0};
    Cost cost = {.each_pass = {0, step->kind != STEP_NOTES}, .depth = inner.depth};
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

static void check_limits(Analyzer *analyzer, const Step *step, Cost cost) {
    Counts total = analyzer->context.sequence->cost.each_pass;
    double limit = analyzer->request->is_fuzzing ? MAX_FUZZING_STATEMENTS : PARSE_MAX_STATEMENTS;
    bool has_too_many_notes = total.notes > limit;
    if (cost.depth > PARSE_MAX_DEPTH) {
        reporter_error(analyzer->reporter, step->span,
                       "with its patterns played, nesting passes the limit of %d deep",
                       PARSE_MAX_DEPTH);
        analyzer->has_stopped = true;
    } else if (analyzer->context.depth == 0 && (has_too_many_notes || total.statements > limit)) {
        reporter_error(analyzer->reporter, step->span,
                       "with repeats played, the score passes the limit of 10 million %s",
                       has_too_many_notes ? "notes" : "statements");
        analyzer->has_stopped = true;
    }
}

/* Now and then, so that a text of millions of notes is not read far beyond its 24 hours. */
static void check_duration_early(Analyzer *analyzer, const Sequence *sequence) {
    if (analyzer->context.depth == 0 && !sequence->group && !analyzer->has_stopped &&
        analyzer->step_count > 4 * analyzer->steps_at_last_check + STEPS_BETWEEN_CHECKS &&
        analyzer->reporter->error_count == 0) {
        analyzer->steps_at_last_check = analyzer->step_count;
        analyzer->has_stopped =
            !place_marks_check_duration(analyzer->arena, sequence->first, analyzer->reporter);
    }
}

static void append(Sequence *sequence, Step *step) {
    *(sequence->last ? &sequence->last->next : &sequence->first) = step;
    sequence->last = step;
}

/* The settings since the last voice join the run only now, since those after its end belong to
 * the music that follows it. */
static void add_to_group(Analyzer *analyzer, Sequence *sequence, Step *voice) {
    if (!sequence->group) {
        sequence->group = sequence_step(analyzer, STEP_VOICE_GROUP, voice->span);
        sequence->group_last = NULL;
        append(sequence, sequence->group);
    }
    append(sequence, voice);
    *(sequence->group_last ? &sequence->group_last->next : &sequence->group->body) =
        sequence->group->next;
    sequence->group->next = NULL;
    sequence->last = sequence->group;
    sequence->group_last = voice;
}

void sequence_end_voice_group(Analyzer *analyzer, Sequence *sequence) {
    Step *group = sequence->group;
    sequence->group = NULL;
    for (Step *step = group ? group->body : NULL; step; step = step->next) {
        if (step->kind != STEP_VOICE) {
            continue;
        }
        Binding *binding = analyzer_binding(analyzer, step->voice.name);
        if (binding->group == group) {
            binding->slot_end->voice.next_in_slot = step;
            step->voice.slot = binding->slot_end->voice.slot;
        } else {
            step->voice.slot = (uint32_t)group->slot_count++;
        }
        binding->group = group;
        binding->slot_end = step;
    }
}

static bool ends_voice_group(const Step *step) {
    return step->kind != STEP_VOICE && step->kind != STEP_CHANGE && step->kind != STEP_FADE &&
           step->kind != STEP_USE && step->kind != STEP_BAR_CHECK &&
           !(step->kind == STEP_MARK && step->mark->kind == MARK_PICKUP);
}

void sequence_add(Analyzer *analyzer, Step *step, Cost inner) {
    Sequence *sequence = analyzer->context.sequence;
    if (ends_voice_group(step)) {
        sequence_end_voice_group(analyzer, sequence);
    }
    if (step->kind == STEP_VOICE) {
        add_to_group(analyzer, sequence, step);
    } else {
        append(sequence, step);
    }
    Cost cost = cost_of(step, inner), *total = &sequence->cost;
    total->each_pass = counts_add(total->each_pass, cost.each_pass, 1);
    total->endings = counts_add(total->endings, cost.endings, 1);
    total->depth = cost.depth > total->depth ? cost.depth : total->depth;
    check_limits(analyzer, step, cost);
    check_duration_early(analyzer, sequence);
}

void sequence_add_broken(Analyzer *analyzer, Span span) {
    if (!analyzer->context.instrument && !analyzer->context.is_in_master) {
        analyzer->program.has_gaps = true;
        sequence_add(analyzer, sequence_step(analyzer, STEP_BROKEN, span), (Cost){0});
    }
}
