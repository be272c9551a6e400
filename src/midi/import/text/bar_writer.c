#include "midi/import/text/bar_writer.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"

enum {
    MF_DB = -12,
    UNKNOWN_VALUE = INT32_MAX
};

static const double BEND_TOLERANCE = 0.15, LEVEL_TOLERANCE = 0.04, PAN_TOLERANCE = 0.04;

/* Corners are put on a grid, so that the notes that they divide keep simple lengths. */
static Trace fit_control(const Piece *piece, const Trace *steps, double tolerance) {
    Trace lines = {0};
    trace_fit(piece->arena, steps, (TraceFit){0, piece->end, piece->whole, tolerance}, &lines);
    Pulse earliest = 0;
    for (TracePoint *point = lines.items; point < lines.items + lines.count; point++) {
        Pulse at =
            point->at % (piece->whole / 24) ? grid_round(point->at, piece->whole / 32) : point->at;
        earliest = point->at = pulse_max(earliest, at);
    }
    return lines;
}

Scribe scribe_start(const Piece *piece, const Part *part, const Line *line, bool has_timeline) {
    Scribe scribe = {piece, line, .has_timeline = has_timeline};
    if (part) {
        scribe.is_drums = part->kind != PART_PITCHED;
        scribe.bend_steps = &part->controls->semitones;
        scribe.level = fit_control(piece, &part->controls->level, LEVEL_TOLERANCE);
        scribe.pan = fit_control(piece, &part->controls->pan, PAN_TOLERANCE);
    }
    return scribe;
}

Pen scribe_first_pen(const Piece *piece) {
    return (Pen){{-1, piece->keys.items[0]}, .gate = GATE_FULL, .volume = {MF_DB, 0}};
}

/* The first chord that ends after `at`, or NULL. */
static const Chord *chord_from(const Line *line, Pulse at) {
    size_t passed = MARKS_BEFORE(line, at);
    passed -= passed > 0 && line->items[passed - 1].end > at;
    return passed < line->count ? &line->items[passed] : NULL;
}

bool scribe_is_tied(const Scribe *scribe, Pulse at) {
    const Chord *chord = chord_from(scribe->line, at);
    return chord && chord->start < at;
}

/* ---- Settings ---- */

typedef void WriteValue(Text *text, int value);

/* Where a setting has to be now, and at the next corner of its trace. */
typedef struct Course {
    Pulse at, end;
    int value, end_value;
} Course;

static void write_fader(const Piece *piece, Fader *fader, Course course, WriteValue *write,
                        Text *text) {
    bool is_ramping = fader->ramp_end > course.at;
    if (is_ramping && fader->ramp_end == course.end && fader->value == course.end_value) {
        return;
    }
    if (is_ramping || fader->value != course.value) {
        write(text, course.value);
        text_add(text, " ");
        *fader = (Fader){course.value, pulse_min(fader->ramp_end, course.at)};
    }
    if (course.end_value != course.value) {
        write(text, course.end_value);
        text_add(text, " over ");
        notation_span(text, course.end - course.at, piece->whole);
        text_add(text, " ");
        *fader = (Fader){course.end_value, course.end};
    }
}

static int volume_db(const Chord *chord, double level) {
    return level > 1e-4 ? chord->db + (int)round(portable_db_from_level(level))
                        : NOTATION_SILENT_DB;
}

static void write_faders(const Scribe *scribe, Pen *pen, const Chord *chord, Pulse at, Text *text) {
    Course volume = {at, trace_next(&scribe->level, at), 0, 0};
    volume.value = volume_db(chord, trace_value(&scribe->level, at));
    volume.end_value = volume_db(chord, trace_value_before(&scribe->level, volume.end));
    if (chord->db != pen->dynamic_db && pen->volume.ramp_end > at) {
        pen->volume.value = UNKNOWN_VALUE;
    }
    pen->dynamic_db = chord->db;
    write_fader(scribe->piece, &pen->volume, volume, notation_volume, text);

    Course pan = {at, trace_next(&scribe->pan, at), 0, 0};
    pan.value = (int)round(100 * trace_value(&scribe->pan, at));
    pan.end_value = (int)round(100 * trace_value_before(&scribe->pan, pan.end));
    write_fader(scribe->piece, &pen->pan, pan, notation_pan, text);
}

static void write_note_settings(const Scribe *scribe, Pen *pen, const Chord *chord, Text *text) {
    if (scribe->is_drums) {
        return;
    }
    const char *instrument = general_instrument(chord->notes->program);
    if (!pen->instrument || strcmp(instrument, pen->instrument) != 0) {
        text_printf(text, "use %s ", pen->instrument = instrument);
    }
    const Key *key = MARK_AT(&scribe->piece->keys, chord->start);
    if (key->sharps != pen->spelling.key.sharps || key->is_minor != pen->spelling.key.is_minor) {
        pen->spelling.key = *key;
        notation_key(text, key);
        text_add(text, " ");
    }
    if (chord->gate != pen->gate) {
        pen->gate = chord->gate;
        text_printf(text, "gate %s%% ", decimal_short(100.0 * pen->gate / GATE_FULL, 4).digits);
    }
}

void scribe_write_opening(Scribe *scribe, Pen *pen, Text *text) {
    if (scribe->line->count == 0) {
        return;
    }
    const Chord *chord = scribe->line->items;
    write_note_settings(scribe, pen, chord, text);
    Course volume = {.value = volume_db(chord, trace_value(&scribe->level, chord->start))};
    Course pan = {.value = (int)round(100 * trace_value(&scribe->pan, chord->start))};
    volume.end_value = volume.value;
    pan.end_value = pan.value;
    write_fader(scribe->piece, &pen->volume, volume, notation_volume, text);
    write_fader(scribe->piece, &pen->pan, pan, notation_pan, text);
}

/* ---- Notes and rests ---- */

static Pulse beat_length(const Piece *piece, const Bar *bar) {
    bool is_compound = bar->beat_unit >= 8 && bar->beats % 3 == 0 && bar->beats > 3;
    return piece->whole / bar->beat_unit * (is_compound ? 3 : 1);
}

static void write_length(const Piece *piece, Pen *pen, Pulse length, bool is_upbeat, Text *text) {
    if (length != pen->length) {
        notation_length(text, pen->length = length, piece->whole, is_upbeat);
    }
}

/* Rests show the beat: first up to it, then whole beats, then what is left. Beats are counted back
 * from the bar line, which suits a pickup too. */
static void write_rests(const Piece *piece, Pen *pen, const Bar *bar, Pulse at, Pulse end,
                        Text *text) {
    Pulse beat = beat_length(piece, bar);
    while (at < end) {
        Pulse to_beat = (bar->end - at) % beat, length = end - at;
        bool is_whole_bar = at == bar->start && end == bar->end;
        if (to_beat && !is_whole_bar) {
            length = pulse_min(length, to_beat);
        } else if (length > beat && !is_whole_bar) {
            bool is_weak = bar->beats == 4 && (bar->end - at) / beat == 3;
            length = is_weak ? beat : length / beat * beat;
        }
        text_add(text, "r");
        write_length(piece, pen, length, false, text);
        text_add(text, " ");
        at += length;
    }
}

/* Moves the corners of a chord's bend to the written note, on a grid that keeps a step as a very
 * short glide, since that leaves the note whole. */
static void fit_bend(Scribe *scribe, const Chord *chord) {
    const Piece *piece = scribe->piece;
    const PlayedNote *note = chord->notes;
    trace_fit(piece->arena, scribe->bend_steps,
              (TraceFit){note->played_start, note->played_end, piece->whole, BEND_TOLERANCE},
              &scribe->fitted);
    Trace *bend = &scribe->bend;
    bend->count = 0;
    VECTOR_PUSH(piece->arena, bend, (TracePoint){chord->start, scribe->fitted.items[0].value});
    for (size_t i = 1; i < scribe->fitted.count; i++) {
        TracePoint point = scribe->fitted.items[i], *last = &VECTOR_LAST(bend);
        Pulse step = piece->whole / 64;
        Pulse wanted = grid_round(chord->start + point.at - note->played_start, step);
        if (wanted <= last->at && point.value == last->value) {
            continue;
        }
        point.at = pulse_min(chord->end, pulse_max(wanted, last->at + step));
        if (bend->count > 1 && (wanted < last->at || last->at == chord->end)) {
            last->value = point.value;
        } else {
            VECTOR_PUSH(piece->arena, bend, point);
        }
    }
    scribe->bent = chord;
}

static void write_pitches(const Scribe *scribe, Pen *pen, const Chord *chord, Pulse at, Pulse end,
                          Text *text) {
    text_add(text, chord->note_count > 1 ? "[" : "");
    for (const PlayedNote *note = chord->notes; note < chord->notes + chord->note_count; note++) {
        text_add(text, note > chord->notes ? " " : "");
        if (scribe->is_drums) {
            text_add(text, general_drum_of_key(note->key)->name);
            continue;
        }
        int cents = (int)round(100 * trace_value(&scribe->bend, at));
        int end_cents = (int)round(100 * trace_value(&scribe->bend, end));
        notation_pitch(text, &pen->spelling, note, cents);
        if (end_cents != cents) {
            text_add(text, "->");
            notation_pitch(text, &pen->spelling, note, end_cents);
        }
    }
    text_add(text, chord->note_count > 1 ? "]" : "");
}

/* How many chords from this one on, within the bar, are the same again without a gap. */
static size_t count_alike(const Scribe *scribe, const Chord *chord, Pulse limit) {
    const Chord *other = chord + 1;
    for (; other < scribe->line->items + scribe->line->count; other++) {
        bool is_alike =
            other->start == other[-1].end && other->end <= limit &&
            other->end - other->start == chord->end - chord->start &&
            other->note_count == chord->note_count && other->gate == chord->gate &&
            other->db == chord->db && other->is_accented == chord->is_accented &&
            other->notes->program == chord->notes->program &&
            trace_next(scribe->bend_steps, chord->notes->played_start) >= other->notes->played_end;
        for (size_t i = 0; is_alike && i < chord->note_count; i++) {
            is_alike = other->notes[i].key == chord->notes[i].key &&
                       other->notes[i].cents == chord->notes[i].cents;
        }
        if (!is_alike) {
            break;
        }
    }
    return (size_t)(other - chord);
}

/* Writes the chord from `at` up to the next place where something changes, and returns that. */
static Pulse write_chord(Scribe *scribe, Pen *pen, const Bar *bar, const Chord *chord, Pulse at,
                         Text *text) {
    const Piece *piece = scribe->piece;
    bool is_struck = at == chord->start;
    if (is_struck) {
        write_note_settings(scribe, pen, chord, text);
    }
    write_faders(scribe, pen, chord, at, text);
    Pulse limit = pulse_min(trace_next(&scribe->level, at), trace_next(&scribe->pan, at));
    limit = pulse_min(limit, bar->end);
    Pulse end = pulse_min(chord->end, bar->end);
    if (!scribe->is_drums) {
        if (scribe->bent != chord) {
            fit_bend(scribe, chord);
        }
        end = pulse_min(pulse_min(end, limit), trace_next(&scribe->bend, at));
    }
    write_pitches(scribe, pen, chord, at, end, text);
    write_length(piece, pen, end - at, (bar->end - at) % beat_length(piece, bar) != 0, text);
    text_add(text, is_struck && chord->is_accented ? "!" : "");
    size_t count = is_struck && end == chord->end ? count_alike(scribe, chord, limit) : 1;
    if (end < chord->end && !scribe->is_drums) {
        text_add(text, "~");
    } else if (count >= (chord->note_count > 1 ? 2 : 4)) {
        text_printf(text, "*%zu", count);
        end = chord[count - 1].end;
    }
    text_add(text, " ");
    return end;
}

/* ---- Bars ---- */

static bool changes_metre(const Piece *piece, const Bar *bar) {
    return bar > piece->bars.items &&
           (bar->beats != bar[-1].beats || bar->beat_unit != bar[-1].beat_unit);
}

static void write_marks(const Piece *piece, const Bar *bar, Pulse at, Text *text) {
    if (at == bar->start && changes_metre(piece, bar)) {
        text_printf(text, "time %u/%u ", bar->beats, bar->beat_unit);
    }
    const Tempo *tempo = MARK_AT(&piece->tempos, at);
    if (at > 0 && tempo->at == at) {
        notation_tempo(text, tempo);
        text_add(text, " ");
    }
}

/* Where the next tempo stands, if this line writes them; at most the end of the piece. */
static Pulse next_mark(const Scribe *scribe, Pulse at) {
    const Piece *piece = scribe->piece;
    size_t passed = MARKS_BEFORE(&piece->tempos, at + 1);
    bool has_next = scribe->has_timeline && passed < piece->tempos.count;
    return has_next ? pulse_min(piece->tempos.items[passed].at, piece->end) : piece->end;
}

/* How many bars of one length, from this one on, hold nothing. */
static size_t count_empty_bars(const Scribe *scribe, const Bar *bar, size_t most) {
    const Chord *chord = chord_from(scribe->line, bar->start);
    Pulse end = pulse_min(chord ? chord->start : INT64_MAX, next_mark(scribe, bar->start));
    size_t count = 0;
    while (count < most && bar[count].end <= end &&
           bar[count].end - bar[count].start == bar->end - bar->start &&
           !(count > 0 && changes_metre(scribe->piece, &bar[count]))) {
        count++;
    }
    return count;
}

size_t scribe_write_bar(Scribe *scribe, Pen *pen, size_t index, size_t end_bar, Text *text) {
    const Piece *piece = scribe->piece;
    const Bar *bar = &piece->bars.items[index];
    size_t empty_count = count_empty_bars(scribe, bar, end_bar - index);
    Pulse end = pulse_min(bar->end, piece->end);
    for (Pulse at = bar->start; at < end;) {
        if (scribe->has_timeline) {
            write_marks(piece, bar, at, text);
        }
        const Chord *chord = chord_from(scribe->line, at);
        if (chord && chord->start < at && scribe->is_drums) {
            chord = chord_from(scribe->line, chord->end);
        }
        if (chord && chord->start <= at) {
            at = write_chord(scribe, pen, bar, chord, at, text);
        } else {
            Pulse rest_end =
                pulse_min(pulse_min(end, chord ? chord->start : end), next_mark(scribe, at));
            write_rests(piece, pen, bar, at, rest_end, text);
            at = rest_end;
        }
    }
    if (empty_count > 1) {
        text->length--;
        text_printf(text, "*%zu ", empty_count);
    }
    text_add(text, end == bar->end ? "| " : "");
    return index + (empty_count ? empty_count : 1);
}
