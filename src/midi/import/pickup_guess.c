/* LilyPond and abc2midi do not record a pickup. Each sixteenth is scored as a downbeat, and dynamic
 * programming finds the bar lines with the highest total. */
#include <math.h>

#include "midi/import/model.h"

enum {
    CELLS_PER_WHOLE = 16,
    MAX_CELLS = 65536,
    MAX_BAR_CELLS = 32,
    OPENING_BARS = 8,
    PHRASE_BARS = 8
};

/* How much more weight the downbeats must gain, in all, for each irregular bar. */
static const double PICKUP_COST = 0.5, SHORT_BAR_COST = 3;
/* And how much each of the opening downbeats must, on average. */
static const double OPENING_MARGIN = 0.3;
static const double KEY_CHANGE_WEIGHT = 3, STRESS_VELOCITIES = 32;

/* What happens in one sixteenth. */
typedef struct Sixteenth {
    size_t longest;         /* of the notes that start on it, in cells */
    int depth;              /* of the lowest of them, below the highest key; or 0 */
    int stress;             /* how much harder they are struck than the note before */
    unsigned pitch_classes; /* one bit each */
    bool is_held_into;
    double weight; /* as a downbeat */
} Sixteenth;

/* A tune on its own has no bass. */
static void mark_cells(Sixteenth *cells, const PlayedNote *note, bool has_bass, SubTick cell,
                       size_t bar_cells) {
    size_t first = (size_t)(note->start / cell), end = (size_t)((note->end + cell - 1) / cell);
    end = end - first > bar_cells ? first + bar_cells : end;
    cells[first].pitch_classes |= 1U << note->key % 12;
    if (note->start % cell == 0) {
        cells[first].longest =
            end - first > cells[first].longest ? end - first : cells[first].longest;
        cells[first].depth =
            has_bass ? (int)subtick_max(cells[first].depth, SMF_KEYS - note->key) : 0;
    }
    for (size_t i = first + 1; i < end; i++) {
        cells[i].is_held_into = true;
    }
}

/* A downbeat tends to bring a long note, a stress, a bass note and a new harmony, and not to be
 * tied into. */
static double downbeat_weight(const Sixteenth *cells, size_t at, size_t bar_cells) {
    size_t bass_cells = 0;
    while (bass_cells + 1 < bar_cells && cells[at + bass_cells + 1].depth < cells[at].depth) {
        bass_cells++;
    }
    unsigned before = 0, after = 0;
    for (size_t i = 0; i < bar_cells; i++) {
        before |= i < at ? cells[at - 1 - i].pitch_classes : 0;
        after |= cells[at + i].pitch_classes;
    }
    return (double)(cells[at].longest + bass_cells) / (double)bar_cells +
           __builtin_popcount(before ^ after) / 12.0 + cells[at].stress / STRESS_VELOCITIES -
           (cells[at].is_held_into ? 0.5 : 0);
}

static const Sixteenth *weigh_cells(const Piece *piece, size_t count, size_t bar_cells) {
    SubTick cell = piece->whole / CELLS_PER_WHOLE;
    Sixteenth *cells = ARENA_ARRAY(piece->arena, Sixteenth, count + bar_cells);
    for (const ImportPart *part = piece->parts.items;
         part < piece->parts.items + piece->parts.count; part++) {
        bool has_bass = piece->parts.count > 1 || part->lines.count > 1;
        for (size_t i = 0; part->kind == PART_PITCHED && i < part->notes.count; i++) {
            const PlayedNote *note = &part->notes.items[i];
            mark_cells(cells, note, has_bass, cell, bar_cells);
            if (i > 0 && note->start % cell == 0 && note[-1].start < note->start) {
                cells[note->start / cell].stress = note->velocity - note[-1].velocity;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        cells[i].weight = downbeat_weight(cells, i, bar_cells);
    }
    for (size_t i = 1; i < MARKS_BEFORE(&piece->keys, piece->end); i++) {
        cells[piece->keys.items[i].at / cell].weight += KEY_CHANGE_WEIGHT;
    }
    return cells;
}

/* The best barring of the rest of the piece, from one bar line. */
typedef struct BarChoice {
    double gain;   /* the most weight to be had up to the end */
    bool is_short; /* whether this bar is, to get that */
} BarChoice;

typedef struct Barring {
    const Sixteenth *cells;
    size_t count, bar_cells;
    BarChoice *choices; /* for each cell, one for each bar of a phrase */
} Barring;

static BarChoice *choice_at(const Barring *barring, size_t cell, size_t bar) {
    return &barring->choices[cell * PHRASE_BARS + bar % PHRASE_BARS];
}

/* A phrase that leads back to the pickup ends with a bar that lacks the pickup's length. */
static double weigh_pickup(const Barring *barring, size_t pickup) {
    size_t full = barring->bar_cells;
    for (size_t i = barring->count; i-- > 0;) {
        double weight = barring->cells[i].weight;
        for (size_t bar = 0; bar < PHRASE_BARS; bar++) {
            *choice_at(barring, i, bar) =
                (BarChoice){weight + choice_at(barring, i + full, bar + 1)->gain, false};
        }
        double gain = weight * (double)(full - pickup) / (double)full - SHORT_BAR_COST +
                      choice_at(barring, i + full - pickup, 0)->gain;
        if (pickup > 0 && !barring->cells[i + full - pickup].is_held_into &&
            gain > choice_at(barring, i, PHRASE_BARS - 1)->gain) {
            *choice_at(barring, i, PHRASE_BARS - 1) = (BarChoice){gain, true};
        }
    }
    return choice_at(barring, pickup, 0)->gain - (pickup > 0 ? PICKUP_COST : 0);
}

/* Whether the opening bars, too, are clearly better for the pickup. */
static bool opens_with_pickup(const Barring *barring, size_t pickup) {
    double gain = 0;
    for (size_t bar = 0, at = 0; bar < OPENING_BARS && at + pickup < barring->count;
         bar++, at += barring->bar_cells) {
        gain += barring->cells[at + pickup].weight - barring->cells[at].weight - OPENING_MARGIN;
    }
    return gain > 0;
}

void piece_guess_pickup(Piece *piece) {
    ImportMetre metre = piece->metres.items[0];
    SubTick cell = piece->whole / CELLS_PER_WHOLE, length = metre_length(piece, &metre);
    Barring barring = {.count = (size_t)(piece->end / cell) + 1,
                       .bar_cells = (size_t)(length / cell)};
    if (length % cell || barring.bar_cells > MAX_BAR_CELLS || barring.count > MAX_CELLS) {
        return;
    }
    barring.cells = weigh_cells(piece, barring.count, barring.bar_cells);
    barring.choices =
        ARENA_ARRAY(piece->arena, BarChoice, (barring.count + barring.bar_cells) * PHRASE_BARS);
    /* Music that starts with a rest has its pickup written out. */
    size_t best = 0;
    double most = -INFINITY;
    for (size_t pickup = 0; barring.cells[0].longest && pickup < barring.bar_cells; pickup++) {
        double gain = weigh_pickup(&barring, pickup);
        if (gain > most && (pickup == 0 || opens_with_pickup(&barring, pickup))) {
            most = gain;
            best = pickup;
        }
    }
    if (best == 0) {
        return;
    }
    weigh_pickup(&barring, best);
    for (size_t at = best, bar = 0; at < barring.count; bar++) {
        metre.at = (SubTick)at * cell;
        VECTOR_PUSH(piece->arena, &piece->metres, metre);
        at += barring.bar_cells - (choice_at(&barring, at, bar)->is_short ? best : 0);
    }
}
