/* The third pass: plays the program against the timeline, and writes the notes and tones down. */
#ifndef COMPILE_PERFORMER_H
#define COMPILE_PERFORMER_H

#include "compile/bars.h"
#include "compile/curve.h"
#include "compile/pitch.h"
#include "compile/time_map.h"

#define NO_SOUND UINT32_MAX

/* A tone that is still open, for a tie or a slur to carry on. */
typedef struct Held Held;

typedef struct Voice {
    const char *name;
    VoiceId id;
    uint64_t name_hash;
    Key key;
    Held *held;       /* a list */
    const Step *tie;  /* that holds them, if it is not a slur */
    Fraction tie_end; /* as written */
    Span tie_played_at;
} Voice;

/* What braces save and restore. */
typedef struct Scope {
    Style style;
    SoundId sound; /* of the style, or NO_SOUND until it is wanted */
    double outer_semitones;
    CurvePoint faders[FADER_COUNT][2]; /* each a ramp, in frames from the start of the score */
    Fraction scale;
    uint32_t pass;
    Voice *voice; /* NULL for `main`, which appears only with its first note */
    bool is_in_slur;
} Scope;

/* Where a line of music has got to. */
typedef struct Cursor {
    Fraction position;
    bool is_straight; /* it stands in a tuplet that swing leaves alone */
    BarMemory bars;
} Cursor;

/* One member of a note or a chord, as it is to sound. */
typedef struct Strike {
    const Pitch *pitch;
    double hz;
    Held *held; /* that it is tied to, or NULL */
} Strike;

typedef struct Performer {
    Arena *arena, *lasting;
    Reporter *reporter;
    const Program *program;
    const TimeMap *map;
    uint32_t rate_hz;
    bool has_stopped;

    VECTOR(Note) notes;
    VECTOR(Tone) tones;
    VECTOR(Span) tone_spans;
    VECTOR(KeyMark) keys;
    VECTOR(const char *) voice_names;
    CurveStore curves;
    Interner sounds, note_names;
    bool is_stereo;
    Span loop_at;
    Fraction loop_start;

    Voice **voices; /* by NameId */
    VECTOR(Voice *) voice_list;
    VECTOR(Cursor) lanes; /* a stack, for the runs that are open */
    VECTOR(Strike) strikes;
    VECTOR(Held *) sorted_helds;
    VECTOR(CurvePoint) course;
    Held *spare_helds;
} Performer;

/* perform.c */
void performer_run(Performer *performer);
/* NULL for `main` until it has a note. */
Voice *performer_voice(Performer *performer, const Scope *scope, bool has_note);
/* Applies `use`, at a position. */
void performer_use(Performer *performer, Scope *scope, const Instrument *instrument,
                   Fraction position);
/* Stops the performance if the position is invalid. */
bool performer_holds(Performer *performer, Fraction position, Span span);

static inline Frame performer_frame(const Performer *performer, Fraction position) {
    return timeline_frame(&performer->map->timeline, position, performer->rate_hz);
}

static inline Intonation scope_intonation(const Scope *scope) {
    return (Intonation){scope->outer_semitones + scope->style.transpose_semitones,
                        scope->style.tuning_hz};
}

/* strike.c: plays a note, a chord or a rest once, and moves the cursor past it. */
void strike_play(Performer *performer, Scope *scope, Cursor *cursor, const Step *step);
/* Ends what the voice holds. A tie that is left open is reported, with `reason`, unless it is NULL.
 */
void strike_release(Performer *performer, Voice *voice, const char *reason);

/* held.c */
/* One member's share of one step. */
typedef struct Segment {
    const Step *step;
    const Pitch *pitch;
    double hz;
    Scope *scope;
    Voice *voice;
    Fraction start, end; /* after swing */
} Segment;

struct Held {
    Held *next;
    ToneId tone;
    size_t note;
    const Instrument *drum;
    bool is_taken; /* by a tie, while they are matched */
    double end_hz, accent, gate;
    Frame note_frame, end_frame; /* where its last note starts and ends, within the tone */
    Line pitch, faders[FADER_COUNT];
    Text name;
};

Held *held_start(Performer *performer, const Segment *segment);
void held_tie(Performer *performer, Held *held, const Segment *segment);
void held_slur(Performer *performer, Held *held, const Segment *segment);
void held_finish(Performer *performer, Held *held);

/* crowd.c: reports if too many tones sound at once. `loop` may be all zero. */
bool crowd_check(Performer *performer, Frame loop_start_frame, Frame loop_frames);

#endif
