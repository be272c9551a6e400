/* Gathers steps into blocks, groups voices into runs, and counts what will be played, so that a
 * score beyond the limits is refused before any of it is expanded. */
#include "compile/layout.h"
#include "compile/speller.h"

enum {
    MAX_CONFINED_STATEMENTS = 10000,
    STEPS_BETWEEN_LOOKS = 1 << 16
};

Step *sequence_step(Speller *speller, StepKind kind, Span span) {
    Step *step = ARENA_NEW(speller->arena, Step);
    speller->step_count++;
    step->kind = kind;
    step->times = 1;
    step->span = span;
    return step;
}

static Tally tally_add(Tally a, Tally b, double times_b) {
    return (Tally){a.notes + b.notes * times_b, a.statements + b.statements * times_b};
}

static Cost cost_of(const Step *step, Cost inner) {
    const Tally none = {0, 0};
    Cost cost = {.each_pass = {0, step->kind != STEP_NOTES}, .depth = inner.depth};
    cost.depth += step_has_body(step);
    if (step_has_body(step) && inner.each_pass.notes + inner.each_pass.statements == 0) {
        inner.each_pass.statements = step->times > 1;
    }
    if (step->kind == STEP_ENDING) {
        cost.endings = tally_add(inner.endings, inner.each_pass, (double)step->passes.count);
        return cost;
    }
    cost.each_pass = tally_add(cost.each_pass, inner.each_pass, step->times);
    if (step->kind == STEP_REPEAT) {
        cost.each_pass = tally_add(cost.each_pass, inner.endings, 1);
    } else {
        cost.endings = tally_add(none, inner.endings, step->times);
    }
    return cost;
}

static void check_limits(Speller *speller, const Step *step, Cost cost) {
    Tally total = speller->context.sequence->cost.each_pass;
    double limit = speller->request->is_confined ? MAX_CONFINED_STATEMENTS : PARSE_MAX_STATEMENTS;
    bool has_too_many_notes = total.notes > limit;
    if (cost.depth > PARSE_MAX_DEPTH) {
        reporter_error(speller->reporter, step->span,
                       "with its patterns played, nesting passes the limit of %d deep",
                       PARSE_MAX_DEPTH);
        speller->has_stopped = true;
    } else if (speller->context.depth == 0 && (has_too_many_notes || total.statements > limit)) {
        reporter_error(speller->reporter, step->span,
                       "with repeats played, the score passes the limit of 10 million %s",
                       has_too_many_notes ? "notes" : "statements");
        speller->has_stopped = true;
    }
}

/* Now and then, so that a text of millions of notes is not read far beyond its 24 hours. */
static void look_at_length(Speller *speller, const Sequence *sequence) {
    if (speller->context.depth == 0 && !sequence->run && !speller->has_stopped &&
        speller->step_count > 4 * speller->steps_at_last_look + STEPS_BETWEEN_LOOKS &&
        speller->reporter->error_count == 0) {
        speller->steps_at_last_look = speller->step_count;
        speller->has_stopped =
            !layout_check_opening(speller->arena, sequence->first, speller->reporter);
    }
}

static void append(Sequence *sequence, Step *step) {
    *(sequence->last ? &sequence->last->next : &sequence->first) = step;
    sequence->last = step;
}

/* The settings since the last voice join the run only now, since those after its end belong to
 * the music that follows it. */
static void add_to_run(Speller *speller, Sequence *sequence, Step *voice) {
    if (!sequence->run) {
        sequence->run = sequence_step(speller, STEP_RUN, voice->span);
        sequence->run_last = NULL;
        append(sequence, sequence->run);
    }
    append(sequence, voice);
    *(sequence->run_last ? &sequence->run_last->next : &sequence->run->body) = sequence->run->next;
    sequence->run->next = NULL;
    sequence->last = sequence->run;
    sequence->run_last = voice;
}

void sequence_end_run(Speller *speller, Sequence *sequence) {
    Step *run = sequence->run;
    sequence->run = NULL;
    for (Step *step = run ? run->body : NULL; step; step = step->next) {
        if (step->kind != STEP_VOICE) {
            continue;
        }
        Binding *binding = speller_binding(speller, step->voice.name);
        if (binding->run == run) {
            binding->lane_end->voice.next_in_lane = step;
            step->voice.lane = binding->lane_end->voice.lane;
        } else {
            step->voice.lane = (uint32_t)run->lane_count++;
        }
        binding->run = run;
        binding->lane_end = step;
    }
}

static bool ends_run(const Step *step) {
    return step->kind != STEP_VOICE && step->kind != STEP_CHANGE && step->kind != STEP_FADE &&
           step->kind != STEP_USE && step->kind != STEP_BAR_CHECK &&
           !(step->kind == STEP_MARK && step->mark->kind == MARK_PICKUP);
}

void sequence_add(Speller *speller, Step *step, Cost inner) {
    Sequence *sequence = speller->context.sequence;
    if (ends_run(step)) {
        sequence_end_run(speller, sequence);
    }
    if (step->kind == STEP_VOICE) {
        add_to_run(speller, sequence, step);
    } else {
        append(sequence, step);
    }
    Cost cost = cost_of(step, inner), *total = &sequence->cost;
    total->each_pass = tally_add(total->each_pass, cost.each_pass, 1);
    total->endings = tally_add(total->endings, cost.endings, 1);
    total->depth = cost.depth > total->depth ? cost.depth : total->depth;
    check_limits(speller, step, cost);
    look_at_length(speller, sequence);
}

void sequence_add_broken(Speller *speller, Span span) {
    if (!speller->context.instrument && !speller->context.is_in_master) {
        speller->program.has_gaps = true;
        sequence_add(speller, sequence_step(speller, STEP_BROKEN, span), (Cost){0});
    }
}
