/* Notes into chords, and chords into lines. */
#include <math.h>
#include <stdlib.h>

#include "base/log.h"
#include "midi/import/model.h"

enum {
    LONGEST_LEGATO_WHOLES = 2
};

/* A line within one passage: a stretch of the part that no note is held into or out of. */
typedef struct PassageLine {
    SubTick end, free_from;
    int key;                    /* the top of its latest chord */
    double key_sum, length_sum; /* for its mean pitch */
    size_t number;              /* in order of entry */
} PassageLine;

typedef struct VoiceSeparator {
    const Piece *piece;
    ImportPart *part;
    PassageLine candidates[PIECE_MAX_LINES];
    size_t candidate_count;
    VoiceLine passage;
    VECTOR(size_t) choices; /* the line of each chord in the passage */
} VoiceSeparator;

static int order(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

/* Notes that compare equal are written alike. */
static int compare_notes(const void *left, const void *right) {
    const PlayedNote *a = left, *b = right;
    const int orders[] = {order(a->start, b->start),
                          order(a->end, b->end),
                          order(a->program, b->program),
                          order(a->bank, b->bank),
                          order(a->key, b->key),
                          order(b->velocity, a->velocity),
                          order(a->played_start, b->played_start),
                          order(a->played_end, b->played_end),
                          order(a->fifths, b->fifths),
                          order(a->raw_key, b->raw_key)};
    for (size_t i = 0; i < ARRAY_COUNT(orders); i++) {
        if (orders[i]) {
            return orders[i];
        }
    }
    return order(a->cents, b->cents);
}

/* A chord has one velocity, which under a font must be that of all its notes. */
static int compare_exactly(const void *left, const void *right) {
    const PlayedNote *a = left, *b = right;
    return a->start == b->start && a->end == b->end && a->velocity != b->velocity
               ? order(b->velocity, a->velocity)
               : compare_notes(a, b);
}

static int top_key(const ImportChord *chord) {
    return chord->notes[chord->note_count - 1].key;
}

static int compare_chords(const void *left, const void *right) {
    const ImportChord *a = left, *b = right;
    if (a->start != b->start) {
        return order(a->start, b->start);
    }
    return top_key(a) != top_key(b) ? order(top_key(b), top_key(a)) : order(a->notes - b->notes, 0);
}

static int compare_candidates(const void *left, const void *right) {
    const PassageLine *a = left, *b = right;
    double higher = b->key_sum / b->length_sum - a->key_sum / a->length_sum;
    return higher != 0 ? (higher > 0 ? 1 : -1) : order((int64_t)a->number, (int64_t)b->number);
}

/* If the length of a hit changes nothing, each is first given none. Two of one drum are one. */
static void sort_notes(const Piece *piece, ImportPart *part) {
    PlayedNote *notes = part->notes.items;
    bool is_held = part_is_held(piece, part);
    for (size_t i = 0; !is_held && i < part->notes.count; i++) {
        notes[i].end = notes[i].start + 1;
    }
    qsort(notes, part->notes.count, sizeof *notes,
          piece->request->soundfont ? compare_exactly : compare_notes);
    if (!is_held) {
        size_t kept = 1;
        for (size_t i = 1; i < part->notes.count; i++) {
            if (notes[i].start != notes[kept - 1].start || notes[i].key != notes[kept - 1].key) {
                notes[kept++] = notes[i];
            }
        }
        part->notes.count = kept;
    }
}

/* A pitch that is doubled starts another chord, since a chord holds each pitch once. */
static VoiceLine gather_chords(const Piece *piece, const ImportPart *part) {
    VoiceLine chords = {0};
    for (size_t i = 0; i < part->notes.count; i++) {
        PlayedNote *note = &part->notes.items[i];
        if (i > 0 && note[-1].start == note->start && note[-1].end == note->end &&
            note[-1].program == note->program && note[-1].bank == note->bank &&
            (note[-1].velocity == note->velocity || !piece->request->soundfont) &&
            note[-1].key != note->key &&
            100 * (note->key - note[-1].key) != note[-1].cents - note->cents) {
            VECTOR_LAST(&chords).note_count++;
        } else {
            VECTOR_PUSH(piece->arena, &chords,
                        (ImportChord){note->start, note->end, note, 1, .gate = GATE_FULL});
        }
    }
    if (chords.count) {
        qsort(chords.items, chords.count, sizeof(ImportChord), compare_chords);
    }
    return chords;
}

static bool is_bent_between(const ControllerCurve *steps, SubTick start, SubTick end) {
    const ControllerPoint *first = MARK_AT(steps, start);
    for (const ControllerPoint *step = first; step <= &VECTOR_LAST(steps) && step->at < end;
         step++) {
        if (fabs(step->value - first->value) > PIECE_WORST_BEND_ERROR) {
            return true;
        }
    }
    return false;
}

/* A player lets one key go just after striking the next. That is still one line, unless the overlap
 * is bent, which a gate cannot carry. */
static SubTick free_from(const VoiceSeparator *separator, const ImportChord *chord) {
    const Piece *piece = separator->piece;
    if (separator->part->kind >= PART_EXCLUSIVE) {
        return chord->start + 1; /* the next of its class ends it */
    }
    SubTick length = chord->end - chord->start;
    SubTick from = chord->end - subtick_min(length / 3, piece->whole / 16);
    bool may_be_legato =
        !piece->request->quantize && !quantize_is_exact(chord->end, piece->whole) &&
        length <= LONGEST_LEGATO_WHOLES * piece->whole &&
        piece_is_steady(piece, chord->start, chord->end + piece->tolerance) &&
        !is_bent_between(&separator->part->controls->semitones, from, chord->notes->played_end);
    return may_be_legato ? from : chord->end;
}

/* The free line that is nearest in pitch, counting a rest as a fifth; or else a new one. */
static size_t choose_candidate(const VoiceSeparator *separator, const ImportChord *chord) {
    size_t best = separator->candidate_count;
    int least = INT32_MAX;
    for (size_t i = 0; i < separator->candidate_count; i++) {
        const PassageLine *candidate = &separator->candidates[i];
        int cost = abs(candidate->key - top_key(chord)) + (candidate->end < chord->start ? 7 : 0);
        if (candidate->free_from <= chord->start && cost < least) {
            least = cost;
            best = i;
        }
    }
    return best;
}

static bool add_chord(VoiceSeparator *separator, const ImportChord *chord) {
    size_t choice = choose_candidate(separator, chord);
    if (choice == PIECE_MAX_LINES) {
        return false;
    }
    PassageLine *candidate = &separator->candidates[choice];
    if (choice == separator->candidate_count) {
        *candidate = (PassageLine){.number = separator->candidate_count++};
    }
    double length = (double)(chord->end - chord->start);
    candidate->end = chord->end;
    candidate->free_from = free_from(separator, chord);
    candidate->key = top_key(chord);
    candidate->key_sum += candidate->key * length;
    candidate->length_sum += length;
    VECTOR_PUSH(separator->piece->arena, &separator->passage, *chord);
    VECTOR_PUSH(separator->piece->arena, &separator->choices, choice);
    return true;
}

/* The highest line of the passage becomes the first of the part, so that the tune stays there. */
static void end_passage(VoiceSeparator *separator) {
    Arena *arena = separator->piece->arena;
    ImportPart *part = separator->part;
    size_t line_of_candidate[PIECE_MAX_LINES];
    qsort(separator->candidates, separator->candidate_count, sizeof(PassageLine),
          compare_candidates);
    for (size_t i = 0; i < separator->candidate_count; i++) {
        line_of_candidate[separator->candidates[i].number] = i;
        if (i == part->lines.count) {
            VECTOR_PUSH(arena, &part->lines, (VoiceLine){0});
        }
    }
    for (size_t i = 0; i < separator->passage.count; i++) {
        VoiceLine *line = &part->lines.items[line_of_candidate[separator->choices.items[i]]];
        VECTOR_PUSH(arena, line, separator->passage.items[i]);
    }
    separator->candidate_count = separator->passage.count = separator->choices.count = 0;
}

static bool separate_part(VoiceSeparator *separator) {
    sort_notes(separator->piece, separator->part);
    VoiceLine chords = gather_chords(separator->piece, separator->part);
    SubTick sounding_until = 0;
    for (size_t i = 0; i < chords.count; i++) {
        if (chords.items[i].start >= sounding_until) {
            end_passage(separator);
        }
        if (!add_chord(separator, &chords.items[i])) {
            return false;
        }
        sounding_until = subtick_max(sounding_until, free_from(separator, &chords.items[i]));
    }
    end_passage(separator);
    return true;
}

bool piece_separate_voices(Piece *piece) {
    VoiceSeparator *separator = ARENA_NEW(piece->arena, VoiceSeparator);
    separator->piece = piece;
    size_t line_count = 0;
    for (size_t i = 0; i < piece->parts.count; i++) {
        separator->part = &piece->parts.items[i];
        bool fits = separate_part(separator);
        line_count += separator->part->lines.count;
        if (!fits || line_count > PIECE_MAX_LINES) {
            log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                     "the MIDI file needs more than the limit of 1,024 voices");
            return false;
        }
    }
    return true;
}
