/* A channel's controllers, fitted to the notes of one voice. */
#ifndef MIDI_IMPORT_LINE_CURVES_H
#define MIDI_IMPORT_LINE_CURVES_H

#include "midi/import/model.h"

/* The bend of one chord, on the time of its written notes. */
typedef struct ChordBend {
    const ImportChord *chord; /* or NULL */
    ControllerCurve lines;
    ControllerCurve scratch;
} ChordBend;

/* The level or the pan, over the whole piece. */
ControllerCurve line_fit_control(const Piece *piece, const VoiceLine *line,
                                 const ControllerCurve *steps, bool is_level);
void line_fit_bend(const Piece *piece, const ImportChord *chord, const ControllerCurve *steps,
                   ChordBend *bend);

#endif
