/* Writes one line of a piece, a bar at a time. */
#ifndef MIDI_IMPORT_TEXT_BAR_WRITER_H
#define MIDI_IMPORT_TEXT_BAR_WRITER_H

#include "midi/import/line_curves.h"
#include "midi/import/text/words.h"

/* A setting that can ramp, as last written. */
typedef struct RampState {
    int value;        /* that it has, or is moving to */
    SubTick ramp_end; /* or 0 */
} RampState;

/* The parser's implicit state (octave, length, key...), tracked to omit what is redundant.
 * Restored at '}'. */
typedef struct WriterState {
    ImportSpelling spelling;
    SubTick length; /* or 0 */
    int program;    /* or -1 */
    int bank;
    ImportVibrato vibrato;
    int gate;
    int velocity;      /* as set under a font, or 0 */
    int ramp_velocity; /* that the volume was worked out for */
    RampState volume, pan;
} WriterState;

/* The whole piece, or what stands on one side of `loop`. No chord crosses its ends. */
typedef struct ImportSection {
    SubTick start, end;
} ImportSection;

typedef struct BarWriter {
    const Piece *piece;
    const VoiceLine *line;
    ImportSection section;
    bool is_drums, is_held;
    bool has_timeline; /* it writes the tempo and metre changes */
    const ControllerCurve *bend_steps;
    ControllerCurve level, pan; /* fitted */
    ChordBend bend;
} BarWriter;

/* `part` is NULL for a line of no notes. */
BarWriter bar_writer_start(const Piece *piece, const ImportPart *part, const VoiceLine *line,
                           ImportSection section, bool has_timeline);
WriterState bar_writer_first_state(const Piece *piece);

/* Adds the settings that the section's first note needs. */
void bar_writer_write_opening(BarWriter *writer, WriterState *state, Text *text);
/* Adds a bar, or all the empty bars from it that come before `end_bar`. Returns the next bar. */
size_t bar_writer_write_bar(BarWriter *writer, WriterState *state, size_t index, size_t end_bar,
                            Text *text);
/* Whether a note sounds across this place. */
bool bar_writer_is_tied(const BarWriter *writer, SubTick at);

#endif
