/* The settings that say how chords are played, and the pedal. */
#include "compile/analyze/settings/table.h"

static const char *const VOICINGS[] = {[VOICING_ROOT] = "root", [VOICING_CLOSE] = "close"};

const char *settings_voicing_word(size_t index) {
    return index < ARRAY_COUNT(VOICINGS) ? VOICINGS[index] : NULL;
}

bool read_voicing(Analyzer *analyzer, const SettingUse *use, Field *field) {
    size_t index = 0;
    bool is_valid = value_choice(analyzer, use->where, "voicing", settings_voicing_word,
                                 use->node->parts, &index);
    field->voicing = (Voicing)index;
    return is_valid;
}

bool read_strum(Analyzer *analyzer, const SettingUse *use, Field *field) {
    field->fraction = FRACTION_ZERO;
    return value_is_word(analyzer, use->node->parts, "off") ||
           value_exact(analyzer, use->where, use->setting->quantity, use->node->parts,
                       &field->fraction);
}

bool read_arpeggio(Analyzer *analyzer, const SettingUse *use, Field *field) {
    analyzer->program.needs_dry_run = true;
    return value_is_word(analyzer, use->node->parts, "off") ||
           value_step(analyzer, use->where, use->node->parts, &field->length);
}

bool read_figure(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *node = use->node->parts;
    if (!node || node->kind != NODE_BLOCK) {
        return value_is_word(analyzer, node, "off") ||
               value_refuse(analyzer, use->where, "a block, or 'off'", node);
    }
    const Length *last_written = analyzer->slips.last_written_length;
    size_t errors_before = analyzer->reporter->error_count;
    Context *context = analyzer_open_block(analyzer);
    context->instrument = NULL;
    context->repeat_count = 0;
    context->is_in_figure = true;
    const Sequence *body = analyzer_finish_block(analyzer, node->body);
    analyzer->slips.last_written_length = last_written;
    Step *block = sequence_step(analyzer, STEP_BLOCK, use->where.span);
    block->body = body->first;
    field->steps = block;
    analyzer->program.needs_dry_run = true;
    return analyzer->reporter->error_count == errors_before &&
           (body->cost.each_pass.notes > 0 ||
            value_refuse(analyzer, use->where, "at least one note or rest", NULL));
}

bool read_pedal(Analyzer *analyzer, const SettingUse *use, Field *field) {
    (void)field;
    const Node *value = use->node->parts;
    PedalChange *pedal = ARENA_NEW(analyzer->arena, PedalChange);
    pedal->is_down = !value_is_word(analyzer, value, "off");
    if (pedal->is_down && !value_is_word(analyzer, value, "on")) {
        bool is_counted =
            value && value->kind == NODE_NUMBER && value->number.numerator > 0 &&
            (value->unit == UNIT_NONE ? value->parts != NULL
                                      : value->unit == UNIT_BAR || value->unit == UNIT_BARS);
        if (!(is_counted ? value_span(analyzer, use->where, value, true, &pedal->period)
                         : value_refuse(analyzer, use->where,
                                        "'on', 'off', a note value or a number of bars", value))) {
            return false;
        }
    }
    Step *step = sequence_step(analyzer, STEP_PEDAL, use->span);
    step->pedal = pedal;
    sequence_add(analyzer, step, (Cost){0});
    return true;
}
