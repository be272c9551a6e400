/* A MIDI file on its way to a score. The passes are declared in the order in which they run. */
#ifndef MIDI_IMPORT_MODEL_H
#define MIDI_IMPORT_MODEL_H

#include "midi/general_midi.h"
#include "midi/import/controller_curve.h"
#include "midi/smf/reader.h"

enum {
    PIECE_MAX_BARS = 100000,
    PIECE_MAX_LINES = 1024
};

/* The voice that holds tempo changes within bars. */
#define PIECE_CONDUCTOR "conductor"

/* What the controllers of one channel did. */
typedef struct Controls {
    Trace semitones; /* bend and tuning */
    Trace level;     /* volume and expression, linear */
    Trace pan;
    Trace pedal; /* 0 or 1 */
} Controls;

typedef struct PlayedNote {
    Pulse start, end;               /* on the grid */
    Pulse played_start, played_end; /* as in the file */
    uint8_t key, velocity, program;
    int8_t cents;  /* from a scale tuning */
    int8_t fifths; /* the spelling: f is -1, c 0, g 1, f# 6 */
} PlayedNote;

/* Notes that start and end together, lowest first. */
typedef struct Chord {
    Pulse start, end; /* as written; first, for MARKS_BEFORE */
    const PlayedNote *notes;
    size_t note_count;
    int gate; /* in parts of GATE_FULL */
    int db;   /* the dynamic */
    bool is_accented;
} Chord;

enum {
    GATE_FULL = 1000000
};

/* One voice of the score: chords that do not overlap. */
typedef VECTOR(Chord) Line;

typedef enum PartKind {
    PART_PITCHED,
    PART_DRUMS,
    PART_CYMBALS,
    PART_KIND_COUNT
} PartKind;

/* The notes of one kind that one track plays on one channel. */
typedef struct Part {
    PartKind kind;
    const char *track_name; /* or NULL */
    const Controls *controls;
    VECTOR(PlayedNote) notes; /* by start */
    VECTOR(Line) lines;
    const char **line_names;
} Part;

/* Every kind of mark starts with its place, so that MARKS_BEFORE can search any of them. */
typedef struct Tempo {
    Pulse at;
    double microseconds; /* a quarter note */
} Tempo;

typedef struct Metre {
    Pulse at;
    uint32_t beats, beat_unit;
} Metre;

typedef struct Key {
    Pulse at;
    int sharps;
    bool is_minor;
} Key;

/* The usual spelling of a MIDI key under a signature. */
int key_spell(const Key *signature, int key);

typedef struct Marker {
    Pulse at;
    const char *text;
} Marker;

typedef struct Bar {
    Pulse start, end;
    uint32_t beats, beat_unit;
} Bar;

typedef struct Piece {
    Arena *arena;
    const MidiImport *request;
    scorec_log *log;

    Pulse whole;     /* the length of a whole note */
    Pulse tolerance; /* a tick of the file */
    Pulse end;
    const char *title, *copyright; /* or NULL */
    const char *encoding;          /* of its names, if that had to be guessed; or NULL */
    bool has_illegible_text;
    VECTOR(const char *) omissions;
    bool hides_pickup; /* it comes from a program that does not record one */
    VECTOR(Part) parts;
    VECTOR(Tempo) tempos; /* these three start at 0 */
    VECTOR(Metre) metres;
    VECTOR(Key) keys;
    VECTOR(Marker) markers;
    VECTOR(Bar) bars;
    bool has_pickup;
} Piece;

/* A gate is a share of a note's time, so it is a share of its beats only if this holds. */
static inline bool piece_is_steady(const Piece *piece, Pulse start, Pulse end) {
    return MARKS_BEFORE(&piece->tempos, start + 1) >= MARKS_BEFORE(&piece->tempos, end);
}

/* Plays the events. False, with an error, if the piece is too long. */
bool piece_perform(Piece *piece, const MidiFile *file);
/* Names what the file holds that a score cannot. */
void piece_list_omissions(Piece *piece, const MidiFile *file);
/* Settles the keys and spells the notes. */
void piece_spell(Piece *piece);
/* Sorts the notes into chords and lines. False, with an error, if there are too many lines. */
bool piece_separate(Piece *piece);
/* Chooses the written length, gate and dynamic of each chord. */
void piece_articulate(Piece *piece);
/* False, with an error, if there are too many bars. */
bool piece_draw_bars(Piece *piece);
void piece_name_lines(Piece *piece);
void piece_write_heading(const Piece *piece, Text *text);
/* Adds the voices. False, with an error, if the text is too long. */
bool piece_write_voices(const Piece *piece, Text *text);

#endif
