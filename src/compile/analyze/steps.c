/* Gathers steps into blocks, and voice blocks that follow one another into groups. */
#include <string.h>

#include "base/random.h"
#include "compile/analyze/analyzer.h"

/* A finer sum ends a run, so that a position that is too fine is reported at its own note. */
static const int64_t FINEST_RUN = 1 << 16;

Step *sequence_step(Analyzer *analyzer, StepKind kind, Span span) {
    Step *step = ARENA_NEW(analyzer->arena, Step);
    analyzer->step_count++;
    step->kind = kind;
    step->times = 1;
    step->span = span;
    return step;
}

static void append(Sequence *sequence, Step *step) {
    *(sequence->last ? &sequence->last->next : &sequence->first) = step;
    sequence->last = step;
}

/* The settings since the last voice join the group only now, since those after its end belong to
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
           step->kind != STEP_USE && step->kind != STEP_PEDAL && step->kind != STEP_BAR_CHECK &&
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
    if (step_is_music(step)) {
        sequence->idle_setting = (Span){0};
    }
    limits_count_step(analyzer, step, &inner);
}

/* ---- Runs, which keep a note in a sixth of the room, and are timed in one sum ---- */

static uint32_t find_template(Analyzer *analyzer, const Step *step) {
    Program *program = &analyzer->program;
    Offset bytes = step->span.end - step->span.start;
    uint64_t key = (uintptr_t)step->pitches + (((uint64_t)(uintptr_t)step->length + bytes) << 24);
    uint32_t *recent = &analyzer->recent_templates[hash_place(key, RECENT_TEMPLATE_BITS)];
    const Step *known = *recent ? &program->templates.items[*recent - 1] : NULL;
    if (!known || known->kind != step->kind || known->pitches != step->pitches ||
        known->length != step->length || known->span.end != bytes ||
        known->is_tied != step->is_tied || known->key.sharps != step->key.sharps ||
        known->key.is_minor != step->key.is_minor) {
        VECTOR_PUSH(analyzer->arena, &program->templates, *step);
        VECTOR_LAST(&program->templates).span = (Span){0, bytes};
        *recent = (uint32_t)program->templates.count;
    }
    return *recent - 1;
}

/* NULL if the step cannot join one. */
static Step *run_for(Analyzer *analyzer, const Step *step) {
    Sequence *sequence = analyzer->context.sequence;
    Step *run = sequence->last;
    size_t items = analyzer->program.run_items.count;
    bool is_open = run && run->kind == STEP_RUN && run->run.first + run->run.count == items &&
                   run->run.wholes.denominator <= FINEST_RUN;
    if (step->kind == STEP_BAR_CHECK) {
        return is_open && !step->reverted ? run : NULL;
    }
    const Length *length = step->length;
    if (step->times > 1 || length->kind != LENGTH_WHOLES ||
        length->amount.denominator > FINEST_RUN || length->amount.numerator > FINEST_RUN ||
        analyzer->context.is_in_figure) {
        return NULL;
    }
    if (!is_open) {
        sequence_end_voice_group(analyzer, sequence);
        run = sequence_step(analyzer, STEP_RUN, step->span);
        run->run = (Run){(uint32_t)items, 0, FRACTION_ZERO};
        append(sequence, run);
    }
    run->span = step->span;
    run->run.wholes = fraction_add(run->run.wholes, length->amount);
    sequence->idle_setting = (Span){0};
    return run;
}

void sequence_add_copy(Analyzer *analyzer, const Step *step, const Cost *inner) {
    Step *run = run_for(analyzer, step);
    if (!run) {
        Step *copy = sequence_step(analyzer, step->kind, step->span);
        *copy = *step;
        sequence_add(analyzer, copy, *inner);
        return;
    }
    RunItem item = {find_template(analyzer, step), step->span.start};
    VECTOR_PUSH(analyzer->arena, &analyzer->program.run_items, item);
    run->run.count++;
    analyzer->step_count++;
    limits_count_step(analyzer, step, inner);
}

void sequence_mark_setting(Analyzer *analyzer, Span word) {
    Sequence *sequence = analyzer->context.sequence;
    if (sequence && !sequence->idle_setting.start) {
        sequence->idle_setting = word;
    }
}

void sequence_add_broken(Analyzer *analyzer, Span span) {
    if (!analyzer->context.instrument && !analyzer->context.is_in_master) {
        analyzer->program.has_gaps = true;
        sequence_add(analyzer, sequence_step(analyzer, STEP_BROKEN, span), (Cost){0});
    }
}

bool analyzer_is_at_top(Analyzer *analyzer, const Node *node) {
    if (analyzer->context.depth > 0) {
        Span word = node->span;
        const char *text = sources_at(analyzer->sources, word.start);
        Offset letters = (Offset)strcspn(text, " \t\n{/");
        word.end = word.start + letters < word.end ? word.start + letters : word.end;
        report_help(reporter_secondary_error(analyzer->reporter, word,
                                             "'%s' must stand at the top level",
                                             QUOTE(analyzer->reporter, word)),
                    "move it out of the brackets around it");
    }
    return analyzer->context.depth == 0;
}
