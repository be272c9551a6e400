/* The third pass: plays the program against the timeline, and writes the notes and tones down.
 *
 * A step of notes goes through these stages, each of which may make several chords of one:
 * notes.c, ornament.c, figure.c, arpeggio.c, members.c and open_tone.c. Once all the tones are
 * known, pedal.c, sampled.c and choke.c settle where they end. */
#ifndef COMPILE_EXPAND_EXPANDER_H
#define COMPILE_EXPAND_EXPANDER_H

#include "compile/bars.h"
#include "compile/expand/curve_builder.h"
#include "compile/pitch.h"
#include "compile/timing/tempo_map.h"

#define NO_SOUND UINT32_MAX

/* A position as it is written, which swing may move. */
typedef struct Instant {
    Fraction position;
    bool is_straight; /* it stands in a tuplet that swing leaves alone */
} Instant;

/* Where a line of music has got to. */
typedef struct TimeCursor {
    Instant at;
    BarCheckState bars;
} TimeCursor;

typedef enum TieKind {
    TIE_NONE,
    TIE_WRITTEN,
    TIE_CUT /* where the end of a tied chord cuts a figure's note; it need lead nowhere */
} TieKind;

/* Pitches for a stretch of time. One is a note, and none a rest. */
typedef struct Chord {
    const Pitch *pitches;
    uint32_t pitch_count;
    Key key;
    TieKind tie;
    Span span;
    Instant from, to;
} Chord;

static inline Span chord_pitch_span(const Chord *chord, const Pitch *pitch) {
    return (Span){chord->span.start + pitch->within.start, chord->span.start + pitch->within.end};
}

typedef struct Tie {
    TieKind kind;
    Span span, played_at;
    Fraction end;  /* as written */
    int8_t letter; /* of its last pitch, or -1 */
} Tie;

/* Where a figure or an arpeggio had got to at the end of a tied chord. */
typedef struct TiedProgress {
    Fraction end;   /* of that chord; invalid if there is none */
    Instant origin; /* of the figure's last round, or of the whole arpeggio */
    const Step *figure;
    int64_t step; /* of the arpeggio: the one that is still to end */
    bool is_within_step;
} TiedProgress;

/* A tone that is still open, for a tie or a slur to carry on. */
typedef struct OpenTone OpenTone;
typedef struct Pedal Pedal;
typedef struct FigureWindow FigureWindow;
typedef struct NoteMemo NoteMemo;

typedef struct Voice {
    const char *name;
    VoiceId id;
    uint64_t name_hash;
    Key key;
    OpenTone *open; /* a list */
    Tie tie;        /* that holds them, if it is not a slur */
    Tie chord_tie;  /* on a chord that a figure or an arpeggio stood in for */
    TiedProgress figure, arpeggio;
} Voice;

/* One playing of a `cutoff`. */
typedef struct CutoffUse {
    Span span;
    bool has_note, has_filter;
} CutoffUse;

/* A note that ends the earlier tones of its group: those of a voice, or of one of a font's
 * exclusive classes in a voice. */
typedef struct Choker {
    VoiceId voice;
    uint32_t exclusive_class; /* 0 for the whole voice */
    Frame frame;
    ToneId tone; /* its own, if it has a class */
} Choker;

/* What braces save and restore. */
typedef struct Scope {
    VoiceSettings settings;
    SoundId sound;    /* of the settings, or NO_SOUND until it is wanted */
    uint64_t version; /* new with each voice and setting */
    double outer_semitones;
    CurvePoint faders[FADER_COUNT][2]; /* each a ramp, in frames from the start of the score */
    Fraction scale;
    uint32_t pass;
    Voice *voice;     /* NULL for `main`, which appears only with its first note */
    VoicePathId path; /* likewise NO_VOICE_PATH */
    bool is_in_slur;
    bool owns_pedal;         /* it was put down in this very block */
    Pedal *pedal;            /* or NULL if it is up */
    FigureWindow *window;    /* inside a figure, or else NULL */
    const Step *volume_ramp; /* that `faders` follows, or NULL */
    const Voice *volume_ramp_voice;
    size_t cutoff_use;   /* from 1, or 0 for none */
    struct Scope *inner; /* room for a block within this one */
} Scope;

/* One member of a note or a chord, as it is to sound. */
typedef struct ChordMember {
    const Pitch *pitch;
    double hz;
    OpenTone *open; /* that it is tied to, or NULL */
    uint32_t strum_rank;
} ChordMember;

/* A note that was let go while the pedal was down. */
typedef struct PedalledNote {
    size_t note;
    const Pedal *pedal;
} PedalledNote;

typedef VECTOR(Pitch) Pitches;

typedef struct Expander {
    Arena *arena, *score_arena;
    Reporter *reporter;
    const Program *program;
    const TempoMap *map;
    uint32_t rate_hz;
    bool is_dry_run; /* it only counts the notes, and finds the fermatas */
    /* A preview leaves out plain notes and small chords, but for those near the end of a run or of
     * a repeat. A limit that is passed without them is passed with them too. */
    bool is_preview, may_skip;
    bool has_stopped;
    size_t note_count, figure_step_count; /* against the limits */

    VECTOR(Note) notes;
    VECTOR(Tone) tones;
    VECTOR(KeyMark) keys;
    VECTOR(const char *) voice_names;
    VECTOR(VoicePath) paths;
    VECTOR(Fermata) fermatas;
    VECTOR(PedalledNote) pedalled;
    VECTOR(CutoffUse) cutoff_uses;
    VECTOR(Choker) chokers;
    CurveStore curves;
    Interner path_ids, sounds, note_names;
    Frame latest_frame; /* no tone ends after it */
    bool is_stereo;
    Span loop_at;
    Fraction loop_start;

    Voice **voices; /* by NameId */
    VECTOR(Voice *) voice_list;
    VECTOR(TimeCursor) voice_cursors; /* a stack, for the voice groups that are open */
    Pitches resolved, figure_pitches, arpeggio_pitches;
    VECTOR(ChordMember) members;
    VECTOR(ChordMember *) sorted_members;
    VECTOR(OpenTone *) sorted_tones;
    VECTOR(CurvePoint) breakpoints;
    OpenTone *spare_tones;
    uint64_t latest_version;
    NoteMemo *memo;
} Expander;

static inline Frame expander_frame(const Expander *expander, Fraction position) {
    return timeline_frame(&expander->map->timeline, position, expander->rate_hz);
}

static inline Intonation scope_intonation(const Scope *scope) {
    return (Intonation){scope->outer_semitones + scope->settings.transpose_semitones,
                        scope->settings.tuning_hz};
}

static inline const Sound *expander_sound(const Expander *expander, SoundId id) {
    return expander->sounds.entries.items[id].bytes;
}

/* walk.c */
void expand_program(Expander *expander);
/* Plays a step's body once, in a scope of its own. */
void walk_block(Expander *expander, Scope *outer, TimeCursor *cursor, const Step *step,
                uint32_t round);

/* scope.c */
/* A copy for a block within it, which lasts until the next such block. */
Scope *scope_enter(Expander *expander, Scope *outer);
void scope_enter_voice(Expander *expander, Scope *scope, NameId name);
/* For a scope that has a note. */
VoicePathId scope_path(Expander *expander, Scope *scope);
void expander_apply_setting(Expander *expander, Scope *scope, const Step *step, Fraction position);
/* NULL for `main` until it has a note. */
Voice *expander_voice(Expander *expander, const Scope *scope, bool has_note);
/* Warns of each `cutoff` that had notes, and no filter among them. */
void expander_check_cutoffs(Expander *expander);
/* Applies `use`, at a position. */
void expander_use(Expander *expander, Scope *scope, const Instrument *instrument,
                  Fraction position);
/* Reports a position that overflowed a Fraction, and stops the pass. True if it is usable. */
static inline bool expander_check_position(Expander *expander, Fraction position, Span span) {
    if (!fraction_is_valid(position)) {
        report_inexact_position(expander->reporter, span);
        expander->has_stopped = true;
    }
    return fraction_is_valid(position);
}
/* Adds to one of the counts, and stops the pass at its limit. */
void expander_count(Expander *expander, size_t *count, size_t added, Span span);

static inline bool scope_swings(const Scope *scope) {
    return scope->settings.swing.denominator != 2;
}

static inline Fraction swing_position(const Expander *expander, const Scope *scope,
                                      Instant instant) {
    return instant.is_straight || !scope_swings(scope)
               ? instant.position
               : bars_swing(&expander->map->timeline, instant.position, scope->settings.swing);
}

/* swing.c */
/* Whether it is a note value such as :8 or :4., in no tuplet. */
bool swing_applies_to(const Scope *scope, const Length *length);
/* For a scope that swings. Tuplets and clock lengths stay even, if they start from where nothing is
 * swung. A plain note after them is back in step with the other voices. */
void swing_mark_straight(const Expander *expander, const Scope *scope, const Length *length,
                         Chord *chord);

/* notes.c */
/* Plays a note, a chord or a rest once, and moves the cursor past it. */
void notes_play(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step);
/* The step's pitches after voicing, or in a figure the chord's that it names. They last until the
 * next call. */
Chord notes_resolve(Expander *expander, const Scope *scope, const Step *step, Instant from,
                    Instant to);
/* Plays it as a figure, as an arpeggio or as it is. */
void chord_play(Expander *expander, Scope *scope, Chord chord);
/* Copies the pitches from the bottom up. */
void chord_sort(Expander *expander, const Scope *scope, const Chord *chord, Pitches *sorted);

/* ornament.c: plays a step that has a decoration. */
void ornament_play(Expander *expander, Scope *scope, const Step *step, Instant from, Instant to);

/* figure.c */
/* The part of a figure that one chord's time lets through. */
struct FigureWindow {
    const Chord *chord;
    const Pitch *pitches; /* from the bottom, without a slash bass */
    size_t pitch_count;
    Pitch bass;
    bool is_full; /* the figure has reached a note past its end */
};

void figure_play(Expander *expander, Scope *scope, const Chord *chord);
/* Puts the chord's own pitches in place of the degrees. */
void figure_resolve(Expander *expander, const FigureWindow *window, Chord *degrees);
/* Cuts a figure's note to the window. False if nothing is left. */
bool figure_clip(const FigureWindow *window, Chord *chord);
/* Whether a slur that stops here belongs to the time of another chord in the same tie. */
bool figure_suspends_slur(const FigureWindow *window, Fraction position);

/* arpeggio.c */
void arpeggio_play(Expander *expander, Scope *scope, const Chord *chord);

/* members.c: gives each member a new tone, or the one that it is tied or slurred to. */
void members_play(Expander *expander, Scope *scope, const Chord *chord);

/* ties.c */
Tie tie_from(const Expander *expander, const Chord *chord);
/* Gives expander->members the tones that they are tied to, and ends the voice's others. */
void tie_follow(Expander *expander, Scope *scope, Voice *voice, const Chord *chord);
/* Checks that the chord comes right after the voice's `chord_tie`, if any, and clears that. */
void tie_follow_chord(Expander *expander, Voice *voice, const Chord *chord);
/* Ends the voice's open tones. A written tie is reported, with `reason`, unless it is NULL. */
void voice_release(Expander *expander, Voice *voice, const char *reason);

/* open_tone.c */
/* One member's share of one chord. */
typedef struct Segment {
    const Chord *chord;
    const Pitch *pitch;
    double hz;
    Scope *scope;
    Voice *voice;
    Fraction start, end;  /* after swing */
    Fraction chord_start; /* before `start`, if it is strummed */
} Segment;

struct OpenTone {
    OpenTone *next;
    ToneId tone;
    size_t note;
    ToneStyle *tone_style;
    NoteStyle *note_style;
    const Instrument *drum;
    const Pedal *pedal; /* that is down at its end */
    bool is_taken;      /* by a tie, while they are matched */
    bool is_staccato;
    double end_hz, accent, gate;
    Frame note_frame, end_frame; /* where its last note starts and ends, within the tone */
    CurveBuilder pitch, faders[FADER_COUNT];
    Text name;
};

static inline double gate_of(const Scope *scope, bool is_staccato) {
    return scope->settings.gate * (is_staccato ? 0.5 : 1);
}

OpenTone *open_tone_start(Expander *expander, const Segment *segment);
/* Whether the scope asks for a sound or a send that differs from the tone's. */
bool open_tone_sound_differs(Expander *expander, const OpenTone *open, Scope *scope);
void open_tone_tie(Expander *expander, OpenTone *open, const Segment *segment);
void open_tone_slur(Expander *expander, OpenTone *open, const Segment *segment);
void open_tone_finish(Expander *expander, OpenTone *open);

/* tones.c */
/* Adds a tone whose end is still to be set. */
ToneId tone_add(Expander *expander, const Voice *voice, Fraction start, Frame start_frame,
                double hz, const ToneStyle *style);
/* Where its first note is written. It searches, so it is only for reports. */
Span tone_span(const Expander *expander, ToneId id);
/* Gives a tone a style of its own, for the caller to change. */
ToneStyle *tone_restyle(Expander *expander, Tone *tone);
/* The frame of the release, from that of the tone's start, for a note between two such frames. */
Frame gate_after(Frame note_frame, Frame end_frame, double gate);
/* Sets where a tone's release begins, and so where it ends. */
void tone_set_gate(Expander *expander, ToneId id, Frame gate_frame);

/* note_memo.c: remembers what a plain note became, since most are played again under the same
 * settings. */
NoteMemo *note_memo_new(Arena *arena);
/* For a tone of one segment that has just been finished. `outer` is the scope of its chord. */
void note_memo_add(Expander *expander, const Scope *outer, const Segment *segment,
                   const OpenTone *open);
/* Plays a chord that neither ends nor starts a tie or a slur. False if a member is not known. */
bool note_memo_play(Expander *expander, Scope *scope, Voice *voice, const Chord *chord);

/* pedal.c */
struct Pedal {
    Length period; /* between changes, or LENGTH_NONE */
    Fraction swing;
    int64_t first_bar; /* that a period of several is counted from */
    Frame lift_frame;
    Pedal *next; /* in a list of the caller's */
};

void pedal_change(Expander *expander, Scope *scope, const PedalChange *change, Fraction position);
void pedal_lift(const Expander *expander, const Scope *scope, Pedal *pedal, Fraction position);
/* Once every note is known: lengthens those that a pedal holds. */
void pedal_hold_notes(Expander *expander);

/* sampled.c: gives each tone on a font or a sample its layers, and reads the points they need. */
void sampled_make_layers(Expander *expander);

/* choke.c. Without a loop, its frames are 0. */
void choke_tones(Expander *expander, Frame loop_start_frame, Frame loop_frames);

/* polyphony.c: reports if too many tones sound at once. `loop` may be all zero. */
bool polyphony_check(Expander *expander, Frame loop_start_frame, Frame loop_frames);
/* The same before all the tones are known. It passes any score whose tones may yet be shortened. */
bool polyphony_check_so_far(Expander *expander);

#endif
