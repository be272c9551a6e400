/* The words before a note: ornaments, grace notes and fermatas. */
#include <string.h>

#include "compile/analyze/settings/value.h"
#include "compile/pitch.h"

static const Ornament ORNAMENTS[] = {
    {"trill", "=+=", true},
    {"mordent", "=-=", false},
    {"prall", "=+=", false},
    {"turn", "+=-=", false},
};

static const struct {
    const char *word;
    SettingSyntax syntax;
} OTHER_WORDS[] = {{"fermata", SYNTAX_PREFIX}, {"grace", SYNTAX_GRACE}, {"grid", SYNTAX_GRID}};

static const Quantity FERMATA = {DIMENSION_PLAIN, 1, 100, "a number of times", "1 to 100"};

const char *prefixes_word(size_t index) {
    size_t other = index - ARRAY_COUNT(ORNAMENTS);
    return index < ARRAY_COUNT(ORNAMENTS)     ? ORNAMENTS[index].word
           : other < ARRAY_COUNT(OTHER_WORDS) ? OTHER_WORDS[other].word
                                              : NULL;
}

static const Ornament *find_ornament(const char *word) {
    for (size_t i = 0; i < ARRAY_COUNT(ORNAMENTS); i++) {
        if (strcmp(word, ORNAMENTS[i].word) == 0) {
            return &ORNAMENTS[i];
        }
    }
    return NULL;
}

SettingSyntax prefixes_syntax(const char *word) {
    for (size_t i = 0; i < ARRAY_COUNT(OTHER_WORDS); i++) {
        if (strcmp(word, OTHER_WORDS[i].word) == 0) {
            return OTHER_WORDS[i].syntax;
        }
    }
    return find_ornament(word) ? SYNTAX_PREFIX : SYNTAX_NONE;
}

static bool read_neighbour(Analyzer *analyzer, const Node *prefix, Decoration *decoration) {
    const Node *node = prefix->parts;
    if (node->kind != NODE_NOTE) {
        return value_refuse(analyzer,
                            (ErrorContext){decoration->ornament->word, "trill(f#) e", prefix->span},
                            "a note as its neighbour", node);
    }
    NoteName note = node->note;
    if (!note.has_accidental) {
        note.accidental = pitch_key_accidental(analyzer->context.spelling.key, note.letter);
    }
    Pitch *neighbour = ARENA_NEW(analyzer->arena, Pitch);
    *neighbour =
        (Pitch){PITCH_NOTE, note.letter, note.accidental, note.octave, .cents = note.cents};
    decoration->neighbour = neighbour;
    return true;
}

static Step *read_grace_note(Analyzer *analyzer, const Node *node) {
    Step *step = sequence_step(analyzer, STEP_NOTES, node->span);
    bool is_sounded = node->kind <= NODE_NUMBER || node->kind == NODE_CHORD;
    if (!is_sounded || pitches_find_pattern(analyzer, node)) {
        report_help(reporter_secondary_error(analyzer->reporter, node->span,
                                             "'%s' cannot be a grace note",
                                             QUOTE(analyzer->reporter, node->span)),
                    "write 'grace d c:4', or 'grace { d e } c:4' for several");
        return NULL;
    }
    return pitches_read(analyzer, node, step) && suffixes_check(analyzer, node, BEARER_GRACE)
               ? step
               : NULL;
}

static bool read_graces(Analyzer *analyzer, const Node *graces, Decoration *decoration,
                        Cost *cost) {
    bool is_block = graces->kind == NODE_BLOCK && graces->body;
    Spelling outer = analyzer->context.spelling;
    bool is_valid = !is_block || suffixes_check(analyzer, graces, BEARER_GRACE);
    Step *last = NULL;
    for (const Node *node = is_block ? graces->body : graces; node && is_valid; node = node->next) {
        Step *step = read_grace_note(analyzer, node);
        is_valid = step != NULL;
        if (step) {
            decoration->graces = last ? decoration->graces : step;
            last = last ? (last->next = step) : step;
            decoration->grace_count++;
            cost->each_pass.notes += step->pitch_count;
        }
    }
    if (is_block) {
        analyzer->context.spelling = outer;
    }
    return is_valid;
}

static bool read_prefix(Analyzer *analyzer, const Node *prefix, Decoration *decoration,
                        Cost *cost) {
    const char *word = name_text(analyzer->names, prefix->name);
    const Ornament *ornament = find_ornament(word);
    bool is_grace = prefixes_syntax(word) == SYNTAX_GRACE;
    if (ornament   ? decoration->ornament != NULL
        : is_grace ? decoration->graces != NULL
                   : fraction_is_valid(decoration->fermata)) {
        report_help(reporter_error(analyzer->reporter, prefix->span, "this note already has %s",
                                   ornament   ? "an ornament"
                                   : is_grace ? "grace notes"
                                              : "a fermata"),
                    is_grace ? "put them in one block: 'grace { d e } c'"
                             : "keep one, or tie two notes: 'trill c:2~ mordent c:4'");
        return false;
    }
    if (is_grace) {
        return read_graces(analyzer, prefix->parts, decoration, cost);
    }
    if (ornament) {
        decoration->ornament = ornament;
        cost->each_pass.notes += (double)strlen(ornament->notes) - 1;
        return !prefix->parts || read_neighbour(analyzer, prefix, decoration);
    }
    decoration->fermata = (Fraction){2, 1};
    return !prefix->parts ||
           value_exact(analyzer, (ErrorContext){word, "fermata(3) c", prefix->span}, &FERMATA,
                       prefix->parts, &decoration->fermata);
}

bool prefixes_read(Analyzer *analyzer, const Node *prefixes, Decoration *decoration, Cost *cost) {
    for (const Node *prefix = prefixes; prefix; prefix = prefix->next) {
        if (prefix->kind == NODE_BROKEN || !read_prefix(analyzer, prefix, decoration, cost)) {
            return false;
        }
    }
    return true;
}

bool prefixes_check(Analyzer *analyzer, const Node *prefixed, const Decoration *decoration,
                    const Step *step) {
    const Node *note = prefixed->body;
    const char *word = decoration->ornament ? decoration->ornament->word
                       : decoration->graces ? "grace"
                                            : "fermata";
    const Pitch *pitch = step && step->pitch_count ? step->pitches : NULL;
    bool is_one_note =
        pitch && step->pitch_count == 1 &&
        (pitch->kind == PITCH_NOTE || (pitch->kind == PITCH_DEGREE && pitch->degree != DEGREE_ALL));
    if (step && (!decoration->ornament || is_one_note) && (!decoration->graces || pitch)) {
        return true;
    }
    Report *report = reporter_error(analyzer->reporter, note->span, "'%s' cannot stand before '%s'",
                                    word, QUOTE(analyzer->reporter, note->span));
    if (!step) {
        report_help(report, "put it inside, right before one note");
    } else if (!pitch) {
        report_help(report, "only 'fermata' can stand before a rest");
    } else if (pitch->kind == PITCH_DRUM) {
        report_help(report, "a flam is 'grace snare? snare', and a roll 'snare:32*8'");
    } else {
        report_help(
            report,
            "an ornament needs one note with a letter; over a chord, give it a voice of its own");
    }
    return false;
}
