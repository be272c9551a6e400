/* One exported note, with all that it asks of its channel. */
#ifndef MIDI_EXPORT_NOTE_MESSAGES_H
#define MIDI_EXPORT_NOTE_MESSAGES_H

#include "midi/export/export.h"

/* What a channel holds for all its notes at once, in the order in which they are sent. */
typedef enum Controller {
    CONTROLLER_PROGRAM,
    CONTROLLER_BEND_RANGE,
    CONTROLLER_BEND,
    CONTROLLER_EXPRESSION,
    CONTROLLER_PAN,
    CONTROLLER_REVERB,
    CONTROLLER_COUNT
} Controller;

typedef struct ControlChange {
    Tick tick;
    Controller controller;
    int value;
} ControlChange;

/* What a note is doing at one tick. */
typedef struct ControlPoint {
    Tick tick;
    double key; /* fractional */
    double level, pan;
} ControlPoint;

typedef struct NoteMessages {
    const Note *note;
    bool is_drum;
    Tick start, end;
    int key, velocity;
    int controllers[CONTROLLER_COUNT]; /* at the start; the bend range is 0 if any will do */
    VECTOR(ControlChange) changes;     /* after it */
    VECTOR(ControlPoint) samples;      /* that these were made from */
    uint64_t signature;                /* equal for notes that can sound on one channel together */
} NoteMessages;

/* Fills `messages` again. False if the note lies outside the range. */
bool note_messages_make(Export *export, const Note *note, NoteMessages *messages);

#endif
