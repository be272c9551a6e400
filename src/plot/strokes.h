/* The notes of a selection as lines: one for a plain note, one for each segment of a glide. */
#ifndef PLOT_STROKES_H
#define PLOT_STROKES_H

#include "score/score.h"

typedef struct Stroke {
    const Note *note;
    Frame start_frame, end_frame; /* cut to the selection */
    double start_key, end_key;    /* MIDI key numbers, with fractions */
    bool ends_note;
} Stroke;

typedef struct StrokeReader {
    const Score *score;
    Selection selection;
    size_t next_note;
    const Note *note;
    Frame frame, end_frame, note_end_frame; /* what is left of that note */
} StrokeReader;

static inline StrokeReader strokes_open(const Score *score, Selection selection) {
    return (StrokeReader){.score = score, .selection = selection};
}

/* In the order of the notes. False at the end. */
bool strokes_read(StrokeReader *reader, Stroke *stroke);

#endif
