/* A setting as a statement: checks that it may stand there, reads it and stores it. */
#include <string.h>

#include "compile/analyze/settings/table.h"

static bool is_call(const Node *node) {
    return node->parts && (node->parts->kind == NODE_LABEL || node->parts->kind == NODE_UNLABELLED);
}

static bool is_in_scope(Analyzer *analyzer, const SettingRule *setting, const Node *node) {
    const Context *context = &analyzer->context;
    const SettingRule *of_master = analyzer_binding(analyzer, node->name)->master_setting;
    bool is_for_master = setting->scope == SCOPE_MASTER || (of_master != setting && is_call(node));
    Report *report = NULL;
    if (is_for_master && !context->is_in_master) {
        report =
            reporter_error(analyzer->reporter, node->span, "'%s%s' belongs in the master block",
                           setting->word, is_call(node) ? "(...)" : "");
        report_help(report, "write 'master { %s }' at the top level", of_master->example);
    } else if (!is_for_master && context->is_in_master) {
        report =
            reporter_secondary_error(analyzer->reporter, node->span,
                                     "'%s' does not belong in the master block", setting->word);
        report_help(report, "move it out of the braces");
    } else if (setting->scope == SCOPE_DRUM && !context->instrument) {
        report = reporter_error(analyzer->reporter, node->span, "'pitch' belongs in an instrument");
        report_help(report,
                    "it makes a drum: 'instrument thud { pitch 55hz }'; to move notes up or "
                    "down, write 'transpose 2'");
    } else if (context->is_in_figure &&
               (setting->scope > SCOPE_PERFORMANCE || setting->read == read_figure)) {
        report = reporter_secondary_error(analyzer->reporter, node->span,
                                          "'%s' does not belong in a figure", setting->word);
        report_help(report, setting->scope == SCOPE_SPELLING
                                ? "to move its notes by an octave, write 'transpose 12'"
                                : "move it out of the braces");
    } else if (context->instrument && setting->scope > SCOPE_DRUM) {
        report = reporter_secondary_error(analyzer->reporter, node->span,
                                          "'%s' does not belong in an instrument", setting->word);
        report_help(report,
                    setting->scope == SCOPE_SPELLING
                        ? "to make an instrument sound an octave lower, write 'transpose -12'"
                        : "move it out of the braces");
    } else if (is_call(node) && setting->read != read_compressor && setting->read != read_reverb &&
               setting->read != read_echo) {
        report = reporter_error(analyzer->reporter, node->span, "'%s' takes no parentheses",
                                setting->word);
        value_help_with_example(report, setting->example);
    } else {
        return true;
    }
    return false;
}

/* The words that go on past a setting's value. */
typedef struct Tail {
    const char *word, *help;
} Tail;

static const char RAMP_HELP[] =
    "write 'volume 0 over 2 bars', 'pan 1 over 1/2' or 'tempo 60 per 3/8 over 1 bar'";
static const Tail TAILS[] = {
    [NODE_PER] = {"per", RAMP_HELP},
    [NODE_OVER] = {"over", RAMP_HELP},
    [NODE_AT] = {"at", "it gives the pitch of a sample: 'sample \"thud.wav\" at a3'"},
    [NODE_AFTER] = {"after", "it delays a vibrato or a tremolo: 'vibrato 20ct 5hz after 300ms'"}};

static bool is_tail(const Node *part) {
    return part->kind >= NODE_PER && part->kind <= NODE_AFTER;
}

static bool takes_tail(const SettingRule *setting, NodeKind kind) {
    SettingReader *read = setting->read;
    return kind == NODE_AT      ? read == read_sample
           : kind == NODE_AFTER ? read == read_lfo
           : kind == NODE_PER   ? read == read_tempo
                                : read == read_tempo || read == read_volume || read == read_fader ||
                                    read == read_fade;
}

static bool has_stray_tail(Analyzer *analyzer, const SettingRule *setting, const Node *node) {
    NodeKind previous = NODE_BROKEN;
    for (const Node *part = node->parts; part; previous = part->kind, part = part->next) {
        if (is_tail(part) &&
            (!takes_tail(setting, part->kind) || previous == NODE_OVER || previous == part->kind)) {
            report_help(reporter_error(analyzer->reporter, part->span, "'%s' cannot take '%s' here",
                                       setting->word, TAILS[part->kind].word),
                        "%s", TAILS[part->kind].help);
            return true;
        }
    }
    return false;
}

static void store(Analyzer *analyzer, const SettingUse *use, const Field *field) {
    const SettingRule *setting = use->setting;
    Instrument *instrument = analyzer->context.instrument;
    char *place = setting->scope == SCOPE_MASTER ? (char *)&analyzer->program.master
                  : setting->scope == SCOPE_TAGS ? (char *)&analyzer->program.tags
                  : setting->scope == SCOPE_DRUM ? (char *)instrument
                  : setting->scope == SCOPE_SOUND && instrument
                      ? (char *)&instrument->instrument_settings
                      : NULL;
    _Static_assert(offsetof(VoiceSettings, instrument_settings) == 0,
                   "a sound's field is as far into either");
    if (setting->scope == SCOPE_SOUND && instrument && !analyzer->context.is_in_builtin) {
        instrument->instrument_settings.sound.set_by_score |= SOUND_FIELD_AT(setting->offset);
    }
    if (place) {
        memcpy(place + setting->offset, field, setting->size);
        return;
    }
    Step *step = sequence_step(analyzer, STEP_CHANGE, use->span);
    step->change =
        (Change){setting->offset, setting->size, analyzer_share(analyzer, field, setting->size)};
    sequence_add(analyzer, step, (Cost){0});
}

static Span whole_span(const Node *node) {
    Span span = node->span;
    for (const Node *part = node->parts; part; part = part->next) {
        Offset end = is_tail(part) ? part->parts->span.end : part->span.end;
        span.end = end > span.end ? end : span.end;
    }
    return span;
}

void settings_analyze(Analyzer *analyzer, const Node *node) {
    const Binding *binding = analyzer_binding(analyzer, node->name);
    const SettingRule *setting =
        analyzer->context.is_in_master ? binding->master_setting : binding->setting;
    SettingUse use = {
        setting, {setting->word, setting->example, node->span}, node, whole_span(node)};
    size_t errors_before = analyzer->reporter->error_count;
    Field field;
    memset(&field, 0, sizeof field);
    if (is_in_scope(analyzer, setting, node) && !has_stray_tail(analyzer, setting, node) &&
        setting->read(analyzer, &use, &field)) {
        if (setting->scope <= SCOPE_SPELLING && setting->read != read_pedal) {
            sequence_mark_setting(analyzer, node->span);
        }
        if (setting->size) {
            store(analyzer, &use, &field);
        }
    } else if (setting->scope == SCOPE_TIMELINE) {
        sequence_add_broken(analyzer, node->span);
    } else {
        analyzer->harmless_errors += analyzer->reporter->error_count - errors_before;
        analyzer->program.has_gaps =
            analyzer->program.has_gaps || (node->parts && node->parts->kind == NODE_NOTE);
    }
}
