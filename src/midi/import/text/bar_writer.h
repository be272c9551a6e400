/* Writes one line of a piece, a bar at a time. */
#ifndef MIDI_IMPORT_TEXT_BAR_WRITER_H
#define MIDI_IMPORT_TEXT_BAR_WRITER_H

#include "midi/import/text/words.h"

/* A setting that can ramp, as last written. */
typedef struct Fader {
    int value;      /* that it has, or is moving to */
    Pulse ramp_end; /* or 0 */
} Fader;

/* All that the score's reader remembers. A copy of it is what a closing brace goes back to. */
typedef struct Pen {
    Spelling spelling;
    Pulse length;           /* or 0 */
    const char *instrument; /* or NULL */
    int gate;
    int dynamic_db;
    Fader volume, pan;
} Pen;

typedef struct Scribe {
    const Piece *piece;
    const Line *line;
    bool is_drums;
    bool has_timeline; /* it writes the tempo and metre changes */
    const Trace *bend_steps;
    Trace level, pan;   /* fitted */
    const Chord *bent;  /* the chord that `bend` was fitted to */
    Trace bend, fitted; /* on the written note, and on the played one */
} Scribe;

/* `part` is NULL for a line of no notes. */
Scribe scribe_start(const Piece *piece, const Part *part, const Line *line, bool has_timeline);
Pen scribe_first_pen(const Piece *piece);

/* Adds the settings that the line's first note needs. */
void scribe_write_opening(Scribe *scribe, Pen *pen, Text *text);
/* Adds a bar, or all the empty bars from it that come before `end_bar`. Returns the next bar. */
size_t scribe_write_bar(Scribe *scribe, Pen *pen, size_t index, size_t end_bar, Text *text);
/* Whether a note sounds across this place. */
bool scribe_is_tied(const Scribe *scribe, Pulse at);

#endif
