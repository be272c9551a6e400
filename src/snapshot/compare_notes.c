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
    const Chord *chords;
    size_t count;
} Passage;

/* A chord that is still there, though it may have moved or have other traits. */
typedef struct Pair {
    const Chord *old, *actual;
} Pair;

typedef struct Walk {
    Comparison *comparison;
    const Part *actual;
    BarSpans *explained;
    VECTOR(Pair) pairs;
    size_t reported_pairs[TRAIT_COUNT]; /* those before this index are dealt with */
} Walk;

static uint64_t key_of_length(uint64_t key, Fraction length) {
    return random_at(random_at(key, (uint64_t)length.numerator), (uint64_t)length.denominator);
}

static uint64_t key_of_names(const Chord *chord) {
    uint64_t key = 1;
    for (size_t i = 0; i < chord->note_count; i++) {
        key = random_at(key, XXH3_64bits(chord->notes[i].name, strlen(chord->notes[i].name)));
    }
    return key;
}

/* Rests count as items, so that a note replaced by one does not seem to move all its likes.
 * `*chords` receives each item's chord, or NULL for a rest. */
static Keys list_items(Arena *arena, const Part *part, const Chord ***chords) {
    uint64_t *keys = ARENA_ARRAY(arena, uint64_t, 2 * part->chords.count);
    *chords = ARENA_ARRAY(arena, const Chord *, 2 * part->chords.count);
    size_t count = 0;
    for (size_t i = 0; i < part->chords.count; i++) {
        const Chord *chord = &part->chords.items[i];
        Fraction gap = i > 0 ? fraction_subtract(chord->start, chord_end(chord - 1)) : chord->start;
        if (gap.numerator != 0) {
            keys[count++] = key_of_length(0, gap);
        }
        (*chords)[count] = chord;
        keys[count++] = key_of_length(key_of_names(chord), chord->length);
    }
    return (Keys){keys, count};
}

static void find_pairs(Walk *walk, const Part *old) {
    Arena *arena = walk->comparison->arena;
    const Chord **old_chords, **fresh_chords;
    Keys old_keys = list_items(arena, old, &old_chords);
    const size_t *partners =
        align_keys(arena, old_keys, list_items(arena, walk->actual, &fresh_chords));
    for (size_t i = 0; i < old_keys.count; i++) {
        Pair pair = {old_chords[i], partners[i] == NO_PARTNER ? NULL : fresh_chords[partners[i]]};
        if (pair.old && pair.actual && pair.old->note_count == pair.actual->note_count) {
            VECTOR_PUSH(arena, &walk->pairs, pair);
        }
    }
}

static int64_t bar_of(const Walk *walk, Fraction position) {
    return timeline_bar_place(&walk->comparison->timeline, position).bar;
}

/* Marks the bars in which this chord can be heard. */
static void explain(Walk *walk, const Chord *chord) {
    BarSpans *spans = walk->explained;
    BarPlace start = timeline_bar_place(&walk->comparison->timeline, chord->start);
    /* Band-limiting looks a few frames ahead, which in a slur can be across the bar line. */
    BarSpan span = {start.bar - (start.beat == 1 && chord->notes->is_slurred_to),
                    bar_of(walk, chord_end(chord)) + walk->actual->ring_bars};
    while (spans->count > 0 && span.first <= VECTOR_LAST(spans).last + 1) {
        BarSpan last = spans->items[--spans->count];
        span.first = last.first < span.first ? last.first : span.first;
        span.last = last.last > span.last ? last.last : span.last;
    }
    VECTOR_PUSH(walk->comparison->arena, spans, span);
}

static void add_chord(Text *text, const Chord *chord) {
    text_add(text, chord->note_count > 1 ? "[" : "");
    for (size_t i = 0; i < chord->note_count && i <= SHOWN_MEMBERS; i++) {
        text_printf(text, "%s%s", i > 0 ? " " : "",
                    i < SHOWN_MEMBERS ? chord->notes[i].name : "...");
    }
    text_add(text, chord->note_count > 1 ? "]" : "");
}

static void add_passage(const Walk *walk, Passage passage, bool has_lengths) {
    Text *text = &walk->comparison->line;
    Fraction length = {0, 0};
    for (size_t i = 0; i < passage.count && i < SHOWN_CHORDS; i++) {
        const Chord *chord = &passage.chords[i];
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
                    bar_of(walk, passage.chords[passage.count - 1].start));
    }
}

static bool have_one_rhythm(Passage old, Passage actual, Fraction shift) {
    bool is_same = old.count == actual.count;
    for (size_t i = 0; is_same && i < old.count; i++) {
        is_same = fractions_match(old.chords[i].length, actual.chords[i].length) &&
                  fractions_match(fraction_add(old.chords[i].start, shift), actual.chords[i].start);
    }
    return is_same;
}

/* In semitones, for passages of one rhythm; 0 unless every note has moved alike. */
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

static void add_change(const Walk *walk, Passage old, Passage actual, Fraction shift) {
    Text *text = &walk->comparison->line;
    if (old.count == 0 || actual.count == 0) {
        text_add(text, old.count ? "removed" : "inserted");
        add_passage(walk, old.count ? old : actual, true);
        return;
    }
    bool is_in_rhythm = have_one_rhythm(old, actual, shift);
    text_add(text, "was");
    add_passage(walk, old, !is_in_rhythm);
    text_add(text, ", now");
    add_passage(walk, actual, !is_in_rhythm);
    double semitones = is_in_rhythm && old.count > 2 ? transposition(old, actual) : 0;
    if (semitones != 0) {
        text_add(text, ", which is ");
        add_amount(text, semitones, "semitone", semitones > 0 ? "higher" : "lower");
    }
}

static Fraction shift_of(const Pair *pair) {
    return fraction_subtract(pair->actual->start, pair->old->start);
}

static void add_shift(const Walk *walk, const Pair *pair) {
    Text *text = &walk->comparison->line;
    double beats =
        (fraction_to_double(pair->actual->start) - fraction_to_double(pair->old->start)) *
        timeline_metre_mark(&walk->comparison->timeline, pair->actual->start)->beat_unit;
    if (fractions_match(pair->old->start, pair->actual->start)) {
        text_add(text, "are back in place");
    } else {
        text_add(text, "come ");
        add_amount(text, beats, "beat", beats > 0 ? "later" : "earlier");
    }
}

/* The first member of the fresh chord that the old one lacks, or else its first. */
static const SourcePlace *changed_member(const Chord *old, const Chord *actual) {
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
static void report_edit(Walk *walk, Passage old, Passage actual, Fraction shift, const Pair *next) {
    Text *text = &walk->comparison->line;
    bool has_moved = next && !fractions_match(shift_of(next), shift);
    if (old.count == 0 && actual.count == 0 && !has_moved) {
        return;
    }
    /* Where the voice first departs from what it played, counted in the present score. */
    bool has_old = old.count > 0 || has_moved, has_fresh = actual.count > 0 || has_moved;
    Fraction start = has_old ? fraction_add(old.chords->start, shift) : actual.chords->start;
    if (!fraction_is_valid(start) || start.numerator < 0) {
        start = FRACTION_ZERO;
    }
    if (has_fresh && fraction_compare(actual.chords->start, start) < 0) {
        start = actual.chords->start;
    }
    text_printf(text, "voice %s, ", walk->actual->voice);
    words_add_place(text, &walk->comparison->timeline, start);
    text_add(text, ": ");
    if (old.count > 0 || actual.count > 0) {
        add_change(walk, old, actual, shift);
        text_add(text, has_moved ? "; the notes that follow " : "");
    } else {
        text_add(text, "the notes from here on ");
    }
    if (has_moved) {
        add_shift(walk, next);
    }
    const Chord *nearest = actual.count > 0 || next ? actual.chords : actual.chords - 1;
    comparison_report(walk->comparison, old.count > 0 && actual.count > 0
                                            ? changed_member(old.chords, nearest)
                                            : &nearest->notes->place);
    for (size_t i = 0; i < old.count + actual.count; i++) {
        explain(walk, i < old.count ? &old.chords[i] : &actual.chords[i - old.count]);
    }
}

/* The index of the first member in which a trait differs, or else the number of members. */
static size_t find_trait_change(const Pair *pair, Trait trait) {
    size_t i = 0;
    while (i < pair->old->note_count && pair->old->notes[i].traits.values[trait] ==
                                            pair->actual->notes[i].traits.values[trait]) {
        i++;
    }
    return i;
}

static bool has_trait_change(const Pair *pair, Trait trait) {
    return find_trait_change(pair, trait) < pair->old->note_count;
}

/* One finding covers the whole run of pairs from `first` on that differ in the trait. */
static void report_trait(Walk *walk, size_t first, Trait trait) {
    Text *text = &walk->comparison->line;
    const Pair *pairs = walk->pairs.items;
    size_t end = first + 1, member = find_trait_change(&pairs[first], trait);
    while (end < walk->pairs.count && has_trait_change(&pairs[end], trait)) {
        end++;
    }
    walk->reported_pairs[trait] = end;
    const ChordNote *note = &pairs[first].actual->notes[member];
    int64_t was = pairs[first].old->notes[member].traits.values[trait];
    int64_t now = note->traits.values[trait];
    text_printf(text, "voice %s, ", walk->actual->voice);
    if (end == first + 1) {
        words_add_place(text, &walk->comparison->timeline, pairs[first].actual->start);
        text_printf(text, ": %s, ", note->name);
    } else {
        words_add_bars(text, bar_of(walk, pairs[first].actual->start),
                       bar_of(walk, pairs[end - 1].actual->start));
        text_add(text, ": same notes, ");
    }
    text_printf(text, "%s was %s, now %s", TRAIT_NAMES[trait], words_trait(was).digits,
                words_trait(now).digits);
    double db = was && now ? portable_db_from_level(fabs((double)now / (double)was)) : 0;
    if (trait == TRAIT_VOLUME && fabs(db) >= 0.05) {
        text_printf(text, " (%s dB %s)", decimal_fixed(fabs(db), 1).digits,
                    db > 0 ? "louder" : "quieter");
    }
    comparison_report(walk->comparison, &note->place);
}

static void compare_pair(Walk *walk, size_t index) {
    const Pair *pair = &walk->pairs.items[index];
    bool sounds_different = !fractions_match(pair->old->start, pair->actual->start);
    for (Trait trait = 0; trait < TRAIT_COUNT; trait++) {
        if (has_trait_change(pair, trait)) {
            /* A track is measured before the effects. */
            sounds_different |= trait != TRAIT_REVERB && trait != TRAIT_ECHO;
            if (index >= walk->reported_pairs[trait]) {
                report_trait(walk, index, trait);
            }
        }
    }
    if (sounds_different) {
        explain(walk, pair->old);
        explain(walk, pair->actual);
    }
}

static Passage passage_between(const Chord *first, const Chord *end) {
    return (Passage){first, (size_t)(end - first)};
}

void compare_notes(Comparison *comparison, const Part *old, const Part *actual,
                   BarSpans *explained) {
    Walk walk = {.comparison = comparison, .actual = actual, .explained = explained};
    find_pairs(&walk, old);
    Pair at = {old->chords.items, actual->chords.items};
    Fraction shift = FRACTION_ZERO;
    for (size_t i = 0; i < walk.pairs.count; i++) {
        const Pair *pair = &walk.pairs.items[i];
        report_edit(&walk, passage_between(at.old, pair->old),
                    passage_between(at.actual, pair->actual), shift, pair);
        compare_pair(&walk, i);
        at = (Pair){pair->old + 1, pair->actual + 1};
        shift = shift_of(pair);
    }
    report_edit(&walk, passage_between(at.old, old->chords.items + old->chords.count),
                passage_between(at.actual, actual->chords.items + actual->chords.count), shift,
                NULL);
}
