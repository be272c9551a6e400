/* Whatever is played: notes, rests, chords, slurs, blocks and patterns, with their suffixes. */
#include <string.h>

#include "compile/pitch.h"
#include "compile/value.h"

/* Flags, one for each kind of suffix. */
typedef unsigned SuffixSet;
#define SUFFIX(kind) (1U << ((kind)-NODE_GLIDE))

typedef struct Bearer {
    const char *noun;
    SuffixSet suffixes;
    const char *help;
} Bearer;

#define TIMED (SUFFIX(NODE_LENGTH) | SUFFIX(NODE_TIMES))
#define STRUCK (TIMED | SUFFIX(NODE_ACCENT) | SUFFIX(NODE_TIE))

static const Bearer NOTE = {"a note", STRUCK | SUFFIX(NODE_GLIDE), NULL};
static const Bearer CHORD = {"a chord", STRUCK, "each member can glide: '[c->d e->f]'"};
static const Bearer MEMBER = {"a chord's member", SUFFIX(NODE_GLIDE),
                              "write it after the bracket, for the whole chord: '[c e g]:2'"};
static const Bearer REST = {"a rest", TIMED, "a rest takes only a length and a count: 'r:1*4'"};
static const Bearer PATTERN = {"a pattern", SUFFIX(NODE_TIMES),
                               "write it on a note inside the pattern"};
static const Bearer GROUP = {"a slur or a block", SUFFIX(NODE_TIMES),
                             "write it on a note inside; a chord has square brackets: '[c e g]:2'"};

static const char *const SUFFIX_NOUNS[] = {"a glide", "a length", "an accent", "a tie", "a count"};

static bool check_suffixes(Speller *speller, const Node *node, const Bearer *bearer) {
    NodeKind previous = NODE_GLIDE;
    for (const Node *suffix = node->parts; suffix; previous = suffix->kind, suffix = suffix->next) {
        if (suffix->kind == NODE_BROKEN) {
            return false;
        }
        const char *noun = SUFFIX_NOUNS[suffix->kind - NODE_GLIDE];
        if (!(bearer->suffixes & SUFFIX(suffix->kind))) {
            report_help(reporter_doubt(speller->reporter, suffix->span, "%s cannot have %s",
                                       bearer->noun, noun),
                        "%s", bearer->help);
            return false;
        }
        if ((suffix->kind <= previous && previous != NODE_GLIDE) || previous == NODE_TIE) {
            report_help(reporter_error(speller->reporter, suffix->span, "%s cannot follow %s", noun,
                                       SUFFIX_NOUNS[previous - NODE_GLIDE]),
                        "the order is pitch, glide, length, '!', then '~' or '*': 'c->g:8!~'");
            return false;
        }
    }
    return true;
}

static void remember_length(Speller *speller, const Node *node) {
    Length length;
    memset(&length, 0, sizeof length);
    length.kind = node->unit == UNIT_NONE ? LENGTH_WHOLES : LENGTH_SECONDS;
    length.amount = fraction_multiply(node->number, unit_get(node->unit)->scale);
    const Length **last = &speller->context.spelling.length;
    if (!fraction_is_valid(length.amount)) {
        reporter_error(speller->reporter, node->span, "this length is too fine to hold exactly");
    } else if (length.kind != (*last)->kind || fraction_compare(length.amount, (*last)->amount)) {
        *last = speller_share(speller, &length, sizeof length);
    }
}

static bool read_suffixes(Speller *speller, const Node *node, const Bearer *bearer, Step *step) {
    bool is_valid = check_suffixes(speller, node, bearer);
    for (const Node *suffix = node->parts; suffix && is_valid; suffix = suffix->next) {
        step->is_accented = step->is_accented || suffix->kind == NODE_ACCENT;
        step->is_tied = step->is_tied || suffix->kind == NODE_TIE;
        if (suffix->kind == NODE_LENGTH) {
            remember_length(speller, suffix);
        } else if (suffix->kind == NODE_TIMES) {
            Subject subject = {"*", "c*4", suffix->span};
            is_valid = value_count(speller, subject, suffix->parts, &step->times);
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

static Pattern *find_pattern(Speller *speller, const Node *node) {
    return node->name == NO_NAME ? NULL : speller_binding(speller, node->name)->pattern;
}

static bool spell_pitch(Speller *speller, const Node *node, Pitch *pitch) {
    if (node->kind == NODE_NOTE) {
        *pitch = spell_note_name(&speller->context.spelling, node);
        return true;
    }
    if (node->kind == NODE_NUMBER && (node->unit == UNIT_HZ || node->unit == UNIT_KHZ)) {
        *pitch = (Pitch){.kind = PITCH_FREQUENCY, .within = node->span};
        Subject subject = {NULL, "440hz", node->span};
        Node number = *node;
        number.parts = NULL;
        return value_read(speller, subject, &VALUE_FREQUENCY, &number, &pitch->hz);
    }
    if (node->kind == NODE_BROKEN) {
        return false;
    }
    if ((node->kind != NODE_NAME && node->kind != NODE_NUMBER) || find_pattern(speller, node)) {
        report_help(reporter_doubt(speller->reporter, node->span, "'%s' is not a pitch",
                                   QUOTE(speller->reporter, node->span)),
                    "a chord holds notes, glides and drums; for lines that sound together, write "
                    "'voice a { ... } voice b { ... }'");
        return false;
    }
    const Instrument *drum =
        node->name == NO_NAME ? NULL : definition_find_instrument(speller, node->name);
    if (!drum || drum->drum_hz == 0) {
        unknown_report_played(speller, node);
        return false;
    }
    *pitch = (Pitch){.kind = PITCH_DRUM, .within = node->span, .drum = drum};
    return true;
}

static const Node *first_leg(const Node *member) {
    bool has_suffixes = member->kind >= NODE_NOTE && member->kind <= NODE_NUMBER;
    return has_suffixes ? member->parts : NULL;
}

static uint32_t count_pitches(const Node *member) {
    uint32_t count = 1;
    for (const Node *leg = first_leg(member); leg && leg->kind == NODE_GLIDE; leg = leg->next) {
        count++;
    }
    return count;
}

/* Fills count_pitches(member) pitches. */
static bool spell_member(Speller *speller, const Node *member, Pitch *pitches) {
    bool is_valid = spell_pitch(speller, member, pitches);
    Pitch *pitch = pitches;
    for (const Node *leg = first_leg(member); leg && leg->kind == NODE_GLIDE; leg = leg->next) {
        is_valid = spell_pitch(speller, leg->parts, ++pitch) && is_valid;
        if (pitch[-1].kind == PITCH_DRUM || pitch->kind == PITCH_DRUM) {
            report_help(reporter_error(speller->reporter, leg->span, "a drum cannot glide"),
                        "give its instrument a 'sweep', or play it at a pitch: 'use tom c3->c2'");
            is_valid = false;
        }
    }
    pitches->leg_count = (uint32_t)(pitch - pitches);
    return is_valid;
}

/* Few notes and chords are new to their score, and a copy each would be a third of its program. */
static void share_pitches(Speller *speller, Step *step) {
    Pitch *pitches = speller->pitches.items;
    for (uint32_t i = 0; i < step->pitch_count; i++) {
        pitches[i].within.start -= step->span.start;
        pitches[i].within.end -= step->span.start;
    }
    uint32_t index = interner_add(&speller->chords, pitches, step->pitch_count * sizeof *pitches);
    step->pitches = speller->chords.entries.items[index].bytes;
}

/* A single note is a chord of one member that bears its own suffixes. */
static bool spell_pitches(Speller *speller, const Node *node, Step *step) {
    bool is_chord = node->kind == NODE_CHORD;
    const Node *first = is_chord ? node->body : node, *end = is_chord ? NULL : node->next;
    for (const Node *member = first; member != end; member = member->next) {
        step->pitch_count += count_pitches(member);
    }
    if (step->pitch_count == 0) {
        report_help(reporter_error(speller->reporter, node->span, "this chord is empty"),
                    "a rest is 'r'");
        return false;
    }
    VECTOR_RESERVE(speller->arena, &speller->pitches, step->pitch_count);
    Pitch *pitch = memset(speller->pitches.items, 0, step->pitch_count * sizeof *pitch);
    bool is_valid = true;
    for (const Node *member = first; member != end; member = member->next) {
        is_valid = spell_member(speller, member, pitch) && is_valid &&
                   (!is_chord || check_suffixes(speller, member, &MEMBER));
        pitch += count_pitches(member);
    }
    share_pitches(speller, step);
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

static bool spell_notes(Speller *speller, const Node *node, Step *step, Cost *cost) {
    if (node->kind != NODE_REST && !spell_pitches(speller, node, step)) {
        return false;
    }
    const Bearer *bearer = node->kind == NODE_REST    ? &REST
                           : node->kind == NODE_CHORD ? &CHORD
                                                      : &NOTE;
    bool is_valid = read_suffixes(speller, node, bearer, step);
    step->length = speller->context.spelling.length;
    step->key = speller->context.spelling.key;
    *cost = cost_of_notes(step);
    return is_valid;
}

/* Parentheses are no scope, so the spelling goes on from the last note in them. */
static Sequence spell_slur(Speller *speller, const Node *statements) {
    Context *context = &speller->context;
    Sequence body = {0}, *outer = context->sequence;
    context->sequence = &body;
    context->depth++;
    speller_statements(speller, statements);
    sequence_end_run(speller, &body);
    context->depth--;
    context->sequence = outer;
    return body;
}

static bool spell_group(Speller *speller, const Node *node, Step *step, Cost *cost) {
    step->kind = node->kind == NODE_SLUR ? STEP_SLUR : STEP_BLOCK;
    Sequence body = node->kind == NODE_SLUR ? spell_slur(speller, node->body)
                                            : speller_block(speller, node->body, speller->context);
    step->body = body.first;
    *cost = body.cost;
    return read_suffixes(speller, node, &GROUP, step);
}

static bool spell_pattern(Speller *speller, const Node *node, Step *step, Cost *cost) {
    Pattern *pattern = find_pattern(speller, node);
    if (!pattern->first_played_at.start) {
        pattern->first_played_at = node->span;
    }
    step->kind = STEP_PATTERN;
    step->body = pattern->body;
    *cost = pattern->cost;
    return read_suffixes(speller, node, &PATTERN, step);
}

void note_spell(Speller *speller, const Node *node) {
    Step *step = sequence_step(speller, STEP_NOTES, node->span);
    Cost cost = {0};
    bool is_group = node->kind == NODE_SLUR || node->kind == NODE_BLOCK;
    bool is_valid = is_group                      ? spell_group(speller, node, step, &cost)
                    : find_pattern(speller, node) ? spell_pattern(speller, node, step, &cost)
                                                  : spell_notes(speller, node, step, &cost);
    if (is_valid) {
        speller->unknown_word.has_music_after = true;
        sequence_add(speller, step, cost);
    } else {
        sequence_add_broken(speller, node->span);
    }
}
