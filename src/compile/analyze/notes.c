/* Whatever is played: notes, rests, chords, slurs, blocks and patterns. */
#include "compile/analyze/analyzer.h"

static void add_played(Analyzer *analyzer, const Node *node, Step *step, const Cost *cost) {
    if (step) {
        analyzer->unknown_word.has_music_after = true;
        sequence_add(analyzer, step, *cost);
    } else {
        sequence_add_broken(analyzer, node->span);
    }
}

/* Returns the step, or NULL after an error. */
static Step *read_notes(Analyzer *analyzer, const Node *node, Step *step) {
    if (node->kind != NODE_REST && !pitches_read(analyzer, node, step)) {
        return NULL;
    }
    bool is_chord = node->kind == NODE_CHORD || node->kind == NODE_STRING;
    bool is_valid = suffixes_read(analyzer, node,
                                  step->pitch_count == 0 ? BEARER_REST
                                  : is_chord             ? BEARER_CHORD
                                                         : BEARER_NOTE,
                                  step);
    step->length = analyzer->context.spelling.length;
    slips_track_length(analyzer, step, suffixes_find(node, NODE_LENGTH));
    return is_valid ? step : NULL;
}

/* Not inlined, since blocks nest deeply and this would add its locals to every level. */
__attribute__((noinline)) void notes_add_block(Analyzer *analyzer, const Node *node, Step *step,
                                               const Cost *cost) {
    Cost total = *cost;
    const Node *length = suffixes_find(node, NODE_LENGTH);
    if (!suffixes_read(analyzer, node, step->kind == STEP_SLUR ? BEARER_SLUR : BEARER_BLOCK,
                       step)) {
        step = NULL;
    } else if (length) {
        analyzer->slips.last_written_length = analyzer->context.spelling.length;
        step = stretch_wrap(analyzer, step, analyzer->context.spelling.length, length->span);
        total.depth++;
    }
    add_played(analyzer, node, step, &total);
}

void notes_analyze(Analyzer *analyzer, const Node *node) {
    Pattern *pattern = pitches_find_pattern(analyzer, node);
    if (pattern && !analyzer->context.is_in_figure) {
        Step *step = sequence_step(analyzer, STEP_PATTERN, node->span);
        step->body = pattern->body;
        if (!pattern->first_played_at.start) {
            pattern->first_played_at = node->span;
        }
        notes_add_block(analyzer, node, step, &pattern->cost);
        return;
    }
    Step step = {STEP_NOTES, .times = 1, .span = node->span};
    if (read_notes(analyzer, node, &step)) {
        Cost cost = pitches_cost(&step);
        analyzer->unknown_word.has_music_after = true;
        sequence_add_copy(analyzer, &step, &cost);
    } else {
        sequence_add_broken(analyzer, node->span);
    }
}

void notes_analyze_prefixed(Analyzer *analyzer, const Node *node) {
    Decoration decoration = {0};
    Cost cost = {0};
    const Node *note = node->body;
    bool is_valid = prefixes_read(analyzer, node->parts, &decoration, &cost);
    bool is_group = note->kind > NODE_CHORD || pitches_find_pattern(analyzer, note);
    Step *step = is_group
                     ? NULL
                     : read_notes(analyzer, note, sequence_step(analyzer, STEP_NOTES, note->span));
    if (!is_valid || (!step && !is_group) || !prefixes_check(analyzer, node, &decoration, step) ||
        !step) {
        sequence_add_broken(analyzer, node->span);
        return;
    }
    Program *program = &analyzer->program;
    step->decoration = (uint32_t)program->decorations.count;
    VECTOR_PUSH(analyzer->arena, &program->decorations, decoration);
    program->needs_dry_run = true;
    Counts own = pitches_cost(step).each_pass;
    cost.each_pass =
        (Counts){cost.each_pass.notes + own.notes, cost.each_pass.statements + own.statements};
    add_played(analyzer, node, step, &cost);
}

/* Parentheses are no scope, so the spelling goes on from the last note in them. */
static const Sequence *finish_slur(Analyzer *analyzer, const Node *statements) {
    analyzer_statements(analyzer, statements);
    Spelling spelling = analyzer->context.spelling;
    const Sequence *body = analyzer_close_block(analyzer);
    analyzer->context.spelling = spelling;
    return body;
}

void notes_analyze_group(Analyzer *analyzer, const Node *node) {
    bool is_slur = node->kind == NODE_SLUR;
    Step *step = sequence_step(analyzer, is_slur ? STEP_SLUR : STEP_BLOCK, node->span);
    analyzer_open_block(analyzer);
    const Sequence *body = (is_slur ? finish_slur : analyzer_finish_block)(analyzer, node->body);
    step->body = body->first;
    notes_add_block(analyzer, node, step, &body->cost);
}
