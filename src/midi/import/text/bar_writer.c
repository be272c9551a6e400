#include "midi/import/text/bar_writer.h"

#include <math.h>

#include "base/portable_math.h"

enum {
    MF_QUARTER_DB = -48,
    UNKNOWN_VALUE = INT32_MAX
};

BarWriter bar_writer_start(const Piece *piece, const ImportPart *part, const VoiceLine *line,
                           ImportSection section, bool has_timeline) {
    BarWriter writer = {piece, line, section, .has_timeline = has_timeline};
    if (part) {
        writer.is_drums = part->kind != PART_PITCHED;
        writer.is_held = part_is_held(piece, part);
        writer.bend_steps = &part->controls->semitones;
        writer.level = line_fit_control(piece, line, &part->controls->level, true);
        writer.pan = line_fit_control(piece, line, &part->controls->pan, false);
    }
    return writer;
}

WriterState bar_writer_first_state(const Piece *piece) {
    return (WriterState){
        {-1, piece->keys.items[0]}, .program = -1, .gate = GATE_FULL, .volume = {MF_QUARTER_DB, 0}};
}

/* The first chord that ends after `at`, or NULL. */
static const ImportChord *chord_from(const VoiceLine *line, SubTick at) {
    size_t passed = MARKS_BEFORE(line, at);
    passed -= passed > 0 && line->items[passed - 1].end > at;
    return passed < line->count ? &line->items[passed] : NULL;
}

bool bar_writer_is_tied(const BarWriter *writer, SubTick at) {
    const ImportChord *chord = chord_from(writer->line, at);
    return chord && chord->start < at;
}

/* ---- Settings ---- */

typedef void WriteValue(Text *text, int value);

/* Where a setting has to be now, and at the next corner of its curve. */
typedef struct RampTarget {
    SubTick at, end;
    int value, end_value;
} RampTarget;

static void write_ramp(const Piece *piece, RampState *ramp, RampTarget target, WriteValue *write,
                       Text *text) {
    bool is_ramping = ramp->ramp_end > target.at;
    if (is_ramping && ramp->ramp_end == target.end && ramp->value == target.end_value) {
        return;
    }
    if (is_ramping || ramp->value != target.value) {
        write(text, target.value);
        text_add(text, " ");
        *ramp = (RampState){target.value, subtick_min(ramp->ramp_end, target.at)};
    }
    if (target.end_value != target.value) {
        write(text, target.end_value);
        text_add(text, " over ");
        notation_span(text, target.end - target.at, piece->whole);
        text_add(text, " ");
        *ramp = (RampState){target.end_value, target.end};
    }
}

/* In quarters of a decibel. Without a font, the controllers' part is rounded to whole ones. */
static int volume_of(const BarWriter *writer, const ImportChord *chord, double level) {
    if (level <= 1e-4) {
        return NOTATION_SILENT;
    }
    double db = portable_db_from_level(level);
    db = writer->piece->request->soundfont ? db : round(db);
    return (int)round(4 * (gm_db_of_velocity(chord->velocity) + db));
}

static void write_ramps(const BarWriter *writer, WriterState *state, const ImportChord *chord,
                        SubTick at, Text *text) {
    RampTarget volume = {at, controller_next(&writer->level, at), 0, 0};
    volume.value = volume_of(writer, chord, controller_value(&writer->level, at));
    volume.end_value =
        volume_of(writer, chord, controller_value_before(&writer->level, volume.end));
    if (chord->velocity != state->ramp_velocity && state->volume.ramp_end > at) {
        state->volume.value = UNKNOWN_VALUE;
    }
    state->ramp_velocity = chord->velocity;
    write_ramp(writer->piece, &state->volume, volume, notation_volume, text);

    RampTarget pan = {at, controller_next(&writer->pan, at), 0, 0};
    pan.value = (int)round(100 * controller_value(&writer->pan, at));
    pan.end_value = (int)round(100 * controller_value_before(&writer->pan, pan.end));
    write_ramp(writer->piece, &state->pan, pan, notation_pan, text);
}

static bool is_same_vibrato(ImportVibrato a, ImportVibrato b) {
    return a.cents == b.cents && a.delay_ms == b.delay_ms;
}

static void write_sound(WriterState *state, const ImportChord *chord, Text *text) {
    const PlayedNote *note = chord->notes;
    if (note->program != state->program) {
        text_printf(text, "use %s ", gm_instrument(note->program));
        state->program = note->program;
        state->bank = 0;
        state->vibrato = (ImportVibrato){0};
    }
    if (note->bank != state->bank) {
        text_printf(text, "bank %d ", state->bank = note->bank);
    }
    if (!is_same_vibrato(chord->vibrato, state->vibrato)) {
        notation_vibrato(text, state->vibrato = chord->vibrato);
        text_add(text, " ");
    }
}

static void write_key(WriterState *state, const ImportKey *key, Text *text) {
    if (key->sharps != state->spelling.key.sharps ||
        key->is_minor != state->spelling.key.is_minor) {
        state->spelling.key = *key;
        notation_key(text, key);
        text_add(text, " ");
    }
}

static void write_note_settings(const BarWriter *writer, WriterState *state,
                                const ImportChord *chord, Text *text) {
    if (!writer->is_drums) {
        write_sound(state, chord, text);
        write_key(state, MARK_AT(&writer->piece->keys, chord->start), text);
    }
    if (writer->piece->request->soundfont && chord->velocity != state->velocity) {
        text_printf(text, "velocity %d ", state->velocity = chord->velocity);
    }
    if (chord->gate != state->gate) {
        state->gate = chord->gate;
        text_printf(text, "gate %s%% ", decimal_short(100.0 * state->gate / GATE_FULL, 4).digits);
    }
}

void bar_writer_write_opening(BarWriter *writer, WriterState *state, Text *text) {
    const ImportChord *chord = chord_from(writer->line, writer->section.start);
    if (!chord || chord->start >= writer->section.end) {
        return;
    }
    write_note_settings(writer, state, chord, text);
    RampTarget volume = {
        .value = volume_of(writer, chord, controller_value(&writer->level, chord->start))};
    RampTarget pan = {.value = (int)round(100 * controller_value(&writer->pan, chord->start))};
    volume.end_value = volume.value;
    pan.end_value = pan.value;
    write_ramp(writer->piece, &state->volume, volume, notation_volume, text);
    write_ramp(writer->piece, &state->pan, pan, notation_pan, text);
}

/* ---- Notes and rests ---- */

static SubTick beat_length(const Piece *piece, const ImportBar *bar) {
    bool is_compound = bar->beat_unit >= 8 && bar->beats % 3 == 0 && bar->beats > 3;
    return piece->whole / bar->beat_unit * (is_compound ? 3 : 1);
}

static void write_length(const Piece *piece, WriterState *state, SubTick length, bool is_upbeat,
                         Text *text) {
    if (length != state->length) {
        notation_length(text, state->length = length, piece->whole, is_upbeat);
    }
}

/* Rests show the beat: first up to it, then whole beats, then what is left. Beats are counted back
 * from the bar line, which suits a pickup too. */
static void write_rests(const Piece *piece, WriterState *state, const ImportBar *bar, SubTick at,
                        SubTick end, Text *text) {
    SubTick beat = beat_length(piece, bar);
    while (at < end) {
        SubTick to_beat = (bar->end - at) % beat, length = end - at;
        bool is_whole_bar = at == bar->start && end == bar->end;
        if (to_beat && !is_whole_bar) {
            length = subtick_min(length, to_beat);
        } else if (length > beat && !is_whole_bar) {
            bool is_weak = bar->beats == 4 && (bar->end - at) / beat == 3;
            length = is_weak ? beat : length / beat * beat;
        }
        text_add(text, "r");
        write_length(piece, state, length, false, text);
        text_add(text, " ");
        at += length;
    }
}

static void write_pitches(const BarWriter *writer, WriterState *state, const ImportChord *chord,
                          SubTick at, SubTick end, Text *text) {
    text_add(text, chord->note_count > 1 ? "[" : "");
    for (const PlayedNote *note = chord->notes; note < chord->notes + chord->note_count; note++) {
        text_add(text, note > chord->notes ? " " : "");
        if (writer->is_drums) {
            notation_drum(text, note->program, note->key);
            continue;
        }
        int cents = (int)round(100 * controller_value(&writer->bend.lines, at));
        int end_cents = (int)round(100 * controller_value(&writer->bend.lines, end));
        notation_pitch(text, &state->spelling, note, cents);
        if (end_cents != cents) {
            text_add(text, "->");
            notation_pitch(text, &state->spelling, note, end_cents);
        }
    }
    text_add(text, chord->note_count > 1 ? "]" : "");
}

/* How many chords from this one on, within the bar, are the same again without a gap. */
static size_t count_alike(const BarWriter *writer, const ImportChord *chord, SubTick limit) {
    const ImportChord *other = chord + 1;
    for (; other < writer->line->items + writer->line->count; other++) {
        bool is_alike = other->start == other[-1].end && other->end <= limit &&
                        other->end - other->start == chord->end - chord->start &&
                        other->note_count == chord->note_count && other->gate == chord->gate &&
                        other->velocity == chord->velocity &&
                        other->is_accented == chord->is_accented &&
                        other->notes->program == chord->notes->program &&
                        other->notes->bank == chord->notes->bank &&
                        is_same_vibrato(other->vibrato, chord->vibrato) &&
                        controller_next(writer->bend_steps, chord->notes->played_start) >=
                            other->notes->played_end;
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
static SubTick write_chord(BarWriter *writer, WriterState *state, const ImportBar *bar,
                           const ImportChord *chord, SubTick at, Text *text) {
    const Piece *piece = writer->piece;
    bool is_struck = at == chord->start;
    if (is_struck) {
        write_note_settings(writer, state, chord, text);
    }
    write_ramps(writer, state, chord, at, text);
    SubTick limit =
        subtick_min(controller_next(&writer->level, at), controller_next(&writer->pan, at));
    limit = subtick_min(limit, bar->end);
    SubTick end = subtick_min(chord->end, writer->is_held ? limit : bar->end);
    if (!writer->is_drums) {
        if (writer->bend.chord != chord) {
            line_fit_bend(piece, chord, writer->bend_steps, &writer->bend);
        }
        end = subtick_min(end, controller_next(&writer->bend.lines, at));
    }
    write_pitches(writer, state, chord, at, end, text);
    write_length(piece, state, end - at, (bar->end - at) % beat_length(piece, bar) != 0, text);
    text_add(text, is_struck && chord->is_accented ? "!" : "");
    size_t count = is_struck && end == chord->end ? count_alike(writer, chord, limit) : 1;
    if (end < chord->end && writer->is_held) {
        text_add(text, "~");
    } else if (count >= (chord->note_count > 1 ? 2 : 4)) {
        text_printf(text, "*%zu", count);
        end = chord[count - 1].end;
    }
    text_add(text, " ");
    return end;
}

/* ---- Bars ---- */

static bool changes_metre(const Piece *piece, const ImportBar *bar) {
    return bar > piece->bars.items &&
           (bar->beats != bar[-1].beats || bar->beat_unit != bar[-1].beat_unit);
}

static void write_marks(const Piece *piece, const ImportBar *bar, SubTick at, Text *text) {
    if (at == bar->start && changes_metre(piece, bar)) {
        text_printf(text, "time %u/%u ", bar->beats, bar->beat_unit);
    }
    const ImportTempo *tempo = MARK_AT(&piece->tempos, at);
    if (at > 0 && tempo->at == at) {
        notation_tempo(text, tempo);
        text_add(text, " ");
    }
}

/* Where the next tempo stands, if this line writes them; at most the end of the section. */
static SubTick next_mark(const BarWriter *writer, SubTick at) {
    const Piece *piece = writer->piece;
    size_t passed = MARKS_BEFORE(&piece->tempos, at + 1);
    bool has_next = writer->has_timeline && passed < piece->tempos.count;
    return subtick_min(has_next ? piece->tempos.items[passed].at : INT64_MAX, writer->section.end);
}

/* How many bars of one length, from this one on, hold nothing. */
static size_t count_empty_bars(const BarWriter *writer, const ImportBar *bar, size_t most) {
    const ImportChord *chord = chord_from(writer->line, bar->start);
    SubTick end = subtick_min(chord ? chord->start : INT64_MAX, next_mark(writer, bar->start));
    size_t count = 0;
    while (count < most && bar[count].end <= end &&
           bar[count].end - bar[count].start == bar->end - bar->start &&
           !(count > 0 && changes_metre(writer->piece, &bar[count]))) {
        count++;
    }
    return count;
}

size_t bar_writer_write_bar(BarWriter *writer, WriterState *state, size_t index, size_t end_bar,
                            Text *text) {
    const Piece *piece = writer->piece;
    const ImportBar *bar = &piece->bars.items[index];
    SubTick start = subtick_max(bar->start, writer->section.start);
    size_t empty_count = start == bar->start ? count_empty_bars(writer, bar, end_bar - index) : 0;
    SubTick end = subtick_min(bar->end, writer->section.end);
    for (SubTick at = start; at < end;) {
        if (writer->has_timeline) {
            write_marks(piece, bar, at, text);
        }
        const ImportChord *chord = chord_from(writer->line, at);
        if (chord && chord->start < at && !writer->is_held) {
            chord = chord_from(writer->line, chord->end);
        }
        if (chord && chord->start <= at) {
            at = write_chord(writer, state, bar, chord, at, text);
        } else {
            SubTick rest_end =
                subtick_min(subtick_min(end, chord ? chord->start : end), next_mark(writer, at));
            write_rests(piece, state, bar, at, rest_end, text);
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
