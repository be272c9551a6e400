/* A block or a pattern with a length becomes a tuplet, whose ratio comes from its own length. */
#include "compile/analyze/analyzer.h"
#include "compile/refusals.h"

typedef struct Ruler {
    size_t *steps_left;
    const Step *unmeasurable; /* a clock length, or an ending whose repeat is outside */
    bool has_error;
} Ruler;

static Fraction measure(Ruler *ruler, const Step *steps, const Step *end, uint32_t pass);

static Fraction measure_voices(Ruler *ruler, const Step *group, uint32_t pass) {
    Fraction longest = FRACTION_ZERO;
    uint32_t slot = 0;
    for (const Step *first = group->body; first && fraction_is_valid(longest);
         first = first->next) {
        if (first->kind == STEP_VOICE && first->voice.slot == slot) {
            Fraction sum = FRACTION_ZERO;
            for (const Step *block = first; block; block = block->voice.next_in_slot) {
                sum = fraction_add(sum, measure(ruler, block->body, NULL, pass));
            }
            longest = !fraction_is_valid(sum) || fraction_compare(sum, longest) > 0 ? sum : longest;
            slot++;
        }
    }
    return longest;
}

/* One playing of a step. `pass` is 0 outside any repeat. */
static Fraction measure_once(Ruler *ruler, const Step *step, uint32_t pass) {
    if ((step->kind == STEP_NOTES && step->length->kind != LENGTH_WHOLES) ||
        step->kind == STEP_CLOCK_STRETCH || (step->kind == STEP_ENDING && pass == 0)) {
        ruler->unmeasurable = step;
        return FRACTION_ZERO;
    }
    ruler->has_error = ruler->has_error || step->kind == STEP_BROKEN;
    switch (step->kind) {
    case STEP_NOTES:
        return step->length->amount;
    case STEP_RUN:
        return step->run.wholes;
    case STEP_VOICE_GROUP:
        return measure_voices(ruler, step, pass);
    case STEP_GRID:
        return measure(ruler, step->body, step->body->next, pass);
    case STEP_TUPLET:
        return fraction_multiply(measure(ruler, step->body, NULL, pass), step->scale);
    default:
        return step_has_body(step) && step_plays_on_pass(step, pass)
                   ? measure(ruler, step->body, NULL, pass)
                   : FRACTION_ZERO;
    }
}

/* In whole notes, up to the step `end`. */
static Fraction measure(Ruler *ruler, const Step *steps, const Step *end, uint32_t pass) {
    Fraction sum = FRACTION_ZERO;
    for (const Step *step = steps; step != end && *ruler->steps_left; step = step->next) {
        bool is_repeat = step->kind == STEP_REPEAT;
        for (uint32_t round = 1; round <= (is_repeat ? step->times : 1) && *ruler->steps_left;
             round++) {
            --*ruler->steps_left;
            Fraction once = measure_once(ruler, step, is_repeat ? round : pass);
            sum = fraction_add(sum, is_repeat ? once : fraction_times(once, step->times));
        }
    }
    return sum;
}

static Step *wrap(Analyzer *analyzer, StepKind kind, Step *inner) {
    Step *step = sequence_step(analyzer, kind, inner->span);
    step->body = inner;
    step->times = inner->times;
    inner->times = 1;
    return step;
}

Step *stretch_wrap(Analyzer *analyzer, Step *step, const Length *length, Span span) {
    Ruler ruler = {.steps_left = &analyzer->measurable_steps};
    Fraction own = measure_once(&ruler, step, 0);
    if (!analyzer->measurable_steps) {
        limits_refuse_count(analyzer, step->span, false);
    } else if (ruler.unmeasurable) {
        bool is_ending = ruler.unmeasurable->kind == STEP_ENDING;
        Report *report =
            reporter_error(analyzer->reporter, span, "this cannot be stretched, since it holds %s",
                           is_ending ? "an ending" : "a clock length");
        report_help(report, is_ending ? "give a length to a block inside each ending"
                                      : "give the notes inside note values, such as ':8'");
        report_note(report, ruler.unmeasurable->span, "it is here");
    } else if (!fraction_is_valid(own)) {
        report_inexact_position(analyzer->reporter, span);
    } else if (own.numerator == 0 && !ruler.has_error) {
        report_help(reporter_error(analyzer->reporter, span, "there is no note here to stretch"),
                    "for a silence of that length, write 'r%s'", QUOTE(analyzer->reporter, span));
    } else if (own.numerator != 0 && length->kind == LENGTH_WHOLES) {
        step = wrap(analyzer, STEP_TUPLET, step);
        step->scale = fraction_divide(length->amount, own);
        return step;
    } else if (own.numerator != 0) {
        ClockStretch *stretch = ARENA_NEW(analyzer->arena, ClockStretch);
        *stretch = (ClockStretch){length, own};
        step = wrap(analyzer, STEP_CLOCK_STRETCH, step);
        step->stretch = stretch;
        /* Each playing takes the tempo of its own time. */
        return step->times > 1 ? wrap(analyzer, STEP_BLOCK, step) : step;
    }
    return NULL;
}
