/* A file's loop points as the score's `loop`, which runs to the end and which no tie may cross. */
#include <math.h>
#include <string.h>

#include "base/log.h"
#include "midi/import/model.h"

enum {
    MAX_GATE = 10 * GATE_FULL
};

static const double SHORTEST_LOOP_SECONDS = 0.01;

/* Whether the text is the word, in any letter case and with any spaces, dashes or underscores. */
static bool spells(const MidiEvent *event, const char *word) {
    for (size_t i = 0; i < event->size; i++) {
        if (strchr(" -_", event->data[i])) {
            continue;
        }
        if ((event->data[i] | 0x20) != *word++) {
            return false;
        }
    }
    return *word == '\0';
}

bool piece_read_loop_mark(Piece *piece, const MidiEvent *event, SubTick at) {
    LoopMarks *marks = &piece->loop_marks;
    SubTick *mark = NULL;
    if (event->status == STATUS_CONTROL) {
        marks->has_track_designation |= event->data[0] == CONTROL_TRACK_DESIGNATION;
        mark = event->data[0] == CONTROL_LOOP_START ? &marks->controller : NULL;
    } else if (event->meta == META_MARKER || event->meta == META_CUE || event->meta == META_TEXT) {
        mark = spells(event, "loopstart") ? &marks->start
               : spells(event, "loopend") ? &marks->end
                                          : NULL;
    }
    if (mark && *mark == NO_PLACE) {
        *mark = at;
    }
    return mark != NULL;
}

static SubTick last_start(const Piece *piece) {
    SubTick last = NO_PLACE;
    for (size_t i = 0; i < piece->parts.count; i++) {
        const ImportPart *part = &piece->parts.items[i];
        for (size_t j = 0; j < part->notes.count; j++) {
            last = subtick_max(last, part->notes.items[j].start);
        }
    }
    return last;
}

static void drop_loop_markers(Piece *piece) {
    size_t kept = 0;
    for (size_t i = 0; i < piece->markers.count; i++) {
        if (!piece->markers.items[i].is_loop_point) {
            piece->markers.items[kept++] = piece->markers.items[i];
        }
    }
    piece->markers.count = kept;
}

void piece_settle_loop(Piece *piece) {
    const LoopMarks *marks = &piece->loop_marks;
    SubTick start =
        marks->start != NO_PLACE || marks->has_track_designation ? marks->start : marks->controller;
    if (start == NO_PLACE && marks->end == NO_PLACE) {
        return;
    }
    start = piece_snap(piece, subtick_max(start, 0));
    SubTick last = last_start(piece);
    SubTick end = piece_snap(piece, marks->end == NO_PLACE ? piece->end : marks->end);
    if (marks->end == NO_PLACE && end <= last) {
        end = quantize_up(last + 1, piece->whole / 16);
    }
    bool is_empty = piece_seconds(piece, end) - piece_seconds(piece, start) < SHORTEST_LOOP_SECONDS;
    if (is_empty || end <= last) {
        piece->omits[OMITS_LOOP] = true;
        log_say(piece->log, SCOREC_SEVERITY_NOTE, piece->request->name,
                "the loop is left out, since %s",
                is_empty ? "it has no length"
                         : "notes follow its end, and a score's loop runs to the end");
        return;
    }
    piece->has_loop = true;
    piece->loop_start = start;
    piece->end = piece->loop_end = end;
    piece->tempos.count = MARKS_BEFORE(&piece->tempos, end);
    drop_loop_markers(piece);
}

/* Writes the chord up to `end`, under the gate that makes it sound as long as before. False if even
 * the longest gate is too short. */
static bool end_under_gate(const Piece *piece, ImportChord *chord, SubTick end) {
    double start = piece_seconds(piece, chord->start);
    double gate = chord->gate * (piece_seconds(piece, chord->end) - start) /
                  (piece_seconds(piece, end) - start);
    chord->end = end;
    chord->gate = gate <= MAX_GATE ? (int)round(gate) : MAX_GATE;
    return gate <= MAX_GATE;
}

/* The part of a chord from `start` on, as a chord of its own. */
static ImportChord strike_again(const Piece *piece, ImportChord chord, SubTick start) {
    PlayedNote *notes = ARENA_ARRAY(piece->arena, PlayedNote, chord.note_count);
    for (size_t i = 0; i < chord.note_count; i++) {
        notes[i] = chord.notes[i];
        notes[i].start = notes[i].played_start = start;
    }
    double length = (double)(chord.end - start);
    double sounding =
        (double)(chord.end - chord.start) * chord.gate / GATE_FULL - (double)(start - chord.start);
    chord.gate = (int)fmin(fmax(round(sounding / length * GATE_FULL), 1), MAX_GATE);
    chord.start = start;
    chord.notes = notes;
    return chord;
}

/* False if a note had to be struck again or shortened. */
static bool cut_line(const Piece *piece, VoiceLine *line, bool is_held, SubTick at) {
    size_t passed = MARKS_BEFORE(line, at);
    ImportChord *chord = passed ? &line->items[passed - 1] : NULL;
    if (!chord || chord->end <= at) {
        return true;
    }
    ImportChord whole = *chord;
    chord->end = is_held ? chord->end : at;
    if (!is_held || end_under_gate(piece, chord, at)) {
        return true;
    }
    if (at < piece->loop_end) {
        chord->gate = GATE_FULL;
        VECTOR_RESERVE(piece->arena, line, line->count + 1);
        memmove(line->items + passed + 1, line->items + passed,
                (line->count++ - passed) * sizeof whole);
        line->items[passed] = strike_again(piece, whole, at);
    }
    return false;
}

void piece_cut_at_loop(Piece *piece) {
    if (!piece->has_loop) {
        return;
    }
    bool keeps_start = true, keeps_end = true;
    for (ImportPart *part = piece->parts.items; part < piece->parts.items + piece->parts.count;
         part++) {
        for (VoiceLine *line = part->lines.items; line < part->lines.items + part->lines.count;
             line++) {
            keeps_start &= cut_line(piece, line, part_is_held(piece, part), piece->loop_start);
            keeps_end &= cut_line(piece, line, part_is_held(piece, part), piece->loop_end);
        }
    }
    piece->end = piece->loop_end;
    if (!keeps_start) {
        log_say(
            piece->log, SCOREC_SEVERITY_NOTE, piece->request->name,
            "a note is held from just before the loop far into it, so it is struck again there");
    }
    if (!keeps_end) {
        log_say(piece->log, SCOREC_SEVERITY_NOTE, piece->request->name,
                "a note is held far past the end of the loop, so it is shortened");
    }
}
