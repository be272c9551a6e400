/* The third pass: plays the program against the timeline, and writes the notes and tones down. */
#ifndef COMPILE_EXPAND_EXPANDER_H
#define COMPILE_EXPAND_EXPANDER_H

#include "compile/bars.h"
#include "compile/expand/curve_builder.h"
#include "compile/pitch.h"
#include "compile/timing/tempo_map.h"

#define NO_SOUND UINT32_MAX

/* A tone that is still open, for a tie or a slur to carry on. */
typedef struct OpenTone OpenTone;

typedef struct Voice {
    const char *name;
    VoiceId id;
    uint64_t name_hash;
    Key key;
    OpenTone *open;   /* a list */
    const Step *tie;  /* that holds them, if it is not a slur */
    Fraction tie_end; /* as written */
    Span tie_played_at;
} Voice;

/* What braces save and restore. */
typedef struct Scope {
    VoiceSettings settings;
    SoundId sound; /* of the settings, or NO_SOUND until it is wanted */
    double outer_semitones;
    CurvePoint faders[FADER_COUNT][2]; /* each a ramp, in frames from the start of the score */
    Fraction scale;
    uint32_t pass;
    Voice *voice;     /* NULL for `main`, which appears only with its first note */
    VoicePathId path; /* likewise NO_VOICE_PATH */
    bool is_in_slur;
    const Step *volume_ramp; /* that `faders` follows, or NULL */
    const Voice *volume_ramp_voice;
    struct Scope *inner; /* room for a block within this one */
} Scope;

/* Where a line of music has got to. */
typedef struct TimeCursor {
    Fraction position;
    bool is_straight; /* it stands in a tuplet that swing leaves alone */
    BarCheckState bars;
} TimeCursor;

/* One member of a note or a chord, as it is to sound. */
typedef struct ChordMember {
    const Pitch *pitch;
    double hz;
    OpenTone *open; /* that it is tied to, or NULL */
} ChordMember;

typedef struct Expander {
    Arena *arena, *score_arena;
    Reporter *reporter;
    const Program *program;
    const TempoMap *map;
    uint32_t rate_hz;
    bool has_stopped;

    VECTOR(Note) notes;
    VECTOR(Tone) tones;
    VECTOR(Span) tone_spans;
    VECTOR(KeyMark) keys;
    VECTOR(const char *) voice_names;
    VECTOR(VoicePath) paths;
    CurveStore curves;
    Interner path_ids, sounds, note_names;
    bool is_stereo;
    Span loop_at;
    Fraction loop_start;

    Voice **voices; /* by NameId */
    VECTOR(Voice *) voice_list;
    VECTOR(TimeCursor) voice_cursors; /* a stack, for the voice groups that are open */
    VECTOR(ChordMember) members;
    VECTOR(OpenTone *) sorted_tones;
    VECTOR(CurvePoint) breakpoints;
    OpenTone *spare_tones;
} Expander;

/* walk.c */
void expand_program(Expander *expander);

/* scope.c */
/* A copy for a block within it, which lasts until the next such block. */
Scope *scope_enter(Expander *expander, Scope *outer);
void scope_enter_voice(Expander *expander, Scope *scope, NameId name);
/* For a scope that has a note. */
VoicePathId scope_path(Expander *expander, Scope *scope);
void expander_apply_setting(Expander *expander, Scope *scope, const Step *step, Fraction position);
/* NULL for `main` until it has a note. */
Voice *expander_voice(Expander *expander, const Scope *scope, bool has_note);
/* Applies `use`, at a position. */
void expander_use(Expander *expander, Scope *scope, const Instrument *instrument,
                  Fraction position);
/* Reports a position that overflowed a Fraction, and stops the pass. True if it is usable. */
bool expander_check_position(Expander *expander, Fraction position, Span span);

static inline Frame expander_frame(const Expander *expander, Fraction position) {
    return timeline_frame(&expander->map->timeline, position, expander->rate_hz);
}

static inline Intonation scope_intonation(const Scope *scope) {
    return (Intonation){scope->outer_semitones + scope->settings.transpose_semitones,
                        scope->settings.tuning_hz};
}

/* swing.c */
Fraction swing_position(const Expander *expander, const Scope *scope, const TimeCursor *cursor);
/* Tuplets and clock lengths stay even under swing, if they start from where nothing is swung. A
 * plain note after them is back in step with the other voices. */
void swing_mark_straight(const Expander *expander, const Scope *scope, const Step *step,
                         TimeCursor *from, TimeCursor *to);

/* notes.c: plays a note, a chord or a rest once, and moves the cursor past it. */
void notes_play(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step);
/* Ends the voice's open tones. A tie that is left open is reported, with `reason`, unless it is
 * NULL.
 */
void voice_release(Expander *expander, Voice *voice, const char *reason);

/* open_tone.c */
/* One member's share of one step. */
typedef struct Segment {
    const Step *step;
    const Pitch *pitch;
    double hz;
    Scope *scope;
    Voice *voice;
    Fraction start, end; /* after swing */
} Segment;

struct OpenTone {
    OpenTone *next;
    ToneId tone;
    size_t note;
    const Instrument *drum;
    bool is_taken; /* by a tie, while they are matched */
    double end_hz, accent, gate;
    Frame note_frame, end_frame; /* where its last note starts and ends, within the tone */
    CurveBuilder pitch, faders[FADER_COUNT];
    Text name;
};

OpenTone *open_tone_start(Expander *expander, const Segment *segment);
/* Whether the scope asks for a sound or a send that differs from the tone's. */
bool open_tone_sound_differs(Expander *expander, const OpenTone *open, Scope *scope);
void open_tone_tie(Expander *expander, OpenTone *open, const Segment *segment);
void open_tone_slur(Expander *expander, OpenTone *open, const Segment *segment);
void open_tone_finish(Expander *expander, OpenTone *open);

/* polyphony.c: reports if too many tones sound at once. `loop` may be all zero. */
bool polyphony_check(Expander *expander, Frame loop_start_frame, Frame loop_frames);

#endif
