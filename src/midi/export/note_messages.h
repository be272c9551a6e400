/* One exported note, with all that it asks of its channel. */
#ifndef MIDI_EXPORT_NOTE_MESSAGES_H
#define MIDI_EXPORT_NOTE_MESSAGES_H

#include "midi/export/export.h"

/* What a channel holds for all its notes at once, in the order in which they are sent. */
typedef enum Controller {
    CONTROLLER_PROGRAM, /* with 128 times its bank added */
    CONTROLLER_BEND_RANGE,
    CONTROLLER_BEND,
    CONTROLLER_VOLUME,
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

/* What a note's bend and expression are relative to. */
typedef struct NoteBasis {
    int key;
    int bend_range; /* 0 if the note is not bent */
    double level;   /* that the velocity stands for */
    bool has_expression;
} NoteBasis;

typedef struct NoteMessages {
    const Note *note;
    bool is_drum;
    bool has_own_velocity; /* which the score set, so the channel's volume gives the level */
    Tick start, end;
    Tick release_end;
    NoteBasis basis;
    int velocity;
    Tick control_start; /* from which it sets the controllers: its start, unless it has joined
                           others */
    int controllers[CONTROLLER_COUNT]; /* there; the bend range is 0 if any will do */
    VECTOR(ControlChange) changes;     /* after it */
    VECTOR(ControlPoint) samples;      /* that these were made from */
    uint64_t signature;                /* equal for notes that can sound on one channel together */
} NoteMessages;

/* Fills `messages` again. False if the note lies outside the range. */
bool note_messages_make(Export *export, const Note *note, NoteMessages *messages);

/* Works out the velocity and the controllers again, from the samples. */
void note_messages_rebase(Export *export, NoteMessages *messages, NoteBasis basis,
                          Tick control_start);
/* That of velocity 1. */
double note_faintest_level(void);

#endif
