/* How a line is played, as a musician would mark it: a note that is cut short keeps a plain length
 * under a `gate`, and velocities become dynamics and accents. */
#include <math.h>
#include <stdlib.h>

#include "midi/import/model.h"

enum {
    SHORTEST_GATED_RUN = 4,
    VELOCITIES_PER_DYNAMIC = GM_DB_PER_DYNAMIC * GM_VELOCITIES_PER_DB,
    UNEVEN_VELOCITIES = 11 /* no player holds a dynamic more evenly than this */
};

/* The rests around a chord are free for it to be written over, up to here. */
static SubTick next_start(const VoiceLine *line, const ImportChord *chord) {
    return chord + 1 < line->items + line->count ? chord[1].start : INT64_MAX / 4;
}

/* Nor may a chord be written so long that the piece grows. */
static SubTick latest_end(const Piece *piece, const VoiceLine *line, const ImportChord *chord) {
    SubTick end = quantize_up(subtick_max(piece->end, chord->end), piece->whole / 16);
    return subtick_min(end, next_start(line, chord));
}

/* Whether every note, written up to `end` under this gate, stops where it did in the file. */
static bool is_faithful(const Piece *piece, const ImportChord *chord, SubTick end, int gate) {
    double stop = (double)chord->start + (double)(end - chord->start) * gate / GATE_FULL;
    for (size_t i = 0; i < chord->note_count; i++) {
        if (fabs(stop - (double)chord->notes[i].played_end) > (double)piece->tolerance + 0.5) {
            return false;
        }
    }
    return gate == GATE_FULL || piece_is_steady(piece, chord->start, subtick_max(end, chord->end));
}

/* The roundest gate that is faithful, or 0. */
static int find_gate(const Piece *piece, const ImportChord *chord, SubTick end) {
    static const int STEPS[] = {50000, 10000, 1000, 100, 10, 1};
    double share = (double)(chord->notes->played_end - chord->start) / (double)(end - chord->start);
    for (size_t i = 0; i < ARRAY_COUNT(STEPS) && share >= 0.01 && share <= 2; i++) {
        int gate = (int)round(share * GATE_FULL / STEPS[i]) * STEPS[i];
        if (gate > 0 && is_faithful(piece, chord, end, gate)) {
            return gate;
        }
    }
    return 0;
}

static bool try_gate(const Piece *piece, const VoiceLine *line, ImportChord *chord, SubTick end,
                     int gate) {
    if (gate == 0 || end <= chord->start || end > latest_end(piece, line, chord) ||
        !is_faithful(piece, chord, end, gate)) {
        return false;
    }
    chord->end = end;
    chord->gate = gate;
    return true;
}

static bool keeps_gate(const Piece *piece, const VoiceLine *line, ImportChord *chord, int gate) {
    SubTick length =
        (SubTick)((double)(chord->notes->played_end - chord->start) * GATE_FULL / gate);
    SubTick end = chord->start + length;
    return try_gate(piece, line, chord, next_start(line, chord), gate) ||
           try_gate(piece, line, chord, quantize_nearest(end, piece->whole / 32), gate) ||
           try_gate(piece, line, chord, quantize_nearest(end, piece->whole / 24), gate);
}

/* A plain length followed by a rest is left as it is, unless the rests are slight and regular. */
static bool starts_detached_run(const Piece *piece, const VoiceLine *line,
                                const ImportChord *chord) {
    SubTick end = next_start(line, chord), rest = end - chord->end;
    if (rest >= piece->whole / 16 && 3 * rest > end - chord->start) {
        return false;
    }
    int gate = find_gate(piece, chord, end);
    for (const ImportChord *other = chord + 1; other < chord + SHORTEST_GATED_RUN; other++) {
        if (other == line->items + line->count ||
            !is_faithful(piece, other, next_start(line, other), gate)) {
            return false;
        }
    }
    return true;
}

/* Where a note that stops off the grid was probably meant to end. */
static SubTick intended_end(const Piece *piece, const VoiceLine *line, const ImportChord *chord) {
    SubTick length = chord->end - chord->start, step = piece->whole / 16;
    while (step < piece->whole / 4 && 4 * step <= length) {
        step *= 2;
    }
    SubTick next = next_start(line, chord),
            near = subtick_min(latest_end(piece, line, chord), quantize_up(chord->end, step));
    bool is_nearly_full = 6 * (near - chord->end) <= length;
    bool is_next_close = next - chord->start <= subtick_max(2 * length, piece->whole / 8);
    return is_next_close && !is_nearly_full ? next : near;
}

/* A triplet's length is taken as meant only among other triplets. */
static bool ends_plainly(const Piece *piece, const ImportChord *chord) {
    SubTick whole = piece->whole, length = chord->end - chord->start;
    bool is_triplet = chord->start % (whole / 32) != 0 && chord->end % (whole / 48) == 0;
    return chord->end % (whole / 16) == 0 || length % (whole / 16) == 0 || length == whole / 32 ||
           is_triplet;
}

/* A gate above 100% carries a note over into the next. */
static void overlap_next(const Piece *piece, const VoiceLine *line, ImportChord *chord, int gate) {
    SubTick next = next_start(line, chord);
    if (!try_gate(piece, line, chord, next, gate) &&
        !try_gate(piece, line, chord, next, find_gate(piece, chord, next))) {
        chord->gate = (int)round((double)(chord->end - chord->start) /
                                 (double)(next - chord->start) * GATE_FULL);
        chord->end = next;
    }
}

static void gate_chord(const Piece *piece, const VoiceLine *line, ImportChord *chord, int gate) {
    SubTick next = next_start(line, chord);
    bool is_plain = ends_plainly(piece, chord);
    if (chord->end > next) {
        overlap_next(piece, line, chord, gate);
        return;
    }
    if (chord->end == next || (gate < GATE_FULL && keeps_gate(piece, line, chord, gate)) ||
        try_gate(piece, line, chord, next, GATE_FULL)) {
        return;
    }
    if (!is_plain || starts_detached_run(piece, line, chord)) {
        SubTick end = is_plain ? next : intended_end(piece, line, chord);
        try_gate(piece, line, chord, end, find_gate(piece, chord, end));
    }
}

/* A hit is written up to the next one, or to the end of its beat. */
static void lengthen_hit(const Piece *piece, const VoiceLine *line, ImportChord *chord) {
    SubTick beat_end = quantize_up(chord->start + piece->whole / 32, piece->whole / 4);
    chord->end = subtick_min(next_start(line, chord), beat_end);
    chord->end = subtick_min(chord->end, subtick_max(piece->end, chord->start + piece->whole / 16));
}

static int velocity_of(const ImportChord *chord) {
    int loudest = 0;
    for (size_t i = 0; i < chord->note_count; i++) {
        loudest = chord->notes[i].velocity > loudest ? chord->notes[i].velocity : loudest;
    }
    return loudest;
}

static int nearest_dynamic(int velocity) {
    double dynamics = round(gm_db_of_velocity(velocity) / GM_DB_PER_DYNAMIC);
    return (int)gm_velocity_of_db(GM_DB_PER_DYNAMIC * dynamics);
}

/* Whether one of the next two chords is nearer to `velocity` than to this chord's. */
static bool falls_back(const VoiceLine *line, const ImportChord *chord, int velocity) {
    for (const ImportChord *other = chord + 1;
         other <= chord + 2 && other < line->items + line->count; other++) {
        if (2 * velocity_of(other) < velocity + velocity_of(chord)) {
            return true;
        }
    }
    return false;
}

static void mark_dynamics(VoiceLine *line) {
    int marked = velocity_of(line->items);
    for (ImportChord *chord = line->items; chord < line->items + line->count; chord++) {
        int velocity = velocity_of(chord), rise = velocity - marked;
        if (abs(rise) > UNEVEN_VELOCITIES) {
            chord->is_accented = rise > 0 && rise <= VELOCITIES_PER_DYNAMIC + UNEVEN_VELOCITIES &&
                                 falls_back(line, chord, marked);
            marked = chord->is_accented ? marked : velocity;
        }
        chord->velocity = nearest_dynamic(marked);
    }
}

void piece_articulate(Piece *piece) {
    piece->end = quantize_nearest(piece->end, piece->whole / 16);
    SubTick end = piece->end;
    for (ImportPart *part = piece->parts.items; part < piece->parts.items + piece->parts.count;
         part++) {
        for (VoiceLine *line = part->lines.items; line < part->lines.items + part->lines.count;
             line++) {
            for (size_t i = 0; i < line->count; i++) {
                ImportChord *chord = &line->items[i];
                if (part->kind >= PART_EXCLUSIVE) {
                    chord->end = subtick_min(chord->end, next_start(line, chord));
                }
                if (!part_is_held(piece, part)) {
                    lengthen_hit(piece, line, chord);
                } else if (!piece->request->quantize) {
                    gate_chord(piece, line, chord, i ? chord[-1].gate : GATE_FULL);
                }
                chord->velocity = velocity_of(chord);
            }
            if (!piece->request->soundfont) {
                mark_dynamics(line);
            }
            end = subtick_max(end, VECTOR_LAST(line).end);
        }
    }
    piece->end = end;
}
