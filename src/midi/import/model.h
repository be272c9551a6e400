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

/* In semitones: how far a written glide may be from the bend. */
#define PIECE_WORST_BEND_ERROR 0.25

/* What the controllers of one channel did. */
typedef struct ChannelCurves {
    ControllerCurve semitones; /* bend and tuning */
    ControllerCurve level;     /* volume, expression and master volume, linear */
    ControllerCurve pan;
    ControllerCurve modulation; /* 0 to 127 */
} ChannelCurves;

typedef struct PlayedNote {
    SubTick start, end;               /* on the grid */
    SubTick played_start, played_end; /* as in the file */
    uint8_t raw_key;                  /* before tuning and the choice of a built-in drum */
    uint8_t key, velocity;
    uint8_t program; /* for a drum its kit, which is 0 without a font */
    uint8_t bank;    /* 0 for a drum, and without a font */
    int16_t cents;   /* from a scale or key tuning */
    int8_t fifths;   /* the spelling: f is -1, c 0, g 1, f# 6 */
} PlayedNote;

typedef struct ImportVibrato {
    int cents, delay_ms;
} ImportVibrato;

/* Notes that start and end together, lowest first. */
typedef struct ImportChord {
    SubTick start, end; /* as written; first, for MARKS_BEFORE */
    const PlayedNote *notes;
    size_t note_count;
    int gate;     /* in parts of GATE_FULL */
    int velocity; /* that of its dynamic, or under a font its own */
    bool is_accented;
    ImportVibrato vibrato;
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
    PART_EXCLUSIVE, /* under a font, one for each class of drums that end one another */
    PART_KIND_COUNT = PART_EXCLUSIVE + GM_CLASS_COUNT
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
    double seconds;      /* from the start */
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
    bool is_loop_point;
} ImportMarker;

typedef struct ImportBar {
    SubTick start, end;
    uint32_t beats, beat_unit;
} ImportBar;

#define NO_PLACE ((SubTick)-1)

/* The first of each kind in the file, or NO_PLACE. */
typedef struct LoopMarks {
    SubTick start, end, controller;
    bool has_track_designation;
} LoopMarks;

/* What is found to be left out while the events are followed. */
typedef enum Omission {
    OMITS_DRUM_MODULATION,
    OMITS_MODULATION_CHANGES,
    OMITS_BANKS,
    OMITS_DRUM_KITS,
    OMITS_DRUM_PITCH,
    OMITS_RETUNING,
    OMITS_UNSELECTED_TUNING,
    OMITS_PARAMETERS,
    OMITS_SYSEX,
    OMITS_LOOP,
    OMITS_ILLEGIBLE_TEXT,
    OMISSION_COUNT
} Omission;

typedef struct Piece {
    Arena *arena;
    const MidiImport *request;
    scorec_log *log;

    SubTick whole;     /* the length of a whole note */
    SubTick tolerance; /* a tick of the file */
    SubTick end;
    const char *title, *copyright; /* or NULL */
    const char *encoding;          /* of its names, if that had to be guessed; or NULL */
    bool omits[OMISSION_COUNT];
    VECTOR(const char *) omissions;
    bool hides_pickup; /* it comes from a program that does not record one */
    VECTOR(ImportPart) parts;
    VECTOR(ImportTempo) tempos; /* these three start at 0 */
    VECTOR(ImportMetre) metres;
    VECTOR(ImportKey) keys;
    VECTOR(ImportMarker) markers;
    VECTOR(ImportBar) bars;
    bool has_pickup;
    LoopMarks loop_marks;
    bool has_loop;
    SubTick loop_start, loop_end;
} Piece;

/* Whether the notes' lengths count. Those of drums do only under a font. */
static inline bool part_is_held(const Piece *piece, const ImportPart *part) {
    return part->kind == PART_PITCHED || piece->request->soundfont;
}

static inline SubTick metre_length(const Piece *piece, const ImportMetre *metre) {
    return piece->whole / metre->beat_unit * metre->beats;
}

static inline double piece_seconds(const Piece *piece, SubTick at) {
    const ImportTempo *tempo = MARK_AT(&piece->tempos, at);
    return tempo->seconds +
           (double)(at - tempo->at) / (double)piece->whole * 4e-6 * tempo->microseconds;
}

/* Where a note or a loop point is written. */
static inline SubTick piece_snap(const Piece *piece, SubTick at) {
    uint32_t quantize = piece->request->quantize;
    return quantize ? quantize_nearest(at, piece->whole / quantize)
                    : quantize_within(at, piece->whole, piece->tolerance);
}

/* Whether the tempo is constant. Only then is a gate, a share of seconds, a share of beats too. */
static inline bool piece_is_steady(const Piece *piece, SubTick start, SubTick end) {
    return MARKS_BEFORE(&piece->tempos, start + 1) >= MARKS_BEFORE(&piece->tempos, end);
}

/* Plays the events. False, with an error, if the piece is too long. */
bool piece_read_events(Piece *piece, const MidiFile *file);
/* For that pass: records a loop point, and returns whether the event is one; and, once the notes
 * are known, ends the piece with the loop or says why it has none. */
bool piece_read_loop_mark(Piece *piece, const MidiEvent *event, SubTick at);
void piece_settle_loop(Piece *piece);
/* Settles the keys and spells the notes. */
void piece_spell_pitches(Piece *piece);
/* Sorts the notes into chords and lines. False, with an error, if there are too many lines. */
bool piece_separate_voices(Piece *piece);
/* Chooses the written length, gate and dynamic of each chord. */
void piece_articulate(Piece *piece);
/* Under a font, gives each chord the vibrato of the modulation wheel. */
void piece_follow_modulation(Piece *piece);
/* Names what the file holds that a score cannot. */
void piece_list_omissions(Piece *piece, const MidiFile *file);
/* Ends the chords that cross a loop point there. */
void piece_cut_at_loop(Piece *piece);
/* Restates the only metre wherever a bar seems to start early. */
void piece_guess_pickup(Piece *piece);
/* False, with an error, if there are too many bars. */
bool piece_place_bars(Piece *piece);
void piece_name_lines(Piece *piece);
void piece_write_header(const Piece *piece, Text *text);
/* Adds the voices. False, with an error, if the text is too long. */
bool piece_write_voices(const Piece *piece, Text *text);

#endif
