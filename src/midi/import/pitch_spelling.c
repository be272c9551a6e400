/* Pitches are spelt on the line of fifths, where a key of `sharps` runs from sharps - 1 to
 * sharps + 5, and twelve steps lead to the same key under another name. */
#include <stdlib.h>

#include "midi/import/model.h"

enum {
    NEIGHBOURS = 8,       /* on each side, that a note's spelling looks at */
    LEADING_NOTE = 8,     /* of the minor key, from `sharps` */
    FLATTEST_SINGLE = -8, /* fb */
    SHARPEST_SINGLE = 12  /* b# */
};

/* The one spelling of a key from `lowest` to `lowest` + 11. */
static int fifths_from(int key, int lowest) {
    return lowest + ((key * 7 - lowest) % 12 + 12) % 12;
}

static bool is_in_key(int key, int sharps) {
    return fifths_from(key, sharps - 1) <= sharps + 5;
}

int key_spell(const ImportKey *signature, int key) {
    return fifths_from(key, signature->sharps - (signature->is_minor ? 2 : 3));
}

/* Tracks may disagree, as those of transposing instruments do. The commonest signature wins. */
static ImportKey vote(const ImportKey *keys, size_t count) {
    size_t votes[15][2] = {{0}}, most = 0;
    ImportKey winner = keys[0];
    for (size_t i = 0; i < count; i++) {
        size_t tally = ++votes[keys[i].sharps + 7][keys[i].is_minor];
        if (tally > most) {
            most = tally;
            winner = keys[i];
        }
    }
    return winner;
}

static void keep_winners(Piece *piece) {
    ImportKey *keys = piece->keys.items;
    size_t kept = 0;
    for (size_t first = 0, end; first < piece->keys.count; first = end) {
        end = MARKS_BEFORE(&piece->keys, keys[first].at + 1);
        keys[kept++] = vote(keys + first, end - first);
    }
    piece->keys.count = kept;
}

static size_t count_outside(const size_t counts[12], int sharps) {
    size_t outside = 0;
    for (int key = 0; key < 12; key++) {
        outside += is_in_key(key, sharps) ? 0 : counts[key];
    }
    return outside;
}

/* The signature that leaves the fewest accidentals, if it is clearly better than none. */
static ImportKey guess_key(const Piece *piece) {
    size_t counts[12] = {0};
    for (const ImportPart *part = piece->parts.items;
         part < piece->parts.items + piece->parts.count; part++) {
        for (size_t i = 0; part->kind == PART_PITCHED && i < part->notes.count; i++) {
            counts[part->notes.items[i].key % 12]++;
        }
    }
    size_t fewest = count_outside(counts, 0) * 3 / 4;
    int best = 0;
    for (int i = 1; i < 12; i++) {
        int sharps = i % 2 ? (i + 1) / 2 : -i / 2;
        if (count_outside(counts, sharps) < fewest) {
            fewest = count_outside(counts, sharps);
            best = sharps;
        }
    }
    /* The two tonic chords differ in one note, and the minor has its leading note besides. */
    int tonic = (best + 12) * 7;
    size_t major = counts[tonic % 12] + counts[(tonic + 7) % 12];
    size_t minor = counts[(tonic + 9) % 12] + counts[(tonic + 4) % 12] + counts[(tonic + 8) % 12];
    return (ImportKey){0, best, minor > major + major / 8};
}

static void settle_keys(Piece *piece) {
    keep_winners(piece);
    const ImportKey *first = piece->keys.items;
    /* Sequencers write c major when they were told nothing. */
    if (piece->keys.count == 0 || (piece->keys.count == 1 && !first->sharps && !first->is_minor)) {
        ImportKey guess = guess_key(piece);
        if (guess.sharps != 0 || piece->keys.count == 0) {
            piece->keys.count = 0;
            VECTOR_PUSH(piece->arena, &piece->keys, guess);
        }
    }
    piece->keys.items[0].at = 0;
}

/* A note outside the key takes the name nearer to the notes around it. One that moves on by a
 * semitone leans to the name that makes this a step to another letter. */
static int chromatic_fifths(const ImportPart *part, size_t index, const ImportKey *signature) {
    const PlayedNote *notes = part->notes.items, *note = &notes[index];
    int sharp = fifths_from(note->key, signature->sharps + 6), flat = sharp - 12;
    if (signature->is_minor && sharp == signature->sharps + LEADING_NOTE) {
        return sharp;
    }
    double sum = NEIGHBOURS * (signature->sharps + (signature->is_minor ? 3.0 : 2.4));
    double weight = NEIGHBOURS, lean = key_spell(signature, note->key) == sharp ? 0.75 : -0.75;
    size_t first = index > NEIGHBOURS ? index - NEIGHBOURS : 0;
    for (size_t i = first; i <= index + NEIGHBOURS && i < part->notes.count; i++) {
        if (notes[i].key % 12 != note->key % 12) {
            double closeness = notes[i].start == note->start ? 4 : 1;
            sum += closeness * (i < index ? notes[i].fifths : key_spell(signature, notes[i].key));
            weight += closeness;
        }
        if (notes[i].start == note->end && abs(notes[i].key - note->key) == 1) {
            lean += notes[i].key > note->key ? 2.5 : -1.5;
        }
    }
    lean += (flat < FLATTEST_SINGLE ? 2 : 0) - (sharp > SHARPEST_SINGLE ? 2 : 0);
    return sum / weight + lean >= flat + 6 ? sharp : flat;
}

void piece_spell_pitches(Piece *piece) {
    settle_keys(piece);
    for (ImportPart *part = piece->parts.items; part < piece->parts.items + piece->parts.count;
         part++) {
        for (size_t i = 0; i < part->notes.count; i++) {
            PlayedNote *note = &part->notes.items[i];
            const ImportKey *signature = MARK_AT(&piece->keys, note->start);
            note->fifths = (int8_t)(is_in_key(note->key, signature->sharps)
                                        ? key_spell(signature, note->key)
                                        : chromatic_fifths(part, i, signature));
        }
    }
}
