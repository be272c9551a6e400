#include "compile/analyze/chord_symbol.h"

#include <stdlib.h>
#include <string.h>

#include "base/suggest.h"
#include "compile/pitch.h"

/* Flags, in the order of INTERVALS. M is major, MIN minor, P perfect, A augmented, D diminished. */
typedef enum IntervalSet {
    P1 = 1 << 0,
    M2 = 1 << 1,
    MIN3 = 1 << 2,
    M3 = 1 << 3,
    P4 = 1 << 4,
    D5 = 1 << 5,
    P5 = 1 << 6,
    A5 = 1 << 7,
    M6 = 1 << 8,
    D7 = 1 << 9,
    MIN7 = 1 << 10,
    M7 = 1 << 11,
    MIN9 = 1 << 12,
    M9 = 1 << 13,
    A9 = 1 << 14,
    P11 = 1 << 15,
    A11 = 1 << 16,
    MIN13 = 1 << 17,
    M13 = 1 << 18,
    /* Not intervals, but rules for the end. */
    DIMINISHED = 1 << 19, /* a minor seventh is lowered */
    IMPLIED_11 = 1 << 20  /* there is an eleventh unless there is a major third */
} IntervalSet;

static const struct {
    int degree, semitones;
} INTERVALS[] = {{1, 0},  {2, 2},   {3, 3},   {3, 4},   {4, 5},  {5, 6},  {5, 7},
                 {5, 8},  {6, 9},   {7, 9},   {7, 10},  {7, 11}, {9, 13}, {9, 14},
                 {9, 15}, {11, 17}, {11, 18}, {13, 20}, {13, 21}};

/* The parts of a symbol stand in this order, and only the last kind may come more than once. */
typedef enum SymbolPart {
    PART_ROOT,
    PART_TRIAD,
    PART_SEVENTH,
    PART_SUSPENSION,
    PART_ALTERATION
} SymbolPart;

typedef struct ChordQuality {
    const char *spellings; /* each followed by a space */
    SymbolPart part;
    IntervalSet adds, removes;
} ChordQuality;

static const ChordQuality QUALITIES[] = {
    {"m min mi - – − ", PART_TRIAD, MIN3, M3},
    {"maj M ", PART_SUSPENSION, 0, 0},
    {"dim o ° º ", PART_TRIAD, MIN3 | D5 | DIMINISHED, M3 | P5},
    {"ø Ø ", PART_TRIAD, MIN3 | D5 | MIN7, M3 | P5},
    {"aug + ", PART_TRIAD, A5, P5},
    {"5 ", PART_SUSPENSION, 0, M3},
    {"6 ", PART_SEVENTH, M6, 0},
    {"6/9 69 ", PART_SEVENTH, M6 | M9, 0},
    {"7 ", PART_SEVENTH, MIN7, 0},
    {"9 ", PART_SEVENTH, MIN7 | M9, 0},
    {"11 ", PART_SEVENTH, MIN7 | M9 | P11, 0},
    {"13 ", PART_SEVENTH, MIN7 | M9 | IMPLIED_11 | M13, 0},
    {"7alt ", PART_SUSPENSION, MIN7 | MIN9 | A9 | A11 | MIN13, P5},
    {"maj7 Maj7 M7 ma7 Δ7 Δ ∆7 ∆ △7 △ ", PART_SEVENTH, M7, MIN7},
    {"maj9 Maj9 M9 ma9 Δ9 ∆9 △9 ", PART_SEVENTH, M7 | M9, MIN7},
    {"maj11 Maj11 M11 ma11 Δ11 ∆11 △11 ", PART_SEVENTH, M7 | M9 | P11, MIN7},
    {"maj13 Maj13 M13 ma13 Δ13 ∆13 △13 ", PART_SEVENTH, M7 | M9 | IMPLIED_11 | M13, MIN7},
    {"sus sus4 ", PART_SUSPENSION, P4, M3},
    {"sus2 ", PART_SUSPENSION, M2, M3},
    {"add2 ", PART_ALTERATION, M2, 0},
    {"add4 ", PART_ALTERATION, P4, 0},
    {"add9 ", PART_ALTERATION, M9, 0},
    {"add11 ", PART_ALTERATION, P11, 0},
    {"add13 ", PART_ALTERATION, M13, 0},
    {"b5 ♭5 ", PART_ALTERATION, D5, P5},
    {"#5 ♯5 ", PART_ALTERATION, A5, P5},
    {"b9 ♭9 ", PART_ALTERATION, MIN9, M9},
    {"#9 ♯9 ", PART_ALTERATION, A9, M9},
    {"#11 ♯11 ", PART_ALTERATION, A11, P11 | IMPLIED_11},
    {"b13 ♭13 ", PART_ALTERATION, MIN13, M13},
};

/* Offered for a misspelt one. */
static const char *const COMMON_SUFFIXES[] = {
    "maj7", "m7",   "m",     "7",     "maj9", "m9",    "9",    "dim",  "dim7",  "m7b5", "aug",
    "sus4", "sus2", "7sus4", "9sus4", "add9", "madd9", "6/9",  "m6",   "mMaj7", "m11",  "maj13",
    "7b9",  "7#9",  "7b5",   "7#5",   "7#11", "7b13",  "7alt", "min7", "min"};

static bool take(const char **text, const char *wanted) {
    size_t length = strlen(wanted);
    bool is_there = strncmp(*text, wanted, length) == 0;
    *text += is_there ? length : 0;
    return is_there;
}

static bool take_note(const char **text, bool needs_capital, Pitch *pitch) {
    const char *letters = "CDEFGABcdefgab", *found = **text ? strchr(letters, **text) : NULL;
    if (!found || (needs_capital && found - letters >= 7)) {
        return false;
    }
    ++*text;
    pitch->letter = (int8_t)((found - letters) % 7);
    pitch->accidental = (int8_t)(take(text, "#") || take(text, "♯")   ? 1
                                 : take(text, "b") || take(text, "♭") ? -1
                                                                      : 0);
    return true;
}

/* Takes the longest spelling that fits. */
static const ChordQuality *take_quality(const char **text) {
    const ChordQuality *best = NULL;
    size_t longest = 0;
    for (const ChordQuality *quality = QUALITIES; quality < QUALITIES + ARRAY_COUNT(QUALITIES);
         quality++) {
        for (const char *word = quality->spellings, *end; (end = strchr(word, ' '));
             word = end + 1) {
            size_t length = (size_t)(end - word);
            if (length > longest && strncmp(*text, word, length) == 0) {
                best = quality;
                longest = length;
            }
        }
    }
    *text += longest;
    return best;
}

/* A bare number in parentheses, as in C(9), means different things to different writers. Neither a
 * fifth nor a suspension can take the place of a third that is not there. */
static bool may_follow(const ChordQuality *quality, SymbolPart last, IntervalSet set,
                       bool is_bare_number) {
    bool is_whole_chord =
        quality->adds == 0 || (quality->part == PART_SUSPENSION && (quality->adds & MIN7));
    return !is_bare_number && (quality->part > last || quality->part == PART_ALTERATION) &&
           (!is_whole_chord || last == PART_ROOT) && (!(quality->removes & M3) || (set & M3));
}

static bool take_intervals(const char **text, IntervalSet *intervals) {
    IntervalSet set = P1 | M3 | P5;
    SymbolPart last = PART_ROOT;
    bool is_in_parentheses = false;
    while (**text && **text != '/') {
        is_in_parentheses = is_in_parentheses || take(text, "(");
        bool is_bare_number = is_in_parentheses && **text >= '0' && **text <= '9';
        const ChordQuality *quality = take_quality(text);
        if (!quality || !may_follow(quality, last, set, is_bare_number)) {
            return false;
        }
        last = quality->part;
        set = (set & ~quality->removes) | quality->adds;
        if (is_in_parentheses && take(text, ",")) {
            take(text, " ");
        } else {
            is_in_parentheses = is_in_parentheses && !take(text, ")");
        }
    }
    set = (set & DIMINISHED) && (set & MIN7) ? (set & ~(IntervalSet)MIN7) | D7 : set;
    *intervals = (set & IMPLIED_11) && !(set & M3) ? set | P11 : set;
    return !is_in_parentheses;
}

/* Spelt by its degree, or by the next letter if that would take three accidentals. */
static void spell_interval(const Pitch *root, int degree, int semitones, Pitch *pitch) {
    Pitch natural = pitch_add_letters(*root, degree - 1);
    int accidental = pitch_key(root) + semitones - pitch_key(&natural);
    if (abs(accidental) > 2) {
        spell_interval(root, degree + (accidental > 0 ? 1 : -1), semitones, pitch);
        return;
    }
    pitch->letter = natural.letter;
    pitch->octave = natural.octave;
    pitch->accidental = (int8_t)accidental;
    pitch->role = semitones ? ROLE_UPPER : ROLE_ROOT;
}

bool chord_symbol_parse(const char *text, Pitch *pitches, uint32_t *count) {
    Pitch root = {.kind = PITCH_NOTE};
    IntervalSet set;
    *count = 0;
    if (strcmp(text, "N.C.") == 0) {
        return true;
    }
    if (!take_note(&text, true, &root) || !take_intervals(&text, &set)) {
        return false;
    }
    if (take(&text, "/")) {
        if (!take_note(&text, false, pitches) || *text) {
            return false;
        }
        pitch_move_into(pitches, BASS_LOWEST_KEY);
        pitches[(*count)++].role = ROLE_SLASH_BASS;
    }
    pitch_move_into(&root, ROOT_LOWEST_KEY);
    for (size_t i = 0; i < ARRAY_COUNT(INTERVALS); i++) {
        if (set >> i & 1) {
            spell_interval(&root, INTERVALS[i].degree, INTERVALS[i].semitones,
                           &pitches[(*count)++]);
        }
    }
    return true;
}

bool chord_symbol_is_valid(const char *text) {
    Pitch pitches[CHORD_SYMBOL_MAX_PITCHES] = {{.kind = PITCH_NOTE}};
    uint32_t count;
    return chord_symbol_parse(text, pitches, &count);
}

/* Mends the root's letter, or else the suffix. Empty if nothing is near. */
static const char *nearest_symbol(Arena *arena, const char *text) {
    char *mended = arena_copy_string(arena, text, strlen(text));
    char capital = (char)(*text >= 'a' && *text <= 'h' ? *text - 'a' + 'A' : *text);
    *mended = (char)(capital == 'H' ? 'B' : capital);
    const char *suffix = mended;
    Pitch root;
    if (chord_symbol_is_valid(mended)) {
        return mended;
    }
    if (!take_note(&suffix, true, &root)) {
        return (*text | 0x20) == 'n' && strlen(text) <= 4 ? "N.C." : "";
    }
    const char *bass = suffix + strcspn(suffix, "/");
    Suggestion suggestion = {.word = arena_copy_string(arena, suffix, (size_t)(bass - suffix))};
    for (size_t i = 0; i < ARRAY_COUNT(COMMON_SUFFIXES); i++) {
        suggestion_offer(&suggestion, COMMON_SUFFIXES[i]);
    }
    Text symbol = {.arena = arena};
    text_printf(&symbol, "%.*s%s%s", (int)(suffix - mended), mended,
                suggestion.best ? suggestion.best : "?", bass);
    return chord_symbol_is_valid(symbol.bytes) ? symbol.bytes : "";
}

void chord_symbol_advise(const char *text, Text *help) {
    const char *nearest = strchr(text, ' ') ? "" : nearest_symbol(help->arena, text);
    if (*nearest) {
        text_printf(help, "did you mean '\"%s\"'?", nearest);
    } else if (*text && !text[strspn(text, "xXo.-| ")]) {
        text_add(help, "a row of steps belongs in a grid: 'grid 1/8 { kick \"x... x...\" }'");
    } else if (strchr(text, ' ')) {
        text_add(help, "each symbol has its own quotation marks: '\"Am\" \"G7\"'; other text "
                       "follows 'title' or 'comment'");
    } else {
        text_add(help,
                 "a symbol is a root, a quality, then any alterations and a bass: '\"Bb7sus4\"', "
                 "'\"F#m7(b5)\"', '\"Cadd9/E\"'; or write the notes: '[c e g]'");
    }
}
