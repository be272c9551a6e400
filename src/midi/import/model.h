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
typedef struct ChannelCurves {
    ControllerCurve semitones; /* bend and tuning */
    ControllerCurve level;     /* volume and expression, linear */
    ControllerCurve pan;
    ControllerCurve pedal; /* 0 or 1 */
} ChannelCurves;

typedef struct PlayedNote {
    SubTick start, end;               /* on the grid */
    SubTick played_start, played_end; /* as in the file */
    uint8_t key, velocity, program;
    int8_t cents;  /* from a scale tuning */
    int8_t fifths; /* the spelling: f is -1, c 0, g 1, f# 6 */
} PlayedNote;

/* Notes that start and end together, lowest first. */
typedef struct ImportChord {
    SubTick start, end; /* as written; first, for MARKS_BEFORE */
    const PlayedNote *notes;
    size_t note_count;
    int gate; /* in parts of GATE_FULL */
    int db;   /* the dynamic */
    bool is_accented;
} ImportChord;

enum {
    GATE_FULL = 1000000
};

/* One voice of the score: chords that do not overlap. */
typedef VECTOR(ImportChord) VoiceLine;

typedef enum PartKind {
    PART_PITCHED,
    PART_DRUMS,
    PART_CYMBALS,
    PART_KIND_COUNT
} PartKind;

/* The notes of one kind that one track plays on one channel. */
typedef struct ImportPart {
    PartKind kind;
    const char *track_name; /* or NULL */
    const ChannelCurves *controls;
    VECTOR(PlayedNote) notes; /* by start */
    VECTOR(VoiceLine) lines;
    const char **line_names;
} ImportPart;

/* Every kind of mark starts with its place, so that MARKS_BEFORE can search any of them. */
typedef struct ImportTempo {
    SubTick at;
    double microseconds; /* a quarter note */
} ImportTempo;

typedef struct ImportMetre {
    SubTick at;
    uint32_t beats, beat_unit;
} ImportMetre;

typedef struct ImportKey {
    SubTick at;
    int sharps;
    bool is_minor;
} ImportKey;

/* The usual spelling of a MIDI key under a signature. */
int key_spell(const ImportKey *signature, int key);

typedef struct ImportMarker {
    SubTick at;
    const char *text;
} ImportMarker;

typedef struct ImportBar {
    SubTick start, end;
    uint32_t beats, beat_unit;
} ImportBar;

typedef struct Piece {
    Arena *arena;
    const MidiImport *request;
    scorec_log *log;

    SubTick whole;     /* the length of a whole note */
    SubTick tolerance; /* a tick of the file */
    SubTick end;
    const char *title, *copyright; /* or NULL */
    const char *encoding;          /* of its names, if that had to be guessed; or NULL */
    bool has_illegible_text;
    VECTOR(const char *) omissions;
    bool hides_pickup; /* it comes from a program that does not record one */
    VECTOR(ImportPart) parts;
    VECTOR(ImportTempo) tempos; /* these three start at 0 */
    VECTOR(ImportMetre) metres;
    VECTOR(ImportKey) keys;
    VECTOR(ImportMarker) markers;
    VECTOR(ImportBar) bars;
    bool has_pickup;
} Piece;

static inline SubTick metre_length(const Piece *piece, const ImportMetre *metre) {
    return piece->whole / metre->beat_unit * metre->beats;
}

/* Whether the tempo is constant. Only then is a gate, a share of seconds, a share of beats too. */
static inline bool piece_is_steady(const Piece *piece, SubTick start, SubTick end) {
    return MARKS_BEFORE(&piece->tempos, start + 1) >= MARKS_BEFORE(&piece->tempos, end);
}

/* Plays the events. False, with an error, if the piece is too long. */
bool piece_read_events(Piece *piece, const MidiFile *file);
/* Names what the file holds that a score cannot. */
void piece_list_omissions(Piece *piece, const MidiFile *file);
/* Settles the keys and spells the notes. */
void piece_spell_pitches(Piece *piece);
/* Sorts the notes into chords and lines. False, with an error, if there are too many lines. */
bool piece_separate_voices(Piece *piece);
/* Chooses the written length, gate and dynamic of each chord. */
void piece_articulate(Piece *piece);
/* Restates the only metre wherever a bar seems to start early. */
void piece_guess_pickup(Piece *piece);
/* False, with an error, if there are too many bars. */
bool piece_place_bars(Piece *piece);
void piece_name_lines(Piece *piece);
void piece_write_header(const Piece *piece, Text *text);
/* Adds the voices. False, with an error, if the text is too long. */
bool piece_write_voices(const Piece *piece, Text *text);

#endif
