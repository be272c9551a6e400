/* The pitches of a note, a chord or a chord symbol. */
#include <string.h>

#include "compile/analyze/chord_symbol.h"
#include "compile/analyze/settings/value.h"
#include "compile/pitch.h"

static const Quantity DEGREE = {DIMENSION_PLAIN, 0, 99, "a note of the chord",
                                "0, the bass, to 99"};

static void spell_note(Spelling *spelling, NoteName note, Pitch *pitch) {
    if (note.octave != NO_OCTAVE) {
        spelling->octave = note.octave;
    }
    if (!note.has_accidental) {
        note.accidental = pitch_key_accidental(spelling->key, note.letter);
    }
    pitch->kind = PITCH_NOTE;
    pitch->letter = note.letter;
    pitch->accidental = note.accidental;
    pitch->octave = spelling->octave;
    pitch->cents = note.cents;
}

Pattern *pitches_find_pattern(Analyzer *analyzer, const Node *node) {
    bool is_degree = analyzer->context.is_in_figure && node->kind == NODE_NUMBER;
    return node->name == NO_NAME || is_degree ? NULL
                                              : analyzer_binding(analyzer, node->name)->pattern;
}

static Node without_suffixes(const Node *node) {
    Node bare = *node;
    bare.parts = NULL;
    return bare;
}

static bool read_degree(Analyzer *analyzer, const Node *node, Pitch *pitch) {
    int64_t degree = DEGREE_ALL;
    Node number = without_suffixes(node);
    if (node->kind == NODE_NUMBER && node->unit == UNIT_NONE) {
        if (!value_whole(analyzer, (ErrorContext){"figure", "figure { 1 3 2 3 }", node->span},
                         &DEGREE, &number, &degree)) {
            return false;
        }
    } else if (!value_is_word(analyzer, node, "all")) {
        report_help(reporter_secondary_error(analyzer->reporter, node->span,
                                             "a figure cannot hold '%s'",
                                             QUOTE(analyzer->reporter, node->span)),
                    "it names the notes of each chord: 1, 2, 3 from the bottom, 'all', and 0 for "
                    "the bass, as in 'figure { 0:4 all 1:8 2 }'");
        return false;
    }
    pitch->kind = PITCH_DEGREE;
    pitch->degree = (int16_t)degree;
    return true;
}

static bool refuse_member(Analyzer *analyzer, const Node *node) {
    if (node->kind == NODE_BAR_CHECK) {
        report_help(reporter_secondary_error(analyzer->reporter, node->span,
                                             "a chord cannot hold a bar check"),
                    "put it after the chord: '[c e g]:1 |'");
        return false;
    }
    report_help(reporter_secondary_error(analyzer->reporter, node->span, "'%s' is not a pitch",
                                         QUOTE(analyzer->reporter, node->span)),
                node->kind == NODE_STRING
                    ? "a chord symbol needs no brackets: '\"Am7\":2'"
                    : "a chord holds notes, glides and drums; for lines that sound together, write "
                      "'voice a { ... } voice b { ... }'");
    return false;
}

/* The pitch starts zeroed, padding included, so that equal ones have equal bytes. */
static bool read_pitch(Analyzer *analyzer, const Node *node, Pitch *pitch) {
    pitch->within = node->span;
    if (node->kind == NODE_BROKEN) {
        return false;
    }
    if (analyzer->context.is_in_figure) {
        return read_degree(analyzer, node, pitch);
    }
    if (node->kind == NODE_NOTE) {
        slips_check_chord_symbol(analyzer, node);
        spell_note(&analyzer->context.spelling, node->note, pitch);
        return true;
    }
    if (node->kind == NODE_NUMBER && (node->unit == UNIT_HZ || node->unit == UNIT_KHZ)) {
        Node number = without_suffixes(node);
        pitch->kind = PITCH_FREQUENCY;
        return value_read(analyzer, (ErrorContext){NULL, "440hz", node->span}, &VALUE_FREQUENCY,
                          &number, &pitch->hz);
    }
    if ((node->kind != NODE_NAME && node->kind != NODE_NUMBER) ||
        pitches_find_pattern(analyzer, node)) {
        return refuse_member(analyzer, node);
    }
    const Instrument *drum =
        node->name == NO_NAME ? NULL : definition_find_instrument(analyzer, node->name);
    if (!drum || drum->drum_hz == 0) {
        unknown_report_played(analyzer, node);
        return false;
    }
    pitch->kind = PITCH_DRUM;
    pitch->drum = drum;
    return true;
}

static const Node *first_glide(const Node *member) {
    bool has_suffixes = member->kind >= NODE_NOTE && member->kind <= NODE_NUMBER;
    return has_suffixes && member->parts && member->parts->kind == NODE_GLIDE ? member->parts
                                                                              : NULL;
}

static uint32_t count_pitches(const Node *member) {
    uint32_t count = 1;
    for (const Node *glide = first_glide(member); glide && glide->kind == NODE_GLIDE;
         glide = glide->next) {
        count++;
    }
    return count;
}

static bool may_glide(Analyzer *analyzer, const Pitch *from, const Pitch *to, Span arrow) {
    if (from->kind == PITCH_DRUM || to->kind == PITCH_DRUM) {
        report_help(reporter_error(analyzer->reporter, arrow, "a drum cannot glide"),
                    "give its instrument a 'sweep', or play it at a pitch: 'use tom c3->c2'");
    } else if (from->degree == DEGREE_ALL || to->degree == DEGREE_ALL) {
        report_help(reporter_error(analyzer->reporter, arrow, "'all' cannot glide"),
                    "name each note: 'figure { [1->2 2->3] }'");
    } else {
        return true;
    }
    return false;
}

/* Fills count_pitches(member) pitches. */
static bool read_member(Analyzer *analyzer, const Node *member, Pitch *pitches) {
    bool is_valid = read_pitch(analyzer, member, pitches);
    Pitch *pitch = pitches;
    for (const Node *glide = first_glide(member); glide && glide->kind == NODE_GLIDE;
         glide = glide->next) {
        is_valid = read_pitch(analyzer, glide->parts, ++pitch) && is_valid;
        is_valid = may_glide(analyzer, pitch - 1, pitch, glide->span) && is_valid;
    }
    pitches->glide_count = (uint32_t)(pitch - pitches);
    return is_valid;
}

static Pitch *reserve_pitches(Analyzer *analyzer, size_t count) {
    VECTOR_RESERVE(analyzer->arena, &analyzer->pitches, count);
    return memset(analyzer->pitches.items, 0, count * sizeof(Pitch));
}

/* A single note is a chord of one member that bears its own suffixes. */
static bool read_members(Analyzer *analyzer, const Node *node, Step *step) {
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
    Pitch *pitch = reserve_pitches(analyzer, step->pitch_count);
    bool is_valid = true;
    for (const Node *member = first; member != end; member = member->next) {
        is_valid = read_member(analyzer, member, pitch) && is_valid &&
                   (!is_chord || suffixes_check(analyzer, member, BEARER_MEMBER));
        pitch->expression = is_chord && is_valid ? suffixes_expression(member) : 0;
        pitch += 1 + pitch->glide_count;
    }
    return is_valid;
}

static bool read_symbol(Analyzer *analyzer, const Node *node, Step *step) {
    Pitch *pitches = reserve_pitches(analyzer, CHORD_SYMBOL_MAX_PITCHES);
    if (!chord_symbol_parse(node->string, pitches, &step->pitch_count)) {
        Text help = {.arena = analyzer->arena};
        chord_symbol_advise(node->string, &help);
        report_help(reporter_secondary_error(analyzer->reporter, node->span,
                                             "%s is not a chord symbol",
                                             QUOTE(analyzer->reporter, node->span)),
                    "%s", help.bytes);
        return false;
    }
    for (uint32_t i = 0; i < step->pitch_count; i++) {
        pitches[i].within = node->span;
    }
    return true;
}

/* Few notes and chords are new to their score, and a copy each would be a third of its program. */
const Pitch *pitches_share(Analyzer *analyzer, uint32_t count) {
    uint32_t index =
        interner_add(&analyzer->chords, analyzer->pitches.items, count * sizeof(Pitch));
    return analyzer->chords.entries.items[index].bytes;
}

/* The commonest case, without building a list. */
static void read_single_note(Analyzer *analyzer, const Node *node, Step *step) {
    Pitch pitch;
    memset(&pitch, 0, sizeof pitch);
    slips_check_chord_symbol(analyzer, node);
    spell_note(&analyzer->context.spelling, node->note, &pitch);
    pitch.expression = suffixes_expression(node);
    pitch.within.end = node->span.end - node->span.start;
    size_t hash = (size_t)(pitch_key(&pitch) * 8 + 3 * pitch.expression) + pitch.within.end;
    const Pitch **recent = &analyzer->recent_notes[hash % RECENT_TEMPLATES], *known = *recent;
    if (!known || known->letter != pitch.letter || known->accidental != pitch.accidental ||
        known->octave != pitch.octave || known->cents != pitch.cents ||
        known->expression != pitch.expression || known->within.end != pitch.within.end) {
        memcpy(reserve_pitches(analyzer, 1), &pitch, sizeof pitch);
        *recent = pitches_share(analyzer, 1);
    }
    step->pitches = *recent;
    step->pitch_count = 1;
}

bool pitches_read(Analyzer *analyzer, const Node *node, Step *step) {
    step->key = analyzer->context.spelling.key;
    if (node->kind == NODE_NOTE && !first_glide(node) && !analyzer->context.is_in_figure &&
        step->span.start == node->span.start) {
        read_single_note(analyzer, node, step);
        return true;
    }
    bool is_symbol = node->kind == NODE_STRING && !analyzer->context.is_in_figure;
    if (!(is_symbol ? read_symbol : read_members)(analyzer, node, step)) {
        return false;
    }
    Pitch *pitches = analyzer->pitches.items;
    Expression expression = suffixes_expression(node);
    for (uint32_t i = 0; i < step->pitch_count; i++) {
        pitches[i].expression |= expression;
        pitches[i].within.start -= step->span.start;
        pitches[i].within.end -= step->span.start;
    }
    step->pitches = pitches_share(analyzer, step->pitch_count);
    return true;
}

Cost pitches_cost(const Step *step) {
    Cost cost = {.each_pass = {step->pitch_count ? step->pitch_count : 1, 0}};
    for (uint32_t i = 0; i < step->pitch_count; i++) {
        if (step->pitches[i].kind == PITCH_DRUM) {
            cost.each_pass.statements += step->pitches[i].drum->step_count;
        }
    }
    return cost;
}
