/* The settings that do more than fill a field: the key, the faders and the timeline. */
#include <stdlib.h>

#include "base/portable_math.h"
#include "compile/pitch.h"
#include "compile/settings.h"

enum {
    MAX_KEY_SHARPS = 7,
    MAX_BEATS = 9999,
    MAX_BEAT_UNIT = 1024,
    DYNAMIC_MF = 4,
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
static void refuse_key(Speller *speller, const Phrase *phrase, const Mode *mode, int sharps) {
    Report *report = reporter_error(speller->reporter, phrase->span, "this key would have %d %s",
                                    abs(sharps), sharps > 0 ? "sharps" : "flats");
    int fifths_above_fb = (sharps % 12 + 18) % 12 - 6 - mode->sharps + 8;
    report_help(
        report, "write 'key %c%s %s'", "fcgdaeb" [fifths_above_fb % 7],
        (const char *[]) { "b", "", "#" }[fifths_above_fb / 7], mode->word);
}

bool read_key(Speller *speller, const Phrase *phrase, Field *field) {
    (void)field;
    const Node *tonic = phrase->node->parts;
    size_t index;
    bool has_spoken_accidental = tonic && (value_is_word(speller, tonic->next, "sharp") ||
                                           value_is_word(speller, tonic->next, "flat"));
    if (!is_bare_note(tonic) || has_spoken_accidental) {
        Subject subject = {"key", "'key g major', 'key bb minor' or 'key f# dorian'",
                           phrase->subject.span};
        return value_refuse(speller, subject, "a note with no octave, and a mode",
                            has_spoken_accidental ? tonic->next : tonic);
    }
    if (!value_choice(speller, phrase->subject, "mode", settings_mode_word, tonic->next, &index)) {
        return false;
    }
    const Mode *mode = &MODES[index];
    int sharps =
        pitch_letter_sharps(tonic->note.letter) + 7 * tonic->note.accidental + mode->sharps;
    if (abs(sharps) > MAX_KEY_SHARPS) {
        refuse_key(speller, phrase, mode, sharps);
        return false;
    }
    Key key = {(int8_t)sharps, mode->sharps == -3};
    speller->context.spelling.key = key;
    if (speller->context.instrument) {
        speller->context.instrument->has_key = true;
        speller->context.instrument->key = key;
    }
    return true;
}

bool read_octave(Speller *speller, const Phrase *phrase, Field *field) {
    (void)field;
    int64_t octave;
    if (!value_whole(speller, phrase->subject, phrase->setting->quantity, phrase->node->parts,
                     &octave)) {
        return false;
    }
    speller->context.spelling.octave = (int8_t)octave;
    return true;
}

static const Node *find_tail(const Phrase *phrase, NodeKind kind) {
    const Node *part = phrase->node->parts;
    while (part && part->kind != kind) {
        part = part->next;
    }
    return part;
}

static bool read_over(Speller *speller, const Phrase *phrase, Length *span) {
    const Node *over = find_tail(phrase, NODE_OVER);
    return !over || value_span(speller, (Subject){"over", "over 2 bars", over->span}, over->parts,
                               true, span);
}

static bool add_fade(Speller *speller, const Phrase *phrase, Fader fader, double target) {
    Fade *fade = ARENA_NEW(speller->arena, Fade);
    *fade = (Fade){.fader = fader, .target = target};
    if (!read_over(speller, phrase, &fade->over)) {
        return false;
    }
    Step *step = sequence_step(speller, STEP_FADE, phrase->span);
    step->fade = fade;
    sequence_add(speller, step, (Cost){0});
    return true;
}

static double dynamic_level(size_t index) {
    size_t steps_below_full = ARRAY_COUNT(DYNAMICS) - 1 - index;
    return portable_level_from_db(-DYNAMIC_STEP_DB * (double)steps_below_full);
}

double settings_default_volume(void) {
    return dynamic_level(DYNAMIC_MF);
}

bool read_volume(Speller *speller, const Phrase *phrase, Field *field) {
    const Node *value = phrase->node->parts;
    bool is_forte = is_bare_note(value) && value->note.letter == 3 && !value->note.has_accidental;
    if (is_forte || (value && value->kind == NODE_NAME)) {
        size_t index = DYNAMIC_F;
        return (is_forte || value_choice(speller, phrase->subject, "dynamic", settings_dynamic_word,
                                         value, &index)) &&
               add_fade(speller, phrase, FADER_VOLUME, dynamic_level(index));
    }
    return value_read(speller, phrase->subject, &VALUE_LEVEL, value, &field->number) &&
           add_fade(speller, phrase, FADER_VOLUME, field->number);
}

bool read_pan(Speller *speller, const Phrase *phrase, Field *field) {
    return value_read(speller, phrase->subject, phrase->setting->quantity, phrase->node->parts,
                      &field->number) &&
           add_fade(speller, phrase, FADER_PAN, field->number);
}

static bool add_mark(Speller *speller, const Phrase *phrase, Mark mark) {
    Mark *copy = ARENA_NEW(speller->arena, Mark);
    *copy = mark;
    Step *step = sequence_step(speller, STEP_MARK, phrase->span);
    step->mark = copy;
    sequence_add(speller, step, (Cost){0});
    return true;
}

bool read_tempo(Speller *speller, const Phrase *phrase, Field *field) {
    const Quantity *tempo = phrase->setting->quantity;
    const Node *per = find_tail(phrase, NODE_PER);
    Mark mark = {.kind = MARK_TEMPO};
    Fraction beat = {1, 4};
    if (!value_exact(speller, phrase->subject, tempo, phrase->node->parts, &field->fraction) ||
        (per && !value_ratio(speller, (Subject){"per", "tempo 60 per 3/8", per->span},
                             "a note value", per->parts, &beat)) ||
        !read_over(speller, phrase, &mark.over)) {
        return false;
    }
    mark.value = fraction_multiply(field->fraction, fraction_multiply(beat, (Fraction){4, 1}));
    if (!fraction_is_valid(mark.value) || fraction_to_double(mark.value) < tempo->min ||
        fraction_to_double(mark.value) > tempo->max) {
        report_help(reporter_error(speller->reporter, phrase->span, "this tempo is out of range"),
                    "it must come to %s quarter notes a minute", tempo->range);
        return false;
    }
    if (mark.over.kind == LENGTH_SECONDS) {
        report_help(reporter_error(speller->reporter, find_tail(phrase, NODE_OVER)->parts->span,
                                   "a tempo ramp cannot have a clock length, since it changes it"),
                    "give it in bars or as a note value: 'over 2 bars' or 'over 3/4'");
        return false;
    }
    return add_mark(speller, phrase, mark);
}

bool read_metre(Speller *speller, const Phrase *phrase, Field *field) {
    Fraction *metre = &field->fraction;
    if (!value_ratio(speller, phrase->subject, "a metre", phrase->node->parts, metre)) {
        return false;
    }
    if (metre->numerator > MAX_BEATS || metre->denominator > MAX_BEAT_UNIT ||
        (metre->denominator & (metre->denominator - 1))) {
        Span span = phrase->node->parts->span;
        report_help(
            reporter_error(speller->reporter, span, "'%s' is not a metre",
                           QUOTE(speller->reporter, span)),
            "the upper number goes from 1 to %d, and the lower is 1, 2, 4, 8 and so on to %d",
            MAX_BEATS, MAX_BEAT_UNIT);
        return false;
    }
    return add_mark(speller, phrase, (Mark){.kind = MARK_METRE, .value = *metre});
}

bool read_pickup(Speller *speller, const Phrase *phrase, Field *field) {
    Fraction *length = &field->fraction;
    return value_ratio(speller, phrase->subject, "a note value", phrase->node->parts, length) &&
           add_mark(speller, phrase,
                    (Mark){.kind = MARK_PICKUP,
                           .value = fraction_make(length->numerator, length->denominator)});
}

bool read_sync(Speller *speller, const Phrase *phrase, Field *field) {
    (void)phrase;
    (void)field;
    sequence_end_run(speller, speller->context.sequence);
    return true;
}

bool read_loop(Speller *speller, const Phrase *phrase, Field *field) {
    (void)field;
    if (!speller_is_at_top(speller, phrase->node)) {
        return false;
    }
    if (speller->loop_at.start) {
        Report *report =
            reporter_error(speller->reporter, phrase->span, "a score can have only one loop");
        report_help(report, "a loop runs to the end of the score; to play a passage again, write "
                            "'repeat 2 { ... }'");
        report_note(report, speller->loop_at, "the first is here");
        return false;
    }
    speller->loop_at = phrase->span;
    sequence_add(speller, sequence_step(speller, STEP_LOOP, phrase->span), (Cost){0});
    return true;
}
