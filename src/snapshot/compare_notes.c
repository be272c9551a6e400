/* How the notes of a voice changed, in a musician's words. */
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <xxhash.h>

#include "base/portable_math.h"
#include "base/random.h"
#include "snapshot/align.h"
#include "snapshot/comparison.h"
#include "snapshot/words.h"

enum {
    SHOWN_CHORDS = 6,
    SHOWN_MEMBERS = 12
};

typedef struct Passage {
    const SnapshotChord *chords;
    size_t count;
} Passage;

/* A chord matched in both snapshots. Its position or attributes may differ. */
typedef struct ChordPair {
    const SnapshotChord *old, *actual;
} ChordPair;

typedef struct NoteComparison {
    Comparison *comparison;
    const SnapshotPart *actual;
    BarSpans *explained;
    VECTOR(ChordPair) pairs;
    size_t reported_pairs[ATTRIBUTE_COUNT]; /* those before this index are dealt with */
} NoteComparison;

static uint64_t key_of_length(uint64_t key, Fraction length) {
    return random_at(random_at(key, (uint64_t)length.numerator), (uint64_t)length.denominator);
}

static uint64_t key_of_names(const SnapshotChord *chord) {
    uint64_t key = 1;
    for (size_t i = 0; i < chord->note_count; i++) {
        key = random_at(key, XXH3_64bits(chord->notes[i].name, strlen(chord->notes[i].name)));
    }
    return key;
}

/* Lists the keys to align. Rests are included, so that replacing one of several equal notes with a
 * rest does not read as a shift of the others. `*chords` receives each item's chord, or NULL for a
 * rest. */
static Keys list_items(Arena *arena, const SnapshotPart *part, const SnapshotChord ***chords) {
    uint64_t *keys = ARENA_ARRAY(arena, uint64_t, 2 * part->chords.count);
    *chords = ARENA_ARRAY(arena, const SnapshotChord *, 2 * part->chords.count);
    size_t count = 0;
    for (size_t i = 0; i < part->chords.count; i++) {
        const SnapshotChord *chord = &part->chords.items[i];
        Fraction gap = i > 0 ? fraction_subtract(chord->start, chord_end(chord - 1)) : chord->start;
        if (gap.numerator != 0) {
            keys[count++] = key_of_length(0, gap);
        }
        (*chords)[count] = chord;
        keys[count++] = key_of_length(key_of_names(chord), chord->length);
    }
    return (Keys){keys, count};
}

static void find_pairs(NoteComparison *diff, const SnapshotPart *old) {
    Arena *arena = diff->comparison->arena;
    const SnapshotChord **old_chords, **actual_chords;
    Keys old_keys = list_items(arena, old, &old_chords);
    const size_t *partners =
        align_keys(arena, old_keys, list_items(arena, diff->actual, &actual_chords));
    for (size_t i = 0; i < old_keys.count; i++) {
        ChordPair pair = {old_chords[i],
                          partners[i] == NO_PARTNER ? NULL : actual_chords[partners[i]]};
        if (pair.old && pair.actual && pair.old->note_count == pair.actual->note_count) {
            VECTOR_PUSH(arena, &diff->pairs, pair);
        }
    }
}

static int64_t bar_of(const NoteComparison *diff, Fraction position) {
    return timeline_bar_place(&diff->comparison->timeline, position).bar;
}

/* Marks the bars in which this chord can be heard. */
static void mark_explained(NoteComparison *diff, const SnapshotChord *chord) {
    BarSpans *spans = diff->explained;
    BarPlace start = timeline_bar_place(&diff->comparison->timeline, chord->start);
    /* Band-limiting looks a few frames ahead, which in a slur can be across the bar line. */
    BarSpan span = {start.bar - (start.beat == 1 && chord->notes->is_slurred_to),
                    bar_of(diff, chord_end(chord)) + diff->actual->ring_bars};
    while (spans->count > 0 && span.first <= VECTOR_LAST(spans).last + 1) {
        BarSpan last = spans->items[--spans->count];
        span.first = last.first < span.first ? last.first : span.first;
        span.last = last.last > span.last ? last.last : span.last;
    }
    VECTOR_PUSH(diff->comparison->arena, spans, span);
}

static void add_chord(Text *text, const SnapshotChord *chord) {
    text_add(text, chord->note_count > 1 ? "[" : "");
    for (size_t i = 0; i < chord->note_count && i <= SHOWN_MEMBERS; i++) {
        text_printf(text, "%s%s", i > 0 ? " " : "",
                    i < SHOWN_MEMBERS ? chord->notes[i].name : "...");
    }
    text_add(text, chord->note_count > 1 ? "]" : "");
}

static void add_passage(const NoteComparison *diff, Passage passage, bool has_lengths) {
    Text *text = &diff->comparison->line;
    Fraction length = {0, 0};
    for (size_t i = 0; i < passage.count && i < SHOWN_CHORDS; i++) {
        const SnapshotChord *chord = &passage.chords[i];
        Fraction gap =
            i > 0 ? fraction_subtract(chord->start, chord_end(chord - 1)) : FRACTION_ZERO;
        if (has_lengths && gap.numerator > 0) {
            text_add(text, " r");
            words_add_length(text, gap, &length);
        }
        text_add(text, " ");
        add_chord(text, chord);
        if (has_lengths) {
            words_add_length(text, chord->length, &length);
        }
    }
    if (passage.count > SHOWN_CHORDS) {
        text_printf(text, " ... (to bar %" PRId64 ")",
                    bar_of(diff, passage.chords[passage.count - 1].start));
    }
}

static bool have_one_rhythm(Passage old, Passage actual, Fraction shift) {
    bool is_same = old.count == actual.count;
    for (size_t i = 0; is_same && i < old.count; i++) {
        is_same =
            fraction_is_same(old.chords[i].length, actual.chords[i].length) &&
            fraction_is_same(fraction_add(old.chords[i].start, shift), actual.chords[i].start);
    }
    return is_same;
}

/* In semitones, for passages of the same rhythm; 0 unless all notes moved by one interval. */
static double transposition(Passage old, Passage actual) {
    double semitones = 0;
    for (size_t i = 0; i < old.count; i++) {
        for (size_t member = 0; member < old.chords[i].note_count; member++) {
            double was, now;
            if (old.chords[i].note_count != actual.chords[i].note_count ||
                !words_key_of_note(old.chords[i].notes[member].name, &was) ||
                !words_key_of_note(actual.chords[i].notes[member].name, &now) ||
                (i + member > 0 && fabs(now - was - semitones) > 1e-6)) {
                return 0;
            }
            semitones = now - was;
        }
    }
    return semitones;
}

static void add_amount(Text *text, double amount, const char *unit, const char *direction) {
    text_printf(text, "%s %s%s %s", decimal_short(fabs(amount), 4).digits, unit,
                fabs(amount) == 1 ? "" : "s", direction);
}

static void add_change(const NoteComparison *diff, Passage old, Passage actual, Fraction shift) {
    Text *text = &diff->comparison->line;
    if (old.count == 0 || actual.count == 0) {
        text_add(text, old.count ? "removed" : "inserted");
        add_passage(diff, old.count ? old : actual, true);
        return;
    }
    bool is_in_rhythm = have_one_rhythm(old, actual, shift);
    text_add(text, "was");
    add_passage(diff, old, !is_in_rhythm);
    text_add(text, ", now");
    add_passage(diff, actual, !is_in_rhythm);
    double semitones = is_in_rhythm && old.count > 2 ? transposition(old, actual) : 0;
    if (semitones != 0) {
        text_add(text, ", which is ");
        add_amount(text, semitones, "semitone", semitones > 0 ? "higher" : "lower");
    }
}

static Fraction shift_of(const ChordPair *pair) {
    return fraction_subtract(pair->actual->start, pair->old->start);
}

static void add_shift(const NoteComparison *diff, const ChordPair *pair) {
    Text *text = &diff->comparison->line;
    double beats =
        (fraction_to_double(pair->actual->start) - fraction_to_double(pair->old->start)) *
        timeline_metre_mark(&diff->comparison->timeline, pair->actual->start)->beat_unit;
    if (fraction_is_same(pair->old->start, pair->actual->start)) {
        text_add(text, "are back in place");
    } else {
        text_add(text, "come ");
        add_amount(text, beats, "beat", beats > 0 ? "later" : "earlier");
    }
}

/* The first member of the actual chord that the old one lacks, or else its first. */
static const SourcePlace *changed_member(const SnapshotChord *old, const SnapshotChord *actual) {
    for (size_t i = 0; i < actual->note_count; i++) {
        bool was_there = false;
        for (size_t j = 0; j < old->note_count && !was_there; j++) {
            was_there = strcmp(old->notes[j].name, actual->notes[i].name) == 0;
        }
        if (!was_there) {
            return &actual->notes[i].place;
        }
    }
    return &actual->notes[0].place;
}

/* The passages lie between two pairs; the first of those had moved by `shift`, and the second is
 * `next`, or NULL at the end. Even an empty passage points at the chord after it. */
static void report_edit(NoteComparison *diff, Passage old, Passage actual, Fraction shift,
                        const ChordPair *next) {
    Text *text = &diff->comparison->line;
    bool has_moved = next && !fraction_is_same(shift_of(next), shift);
    if (old.count == 0 && actual.count == 0 && !has_moved) {
        return;
    }
    /* Where the voice first departs from what it played, counted in the present score. */
    bool has_old = old.count > 0 || has_moved, has_actual = actual.count > 0 || has_moved;
    Fraction start = has_old ? fraction_add(old.chords->start, shift) : actual.chords->start;
    if (!fraction_is_valid(start) || start.numerator < 0) {
        start = FRACTION_ZERO;
    }
    if (has_actual && fraction_compare(actual.chords->start, start) < 0) {
        start = actual.chords->start;
    }
    text_printf(text, "voice %s, ", diff->actual->voice);
    words_add_place(text, &diff->comparison->timeline, start);
    text_add(text, ": ");
    if (old.count > 0 || actual.count > 0) {
        add_change(diff, old, actual, shift);
        text_add(text, has_moved ? "; the notes that follow " : "");
    } else {
        text_add(text, "the notes from here on ");
    }
    if (has_moved) {
        add_shift(diff, next);
    }
    const SnapshotChord *nearest = actual.count > 0 || next ? actual.chords : actual.chords - 1;
    comparison_report(diff->comparison, old.count > 0 && actual.count > 0
                                            ? changed_member(old.chords, nearest)
                                            : &nearest->notes->place);
    for (size_t i = 0; i < old.count + actual.count; i++) {
        mark_explained(diff, i < old.count ? &old.chords[i] : &actual.chords[i - old.count]);
    }
}

/* The index of the first member whose attribute differs, or else the number of members. */
static size_t find_attribute_change(const ChordPair *pair, NoteAttribute attribute) {
    size_t i = 0;
    while (i < pair->old->note_count && pair->old->notes[i].attributes.values[attribute] ==
                                            pair->actual->notes[i].attributes.values[attribute]) {
        i++;
    }
    return i;
}

static bool has_attribute_change(const ChordPair *pair, NoteAttribute attribute) {
    return find_attribute_change(pair, attribute) < pair->old->note_count;
}

/* One finding covers all consecutive pairs from `first` on that differ in the attribute. */
static void report_attribute(NoteComparison *diff, size_t first, NoteAttribute attribute) {
    Text *text = &diff->comparison->line;
    const ChordPair *pairs = diff->pairs.items;
    size_t end = first + 1, member = find_attribute_change(&pairs[first], attribute);
    while (end < diff->pairs.count && has_attribute_change(&pairs[end], attribute)) {
        end++;
    }
    diff->reported_pairs[attribute] = end;
    const SnapshotNote *note = &pairs[first].actual->notes[member];
    int64_t was = pairs[first].old->notes[member].attributes.values[attribute];
    int64_t now = note->attributes.values[attribute];
    text_printf(text, "voice %s, ", diff->actual->voice);
    if (end == first + 1) {
        words_add_place(text, &diff->comparison->timeline, pairs[first].actual->start);
        text_printf(text, ": %s, ", note->name);
    } else {
        words_add_bars(text, bar_of(diff, pairs[first].actual->start),
                       bar_of(diff, pairs[end - 1].actual->start));
        text_add(text, ": same notes, ");
    }
    text_printf(text, "%s was %s, now %s", ATTRIBUTE_NAMES[attribute], words_attribute(was).digits,
                words_attribute(now).digits);
    double db = was && now ? portable_db_from_level(fabs((double)now / (double)was)) : 0;
    if (attribute == ATTRIBUTE_VOLUME && fabs(db) >= 0.05) {
        text_printf(text, " (%s dB %s)", decimal_fixed(fabs(db), 1).digits,
                    db > 0 ? "louder" : "quieter");
    }
    comparison_report(diff->comparison, &note->place);
}

static void compare_pair(NoteComparison *diff, size_t index) {
    const ChordPair *pair = &diff->pairs.items[index];
    bool sounds_different = !fraction_is_same(pair->old->start, pair->actual->start);
    for (NoteAttribute attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
        if (has_attribute_change(pair, attribute)) {
            /* A voice is fingerprinted before the effects, so sends do not change it. */
            sounds_different |= attribute != ATTRIBUTE_REVERB && attribute != ATTRIBUTE_ECHO;
            if (index >= diff->reported_pairs[attribute]) {
                report_attribute(diff, index, attribute);
            }
        }
    }
    if (sounds_different) {
        mark_explained(diff, pair->old);
        mark_explained(diff, pair->actual);
    }
}

static Passage passage_between(const SnapshotChord *first, const SnapshotChord *end) {
    return (Passage){first, (size_t)(end - first)};
}

void compare_notes(Comparison *comparison, const SnapshotPart *old, const SnapshotPart *actual,
                   BarSpans *explained) {
    NoteComparison diff = {.comparison = comparison, .actual = actual, .explained = explained};
    find_pairs(&diff, old);
    ChordPair at = {old->chords.items, actual->chords.items};
    Fraction shift = FRACTION_ZERO;
    for (size_t i = 0; i < diff.pairs.count; i++) {
        const ChordPair *pair = &diff.pairs.items[i];
        report_edit(&diff, passage_between(at.old, pair->old),
                    passage_between(at.actual, pair->actual), shift, pair);
        compare_pair(&diff, i);
        at = (ChordPair){pair->old + 1, pair->actual + 1};
        shift = shift_of(pair);
    }
    report_edit(&diff, passage_between(at.old, old->chords.items + old->chords.count),
                passage_between(at.actual, actual->chords.items + actual->chords.count), shift,
                NULL);
}
