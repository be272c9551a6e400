/* Whatever is played: notes, rests, chords, slurs, blocks and patterns, with their suffixes. */
#include <string.h>

#include "compile/analyze/settings/value.h"
#include "compile/pitch.h"

/* Flags, one for each kind of suffix. */
typedef unsigned SuffixSet;
#define SUFFIX(kind) (1U << ((kind)-NODE_GLIDE))

typedef struct SuffixRules {
    const char *noun;
    SuffixSet suffixes;
    const char *help;
} SuffixRules;

#define TIMED (SUFFIX(NODE_LENGTH) | SUFFIX(NODE_TIMES))
#define SOUNDED (TIMED | SUFFIX(NODE_ACCENT) | SUFFIX(NODE_TIE))

static const SuffixRules NOTE = {"a note", SOUNDED | SUFFIX(NODE_GLIDE), NULL};
static const SuffixRules CHORD = {"a chord", SOUNDED, "each member can glide: '[c->d e->f]'"};
static const SuffixRules MEMBER = {"a chord's member", SUFFIX(NODE_GLIDE),
                                   "write it after the bracket, for the whole chord: '[c e g]:2'"};
static const SuffixRules REST = {"a rest", TIMED,
                                 "a rest takes only a length and a count: 'r:1*4'"};
static const SuffixRules PATTERN = {"a pattern", SUFFIX(NODE_TIMES),
                                    "write it on a note inside the pattern"};
static const SuffixRules GROUP = {
    "a slur or a block", SUFFIX(NODE_TIMES),
    "write it on a note inside; a chord has square brackets: '[c e g]:2'"};

static const char *const SUFFIX_NOUNS[] = {"a glide", "a length", "an accent", "a tie", "a count"};

static bool check_suffixes(Analyzer *analyzer, const Node *node, const SuffixRules *rules) {
    NodeKind previous = NODE_GLIDE;
    for (const Node *suffix = node->parts; suffix; previous = suffix->kind, suffix = suffix->next) {
        if (suffix->kind == NODE_BROKEN) {
            return false;
        }
        const char *noun = SUFFIX_NOUNS[suffix->kind - NODE_GLIDE];
        if (!(rules->suffixes & SUFFIX(suffix->kind))) {
            report_help(reporter_secondary_error(analyzer->reporter, suffix->span,
                                                 "%s cannot have %s", rules->noun, noun),
                        "%s", rules->help);
            return false;
        }
        if ((suffix->kind <= previous && previous != NODE_GLIDE) || previous == NODE_TIE) {
            report_help(reporter_error(analyzer->reporter, suffix->span, "%s cannot follow %s",
                                       noun, SUFFIX_NOUNS[previous - NODE_GLIDE]),
                        "the order is pitch, glide, length, '!', then '~' or '*': 'c->g:8!~'");
            return false;
        }
    }
    return true;
}

static void remember_length(Analyzer *analyzer, const Node *node) {
    Length length;
    memset(&length, 0, sizeof length);
    length.kind = node->unit == UNIT_NONE ? LENGTH_WHOLES : LENGTH_SECONDS;
    length.amount = fraction_multiply(node->number, unit_get(node->unit)->scale);
    const Length **last = &analyzer->context.spelling.length;
    if (!fraction_is_valid(length.amount)) {
        reporter_error(analyzer->reporter, node->span, "this length is too fine to hold exactly");
    } else if (length.kind != (*last)->kind || fraction_compare(length.amount, (*last)->amount)) {
        *last = analyzer_share(analyzer, &length, sizeof length);
    }
}

static bool read_suffixes(Analyzer *analyzer, const Node *node, const SuffixRules *rules,
                          Step *step) {
    bool is_valid = check_suffixes(analyzer, node, rules);
    for (const Node *suffix = node->parts; suffix && is_valid; suffix = suffix->next) {
        step->is_accented = step->is_accented || suffix->kind == NODE_ACCENT;
        step->is_tied = step->is_tied || suffix->kind == NODE_TIE;
        if (suffix->kind == NODE_LENGTH) {
            remember_length(analyzer, suffix);
        } else if (suffix->kind == NODE_TIMES) {
            ErrorContext where = {"*", "c*4", suffix->span};
            is_valid = value_count(analyzer, where, suffix->parts, &step->times);
        }
        if (step->kind == STEP_NOTES) {
            step->span.end = suffix->parts ? suffix->parts->span.end : suffix->span.end;
        }
    }
    return is_valid;
}

static Pitch spell_note_name(Spelling *spelling, const Node *node) {
    NoteName note = node->note;
    if (note.octave != NO_OCTAVE) {
        spelling->octave = note.octave;
    }
    if (!note.has_accidental) {
        note.accidental = pitch_key_accidental(spelling->key, note.letter);
    }
    return (Pitch){PITCH_NOTE, note.letter, note.accidental,    spelling->octave,
                   0,          node->span,  .cents = note.cents};
}

static Pattern *find_pattern(Analyzer *analyzer, const Node *node) {
    return node->name == NO_NAME ? NULL : analyzer_binding(analyzer, node->name)->pattern;
}

static bool analyze_pitch(Analyzer *analyzer, const Node *node, Pitch *pitch) {
    if (node->kind == NODE_NOTE) {
        slips_check_chord_symbol(analyzer, node);
        *pitch = spell_note_name(&analyzer->context.spelling, node);
        return true;
    }
    if (node->kind == NODE_NUMBER && (node->unit == UNIT_HZ || node->unit == UNIT_KHZ)) {
        *pitch = (Pitch){.kind = PITCH_FREQUENCY, .within = node->span};
        ErrorContext where = {NULL, "440hz", node->span};
        Node number = *node;
        number.parts = NULL;
        return value_read(analyzer, where, &VALUE_FREQUENCY, &number, &pitch->hz);
    }
    if (node->kind == NODE_BROKEN) {
        return false;
    }
    if (node->kind == NODE_BAR_CHECK) {
        report_help(reporter_secondary_error(analyzer->reporter, node->span,
                                             "a chord cannot hold a bar check"),
                    "put it after the chord: '[c e g]:1 |'");
        return false;
    }
    if ((node->kind != NODE_NAME && node->kind != NODE_NUMBER) || find_pattern(analyzer, node)) {
        report_help(reporter_secondary_error(analyzer->reporter, node->span, "'%s' is not a pitch",
                                             QUOTE(analyzer->reporter, node->span)),
                    "a chord holds notes, glides and drums; for lines that sound together, write "
                    "'voice a { ... } voice b { ... }'");
        return false;
    }
    const Instrument *drum =
        node->name == NO_NAME ? NULL : definition_find_instrument(analyzer, node->name);
    if (!drum || drum->drum_hz == 0) {
        unknown_report_played(analyzer, node);
        return false;
    }
    *pitch = (Pitch){.kind = PITCH_DRUM, .within = node->span, .drum = drum};
    return true;
}

static const Node *first_glide(const Node *member) {
    bool has_suffixes = member->kind >= NODE_NOTE && member->kind <= NODE_NUMBER;
    return has_suffixes ? member->parts : NULL;
}

static uint32_t count_pitches(const Node *member) {
    uint32_t count = 1;
    for (const Node *glide = first_glide(member); glide && glide->kind == NODE_GLIDE;
         glide = glide->next) {
        count++;
    }
    return count;
}

/* Fills count_pitches(member) pitches. */
static bool analyze_member(Analyzer *analyzer, const Node *member, Pitch *pitches) {
    bool is_valid = analyze_pitch(analyzer, member, pitches);
    Pitch *pitch = pitches;
    for (const Node *glide = first_glide(member); glide && glide->kind == NODE_GLIDE;
         glide = glide->next) {
        is_valid = analyze_pitch(analyzer, glide->parts, ++pitch) && is_valid;
        if (pitch[-1].kind == PITCH_DRUM || pitch->kind == PITCH_DRUM) {
            report_help(reporter_error(analyzer->reporter, glide->span, "a drum cannot glide"),
                        "give its instrument a 'sweep', or play it at a pitch: 'use tom c3->c2'");
            is_valid = false;
        }
    }
    pitches->glide_count = (uint32_t)(pitch - pitches);
    return is_valid;
}

/* Few notes and chords are new to their score, and a copy each would be a third of its program. */
static void share_pitches(Analyzer *analyzer, Step *step) {
    Pitch *pitches = analyzer->pitches.items;
    for (uint32_t i = 0; i < step->pitch_count; i++) {
        pitches[i].within.start -= step->span.start;
        pitches[i].within.end -= step->span.start;
    }
    uint32_t index = interner_add(&analyzer->chords, pitches, step->pitch_count * sizeof *pitches);
    step->pitches = analyzer->chords.entries.items[index].bytes;
}

/* A single note is a chord of one member that bears its own suffixes. */
static bool analyze_pitches(Analyzer *analyzer, const Node *node, Step *step) {
    bool is_chord = node->kind == NODE_CHORD;
    const Node *first = is_chord ? node->body : node, *end = is_chord ? NULL : node->next;
    for (const Node *member = first; member != end; member = member->next) {
        step->pitch_count += count_pitches(member);
    }
    if (step->pitch_count == 0) {
        report_help(reporter_error(analyzer->reporter, node->span, "this chord is empty"),
                    "a rest is 'r'");
        return false;
    }
    VECTOR_RESERVE(analyzer->arena, &analyzer->pitches, step->pitch_count);
    Pitch *pitch = memset(analyzer->pitches.items, 0, step->pitch_count * sizeof *pitch);
    bool is_valid = true;
    for (const Node *member = first; member != end; member = member->next) {
        is_valid = analyze_member(analyzer, member, pitch) && is_valid &&
                   (!is_chord || check_suffixes(analyzer, member, &MEMBER));
        pitch += count_pitches(member);
    }
    share_pitches(analyzer, step);
    return is_valid;
}

static Cost cost_of_notes(const Step *step) {
    Cost cost = {.each_pass = {step->pitch_count ? step->pitch_count : 1, 0}};
    for (uint32_t i = 0; i < step->pitch_count; i++) {
        if (step->pitches[i].kind == PITCH_DRUM) {
            const Instrument *drum = step->pitches[i].drum;
            cost.each_pass.statements += drum->step_count;
        }
    }
    return cost;
}

static bool has_length(const Node *node) {
    const Node *suffix = node->parts;
    while (suffix && suffix->kind != NODE_LENGTH) {
        suffix = suffix->next;
    }
    return suffix != NULL;
}

static bool analyze_notes(Analyzer *analyzer, const Node *node, Step *step, Cost *cost) {
    if (node->kind != NODE_REST && !analyze_pitches(analyzer, node, step)) {
        return false;
    }
    const SuffixRules *rules = node->kind == NODE_REST    ? &REST
                               : node->kind == NODE_CHORD ? &CHORD
                                                          : &NOTE;
    bool is_valid = read_suffixes(analyzer, node, rules, step);
    step->length = analyzer->context.spelling.length;
    step->key = analyzer->context.spelling.key;
    slips_track_length(analyzer, step, has_length(node));
    *cost = cost_of_notes(step);
    return is_valid;
}

/* Parentheses are no scope, so the spelling goes on from the last note in them. */
static const Sequence *finish_slur(Analyzer *analyzer, const Node *statements) {
    analyzer_statements(analyzer, statements);
    Spelling spelling = analyzer->context.spelling;
    const Sequence *body = analyzer_close_block(analyzer);
    analyzer->context.spelling = spelling;
    return body;
}

static bool analyze_pattern(Analyzer *analyzer, const Node *node, Step *step, Cost *cost) {
    Pattern *pattern = find_pattern(analyzer, node);
    if (!pattern->first_played_at.start) {
        pattern->first_played_at = node->span;
    }
    step->kind = STEP_PATTERN;
    step->body = pattern->body;
    *cost = pattern->cost;
    return read_suffixes(analyzer, node, &PATTERN, step);
}

static void add_played(Analyzer *analyzer, const Node *node, Step *step, const Cost *cost,
                       bool is_valid) {
    if (is_valid) {
        analyzer->unknown_word.has_music_after = true;
        sequence_add(analyzer, step, *cost);
    } else {
        sequence_add_broken(analyzer, node->span);
    }
}

void notes_analyze(Analyzer *analyzer, const Node *node) {
    Step *step = sequence_step(analyzer, STEP_NOTES, node->span);
    Cost cost = {0};
    bool is_valid = find_pattern(analyzer, node) ? analyze_pattern(analyzer, node, step, &cost)
                                                 : analyze_notes(analyzer, node, step, &cost);
    add_played(analyzer, node, step, &cost, is_valid);
}

void notes_analyze_group(Analyzer *analyzer, const Node *node) {
    bool is_slur = node->kind == NODE_SLUR;
    Step *step = sequence_step(analyzer, is_slur ? STEP_SLUR : STEP_BLOCK, node->span);
    analyzer_open_block(analyzer);
    const Sequence *body = (is_slur ? finish_slur : analyzer_finish_block)(analyzer, node->body);
    step->body = body->first;
    add_played(analyzer, node, step, &body->cost, read_suffixes(analyzer, node, &GROUP, step));
}
