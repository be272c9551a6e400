/* The settings that do more than fill a field: the key, the faders and the timeline. */
#include <stdlib.h>
#include <string.h>

#include "base/portable_math.h"
#include "compile/analyze/settings/table.h"
#include "compile/pitch.h"

enum {
    MAX_KEY_SHARPS = 7,
    MAX_BEATS = 9999,
    MAX_BEAT_UNIT = 1024,
    DYNAMIC_F = 5,
    DYNAMIC_STEP_DB = 4
};

typedef struct Mode {
    const char *word;
    int sharps; /* against the major key on the same note */
} Mode;

static const Mode MODES[] = {{"major", 0},       {"minor", -3},    {"ionian", 0},
                             {"dorian", -2},     {"phrygian", -4}, {"lydian", 1},
                             {"mixolydian", -1}, {"aeolian", -3},  {"locrian", -5}};

static const char *const DYNAMICS[] = {"ppp", "pp", "p", "mp", "mf", "f", "ff", "fff"};

const char *settings_mode_word(size_t index) {
    return index < ARRAY_COUNT(MODES) ? MODES[index].word : NULL;
}

const char *settings_dynamic_word(size_t index) {
    return index < ARRAY_COUNT(DYNAMICS) ? DYNAMICS[index] : NULL;
}

static bool is_bare_note(const Node *node) {
    return node && node->kind == NODE_NOTE && node->note.octave == NO_OCTAVE &&
           node->note.cents == 0;
}

/* The key that sounds the same with twelve fewer sharps or flats. */
static void refuse_key(Analyzer *analyzer, const SettingUse *use, const Mode *mode, int sharps) {
    Report *report = reporter_error(analyzer->reporter, use->span, "this key would have %d %s",
                                    abs(sharps), sharps > 0 ? "sharps" : "flats");
    int fifths_above_fb = (sharps % 12 + 18) % 12 - 6 - mode->sharps + 8;
    report_help(
        report, "write 'key %c%s %s'", "fcgdaeb" [fifths_above_fb % 7],
        (const char *[]) { "b", "", "#" }[fifths_above_fb / 7], mode->word);
}

bool read_key(Analyzer *analyzer, const SettingUse *use, Field *field) {
    (void)field;
    const Node *tonic = use->node->parts;
    size_t index;
    bool has_spoken_accidental = tonic && (value_is_word(analyzer, tonic->next, "sharp") ||
                                           value_is_word(analyzer, tonic->next, "flat"));
    if (!is_bare_note(tonic) || has_spoken_accidental) {
        ErrorContext where = {"key", "'key g major', 'key bb minor' or 'key f# dorian'",
                              use->where.span};
        return value_refuse(analyzer, where, "a note with no octave, and a mode",
                            has_spoken_accidental ? tonic->next : tonic);
    }
    if (!value_choice(analyzer, use->where, "mode", settings_mode_word, tonic->next, &index)) {
        return false;
    }
    const Mode *mode = &MODES[index];
    int sharps =
        pitch_letter_sharps(tonic->note.letter) + 7 * tonic->note.accidental + mode->sharps;
    if (abs(sharps) > MAX_KEY_SHARPS) {
        refuse_key(analyzer, use, mode, sharps);
        return false;
    }
    Key key = {(int8_t)sharps, mode->sharps == -3};
    analyzer->context.spelling.key = key;
    if (analyzer->context.instrument) {
        analyzer->context.instrument->has_key = true;
        analyzer->context.instrument->key = key;
    }
    return true;
}

bool read_octave(Analyzer *analyzer, const SettingUse *use, Field *field) {
    (void)field;
    int64_t octave;
    if (!value_whole(analyzer, use->where, use->setting->quantity, use->node->parts, &octave)) {
        return false;
    }
    analyzer->context.spelling.octave = (int8_t)octave;
    return true;
}

static const Node *find_tail(const SettingUse *use, NodeKind kind) {
    const Node *part = use->node->parts;
    while (part && part->kind != kind) {
        part = part->next;
    }
    return part;
}

static bool read_over(Analyzer *analyzer, const SettingUse *use, Length *span) {
    const Node *over = find_tail(use, NODE_OVER);
    return !over || value_span(analyzer, (ErrorContext){"over", "over 2 bars", over->span},
                               over->parts, true, span);
}

static bool add_fade(Analyzer *analyzer, const SettingUse *use, FaderId fader, double target) {
    Fade *fade = ARENA_NEW(analyzer->arena, Fade);
    *fade = (Fade){.fader = fader, .target = target};
    if (!read_over(analyzer, use, &fade->over)) {
        return false;
    }
    Step *step = sequence_step(analyzer, STEP_FADE, use->span);
    step->fade = fade;
    sequence_add(analyzer, step, (Cost){0});
    return true;
}

static double dynamic_level(size_t index) {
    size_t steps_below_full = ARRAY_COUNT(DYNAMICS) - 1 - index;
    return portable_level_from_db(-DYNAMIC_STEP_DB * (double)steps_below_full);
}

bool read_volume(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *value = use->node->parts;
    bool is_forte = is_bare_note(value) && value->note.letter == 3 && !value->note.has_accidental;
    if (is_forte || (value && value->kind == NODE_NAME)) {
        size_t index = DYNAMIC_F;
        return (is_forte || value_choice(analyzer, use->where, "dynamic", settings_dynamic_word,
                                         value, &index)) &&
               add_fade(analyzer, use, FADER_VOLUME, dynamic_level(index));
    }
    return value_read(analyzer, use->where, &VALUE_LEVEL, value, &field->number) &&
           add_fade(analyzer, use, FADER_VOLUME, field->number);
}

bool read_fader(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Quantity *quantity = use->setting->quantity;
    return value_read(analyzer, use->where, quantity, use->node->parts, &field->number) &&
           add_fade(analyzer, use, quantity == &VALUE_INTERVAL ? FADER_CUTOFF : FADER_PAN,
                    field->number);
}

static bool add_mark(Analyzer *analyzer, const SettingUse *use, Mark mark) {
    Mark *copy = ARENA_NEW(analyzer->arena, Mark);
    *copy = mark;
    Step *step = sequence_step(analyzer, STEP_MARK, use->span);
    step->mark = copy;
    sequence_add(analyzer, step, (Cost){0});
    return true;
}

bool read_fade(Analyzer *analyzer, const SettingUse *use, Field *field) {
    Mark mark = {.kind = MARK_FADE};
    if (!value_read(analyzer, use->where, &VALUE_LEVEL, use->node->parts, &field->number) ||
        !read_over(analyzer, use, &mark.over)) {
        return false;
    }
    /* Marks hold fractions, and this one is finer than a float. */
    mark.value = fraction_make((int64_t)(field->number * 0x1p40), INT64_C(1) << 40);
    return add_mark(analyzer, use, mark);
}

/* `a tempo` reads as the note a, and a tempo with no number. */
static bool follows_a(Analyzer *analyzer, const SettingUse *use) {
    const Source *source = sources_find(analyzer->sources, use->span.start);
    const char *text = source_at(source, use->span.start);
    size_t before = use->span.start - source->start;
    return before >= 2 && text[-1] == ' ' && (text[-2] | 0x20) == 'a' &&
           (before == 2 || strchr(" \n\t|{", text[-3]));
}

static bool read_tempo_value(Analyzer *analyzer, const SettingUse *use, Fraction *value) {
    const Quantity *tempo = use->setting->quantity;
    const Node *per = find_tail(use, NODE_PER), *number = use->node->parts;
    Fraction beat = {1, 4};
    if ((!number || number->kind != NODE_NUMBER) && follows_a(analyzer, use)) {
        report_help(reporter_error(analyzer->reporter, use->where.span,
                                   "'a tempo' is the note a, and a tempo with no number"),
                    "to go back to the tempo from before a ramp, write 'tempo resume'");
        return false;
    }
    if (!value_exact(analyzer, use->where, tempo, number, value) ||
        (per && !value_ratio(analyzer, (ErrorContext){"per", "tempo 60 per 3/8", per->span},
                             "a note value", per->parts, &beat))) {
        return false;
    }
    *value = fraction_multiply(*value, fraction_multiply(beat, (Fraction){4, 1}));
    if (!fraction_is_valid(*value) || fraction_to_double(*value) < tempo->min ||
        fraction_to_double(*value) > tempo->max) {
        report_help(reporter_error(analyzer->reporter, use->span, "this tempo is out of range"),
                    "it must come to %s quarter notes a minute", tempo->range);
        return false;
    }
    return true;
}

bool read_tempo(Analyzer *analyzer, const SettingUse *use, Field *field) {
    (void)field;
    Mark mark = {MARK_TEMPO, .is_resume = value_is_word(analyzer, use->node->parts, "resume") &&
                                          !find_tail(use, NODE_PER)};
    if ((!mark.is_resume && !read_tempo_value(analyzer, use, &mark.value)) ||
        !read_over(analyzer, use, &mark.over)) {
        return false;
    }
    if (length_is_clock(&mark.over)) {
        report_help(reporter_error(analyzer->reporter, find_tail(use, NODE_OVER)->parts->span,
                                   "a tempo ramp cannot have a clock length, since it changes it"),
                    "give it in bars or as a note value: 'over 2 bars' or 'over 3/4'");
        return false;
    }
    return add_mark(analyzer, use, mark);
}

bool read_metre(Analyzer *analyzer, const SettingUse *use, Field *field) {
    Fraction *metre = &field->fraction;
    if (!value_ratio(analyzer, use->where, "a metre", use->node->parts, metre)) {
        return false;
    }
    if (metre->numerator > MAX_BEATS || metre->denominator > MAX_BEAT_UNIT ||
        (metre->denominator & (metre->denominator - 1))) {
        Span span = use->node->parts->span;
        report_help(
            reporter_error(analyzer->reporter, span, "'%s' is not a metre",
                           QUOTE(analyzer->reporter, span)),
            "the upper number goes from 1 to %d, and the lower is 1, 2, 4, 8 and so on to %d",
            MAX_BEATS, MAX_BEAT_UNIT);
        return false;
    }
    return add_mark(analyzer, use, (Mark){.kind = MARK_METRE, .value = *metre});
}

bool read_pickup(Analyzer *analyzer, const SettingUse *use, Field *field) {
    Fraction *length = &field->fraction;
    return value_ratio(analyzer, use->where, "a note value", use->node->parts, length) &&
           add_mark(analyzer, use,
                    (Mark){.kind = MARK_PICKUP,
                           .value = fraction_make(length->numerator, length->denominator)});
}

bool read_sync(Analyzer *analyzer, const SettingUse *use, Field *field) {
    (void)use;
    (void)field;
    sequence_end_voice_group(analyzer, analyzer->context.sequence);
    return true;
}

bool read_loop(Analyzer *analyzer, const SettingUse *use, Field *field) {
    (void)field;
    if (!analyzer_is_at_top(analyzer, use->node)) {
        return false;
    }
    if (analyzer->loop_at.start) {
        Report *report =
            reporter_error(analyzer->reporter, use->span, "a score can have only one loop");
        report_help(report, "a loop runs to the end of the score; to play a passage again, write "
                            "'repeat 2 { ... }'");
        report_note(report, analyzer->loop_at, "the first is here");
        return false;
    }
    analyzer->loop_at = use->span;
    sequence_add(analyzer, sequence_step(analyzer, STEP_LOOP, use->span), (Cost){0});
    return true;
}
