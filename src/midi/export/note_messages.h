/* One exported note, with all that it asks of its channel. */
#ifndef MIDI_EXPORT_NOTE_MESSAGES_H
#define MIDI_EXPORT_NOTE_MESSAGES_H

#include "midi/export/export.h"

/* What a channel holds for all its notes at once, in the order in which they are sent. */
typedef enum Knob {
    KNOB_PROGRAM,
    KNOB_BEND_RANGE,
    KNOB_BEND,
    KNOB_EXPRESSION,
    KNOB_PAN,
    KNOB_REVERB,
    KNOB_COUNT
} Knob;

typedef struct Move {
    Tick tick;
    Knob knob;
    int value;
} Move;

/* What a note is doing at one tick. */
typedef struct Sample {
    Tick tick;
    double key; /* fractional */
    double level, pan;
} Sample;

typedef struct Gesture {
    const Note *note;
    bool is_drum;
    Tick start, end;
    int key, velocity;
    int knobs[KNOB_COUNT];  /* at the start; the bend range is 0 if any will do */
    VECTOR(Move) moves;     /* after it */
    VECTOR(Sample) samples; /* that these were made from */
    uint64_t signature;     /* equal for notes that can sound on one channel together */
} Gesture;

/* Fills `gesture` again. False if the note lies outside the range. */
bool gesture_make(Export *export, const Note *note, Gesture *gesture);

#endif
