/* Bar lines. They follow the file's time signatures, except that LilyPond and abc2midi leave a
 * pickup out of those, so there it is worked out from where the music's weight falls. */
#include <math.h>

#include "base/log.h"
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
typedef struct Cell {
    size_t longest;         /* of the notes that start on it, in cells */
    int depth;              /* of the lowest of them, below the highest key; or 0 */
    int stress;             /* how much harder they are struck than the note before */
    unsigned pitch_classes; /* one bit each */
    bool is_held_into;
    double weight; /* as a downbeat */
} Cell;

static Pulse metre_length(const Piece *piece, const Metre *metre) {
    return piece->whole / metre->beat_unit * metre->beats;
}

/* A tune on its own has no bass. */
static void mark_cells(Cell *cells, const PlayedNote *note, bool has_bass, Pulse cell,
                       size_t bar_cells) {
    size_t first = (size_t)(note->start / cell), end = (size_t)((note->end + cell - 1) / cell);
    end = end - first > bar_cells ? first + bar_cells : end;
    cells[first].pitch_classes |= 1U << note->key % 12;
    if (note->start % cell == 0) {
        cells[first].longest =
            end - first > cells[first].longest ? end - first : cells[first].longest;
        cells[first].depth =
            has_bass ? (int)pulse_max(cells[first].depth, SMF_KEYS - note->key) : 0;
    }
    for (size_t i = first + 1; i < end; i++) {
        cells[i].is_held_into = true;
    }
}

/* A downbeat tends to bring a long note, a stress, a bass note and a new harmony, and not to be
 * tied into. */
static double downbeat_weight(const Cell *cells, size_t at, size_t bar_cells) {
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

static const Cell *weigh_cells(const Piece *piece, size_t count, size_t bar_cells) {
    Pulse cell = piece->whole / CELLS_PER_WHOLE;
    Cell *cells = ARENA_ARRAY(piece->arena, Cell, count + bar_cells);
    for (const Part *part = piece->parts.items; part < piece->parts.items + piece->parts.count;
         part++) {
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

/* The best way on from a bar line. */
typedef struct Choice {
    double gain;   /* the most weight to be had up to the end */
    bool is_short; /* whether this bar is, to get that */
} Choice;

typedef struct Barring {
    const Cell *cells;
    size_t count, bar_cells;
    Choice *choices; /* for each cell, one for each bar of a phrase */
} Barring;

static Choice *choice_at(const Barring *barring, size_t cell, size_t bar) {
    return &barring->choices[cell * PHRASE_BARS + bar % PHRASE_BARS];
}

/* A phrase that leads back to the pickup ends with a bar that lacks the pickup's length. */
static double weigh_pickup(const Barring *barring, size_t pickup) {
    size_t full = barring->bar_cells;
    for (size_t i = barring->count; i-- > 0;) {
        double weight = barring->cells[i].weight;
        for (size_t bar = 0; bar < PHRASE_BARS; bar++) {
            *choice_at(barring, i, bar) =
                (Choice){weight + choice_at(barring, i + full, bar + 1)->gain, false};
        }
        double gain = weight * (double)(full - pickup) / (double)full - SHORT_BAR_COST +
                      choice_at(barring, i + full - pickup, 0)->gain;
        if (pickup > 0 && !barring->cells[i + full - pickup].is_held_into &&
            gain > choice_at(barring, i, PHRASE_BARS - 1)->gain) {
            *choice_at(barring, i, PHRASE_BARS - 1) = (Choice){gain, true};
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

/* Restates the only metre wherever a bar starts early. */
static void infer_bar_lines(Piece *piece) {
    Metre metre = piece->metres.items[0];
    Pulse cell = piece->whole / CELLS_PER_WHOLE, length = metre_length(piece, &metre);
    Barring barring = {.count = (size_t)(piece->end / cell) + 1,
                       .bar_cells = (size_t)(length / cell)};
    if (length % cell || barring.bar_cells > MAX_BAR_CELLS || barring.count > MAX_CELLS) {
        return;
    }
    barring.cells = weigh_cells(piece, barring.count, barring.bar_cells);
    barring.choices =
        ARENA_ARRAY(piece->arena, Choice, (barring.count + barring.bar_cells) * PHRASE_BARS);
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
        metre.at = (Pulse)at * cell;
        VECTOR_PUSH(piece->arena, &piece->metres, metre);
        at += barring.bar_cells - (choice_at(&barring, at, bar)->is_short ? best : 0);
    }
}

/* Where the first bar line falls, if that is before a full bar has passed; or 0. */
static Pulse find_pickup(Piece *piece) {
    if (piece->hides_pickup && piece->metres.count == 1) {
        infer_bar_lines(piece);
    }
    if (piece->metres.count == 1) {
        return 0;
    }
    Metre *first = piece->metres.items, *second = first + 1;
    Pulse length = metre_length(piece, first);
    if (second->at == length && length < metre_length(piece, second)) {
        /* Notation programs give the pickup a time signature of its own. */
        *first = (Metre){0, second->beats, second->beat_unit};
        return length;
    }
    return second->at < length || piece->hides_pickup ? second->at % length : 0;
}

/* A bar that the next time signature cuts short gets one of its own. */
static Bar fit_bar(const Piece *piece, const Metre *metre, Pulse start, Pulse end) {
    uint32_t unit = metre->beat_unit;
    while ((end - start) % (piece->whole / unit)) {
        unit *= 2;
    }
    return (Bar){start, end, (uint32_t)((end - start) / (piece->whole / unit)), unit};
}

bool piece_draw_bars(Piece *piece) {
    Pulse at = find_pickup(piece);
    piece->has_pickup = at > 0;
    if (piece->has_pickup) {
        const Metre *metre = piece->metres.items;
        VECTOR_PUSH(piece->arena, &piece->bars, (Bar){0, at, metre->beats, metre->beat_unit});
    }
    while (at < piece->end || piece->bars.count == 0) {
        if (piece->bars.count == PIECE_MAX_BARS) {
            log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                     "the MIDI file is longer than the limit of 100,000 bars");
            return false;
        }
        const Metre *metre = MARK_AT(&piece->metres, at);
        Pulse end = at + metre_length(piece, metre);
        end = metre < &VECTOR_LAST(&piece->metres) ? pulse_min(end, metre[1].at) : end;
        VECTOR_PUSH(piece->arena, &piece->bars, fit_bar(piece, metre, at, end));
        at = end;
    }
    return true;
}
