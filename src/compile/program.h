/* The analyzed score: every note has its octave, accidental and length, and every
 * name and value has been checked. What depends on where a pattern is played is still to come. */
#ifndef COMPILE_PROGRAM_H
#define COMPILE_PROGRAM_H

#include "base/search.h"
#include "sampler/files.h"
#include "source/source.h"
#include "syntax/name.h"

typedef enum LengthKind {
    LENGTH_NONE,
    LENGTH_WHOLES,
    LENGTH_SECONDS,
    LENGTH_FRAMES,
    LENGTH_BARS
} LengthKind;

typedef struct Length {
    LengthKind kind;
    Fraction amount;
} Length;

static inline bool length_is_clock(const Length *length) {
    return length->kind == LENGTH_SECONDS || length->kind == LENGTH_FRAMES;
}

/* For a clock length. */
static inline Fraction length_seconds(const Length *length, uint32_t rate_hz) {
    return length->kind == LENGTH_FRAMES ? fraction_divide(length->amount, (Fraction){rate_hz, 1})
                                         : length->amount;
}

typedef struct Key {
    int8_t sharps; /* flats are negative */
    bool is_minor;
} Key;

/* What `use` resets. */
typedef struct InstrumentSettings {
    Sound sound;
    double portamento_seconds;
} InstrumentSettings;

typedef struct Step Step;

typedef enum Voicing {
    VOICING_ROOT,
    VOICING_CLOSE
} Voicing;

/* The settings that are plain values. */
typedef struct VoiceSettings {
    InstrumentSettings instrument_settings;
    double transpose_semitones; /* this block's own share */
    double tuning_hz, gate, reverb_send, echo_send;
    Fraction swing;
    FontFile *font;    /* or NULL */
    uint32_t velocity; /* or 0 to follow the level */
    bool chokes;
    Voicing voicing;
    Fraction strum_seconds; /* negative from the top */
    Length arpeggio;        /* LENGTH_NONE if it is off */
    const Step *figure;     /* a block, or NULL */
} VoiceSettings;

/* How much there is to play. It may run far beyond any integer before it is refused. */
typedef struct Counts {
    double notes, statements;
} Counts;

typedef struct Instrument {
    const char *name;
    InstrumentSettings instrument_settings;
    double drum_hz;                /* 0 unless it is a drum */
    const struct Instrument *base; /* named by its leading `use` */
    const Step *steps;             /* its performance settings, which follow the base's */
    bool has_key;
    bool gives_drum_key; /* this definition itself has a note as its `pitch` */
    Key key;
    uint32_t step_count, depth; /* those of its bases included */
} Instrument;

typedef enum __attribute__((packed)) PitchKind {
    PITCH_NOTE,
    PITCH_FREQUENCY,
    PITCH_DRUM,
    PITCH_DEGREE /* in a figure */
} PitchKind;

/* A figure's other degrees count the chord's notes from 1. */
enum {
    DEGREE_ALL = -1,
    DEGREE_BASS = 0
};

/* Flags. */
typedef enum __attribute__((packed)) Expression {
    EXPRESSION_ACCENT = 1 << 0,
    EXPRESSION_GHOST = 1 << 1,
    EXPRESSION_STACCATO = 1 << 2
} Expression;

/* What a pitch is to its chord symbol. */
typedef enum __attribute__((packed)) ChordRole {
    ROLE_NONE, /* it is written out */
    ROLE_ROOT,
    ROLE_UPPER,
    ROLE_SLASH_BASS
} ChordRole;

typedef struct Pitch {
    PitchKind kind;
    int8_t letter, accidental, octave;
    Expression expression;
    ChordRole role;
    int16_t degree;
    uint32_t glide_count; /* the pitches after this one that it glides through */
    Span within; /* counted from the start of its step, so that steps can share their pitches */
    union {
        double cents, hz;
        const Instrument *drum;
    };
} Pitch;

/* A row of analyze/prefixes.c's table. */
typedef struct Ornament {
    const char *word;
    const char *notes; /* + for the upper neighbour, - for the lower, and = for the main note */
    bool is_trill;     /* the notes alternate for as long as they fit */
} Ornament;

/* What the words before a note add to it. */
typedef struct Decoration {
    const Ornament *ornament; /* or NULL */
    const Pitch *neighbour;   /* that the ornament names, or NULL; its octave may be NO_OCTAVE */
    const Step *graces;       /* a list of STEP_NOTES, or NULL */
    uint32_t grace_count;
    Fraction fermata; /* how many times as long; invalid without one */
} Decoration;

/* A block that is stretched to a clock length. */
typedef struct ClockStretch {
    const Length *length;
    Fraction own_wholes;
} ClockStretch;

typedef struct PedalChange {
    bool is_down;
    Length period; /* between changes, or LENGTH_NONE */
} PedalChange;

typedef struct VoiceBlock {
    NameId name;
    uint32_t slot; /* the blocks of one name in a group share one; from 0, in order */
    const Step *next_in_slot;
} VoiceBlock;

typedef struct Passes {
    const uint32_t *numbers; /* sorted */
    size_t count;
} Passes;

/* Bytes to copy into the VoiceSettings. */
typedef struct Change {
    size_t offset, size;
    const void *bytes;
} Change;

typedef enum FaderId {
    FADER_VOLUME,
    FADER_PAN,
    FADER_CUTOFF,
    FADER_COUNT
} FaderId;

typedef struct Fade {
    FaderId fader;
    double target;
    Length over;
} Fade;

typedef enum MarkKind {
    MARK_TEMPO,
    MARK_METRE,
    MARK_PICKUP,
    MARK_FADE,
    MARK_KIND_COUNT
} MarkKind;

typedef struct Mark {
    MarkKind kind;
    Fraction value; /* quarters a minute, the metre as written (so 6/8), a length or a level */
    Length over;
    bool is_resume; /* the tempo is that from before the last ramp */
} Mark;

/* Notes with no length of their own, after a closing brace has undone the last one written. */
typedef struct RevertedLength {
    Span first_note;
    Fraction written, actual;
    Fraction excess; /* how much longer they last for it, in all */
} RevertedLength;

/* A step of a run: one of the program's templates, whose span counts from `start`. */
typedef struct RunItem {
    uint32_t template_id;
    Offset start;
} RunItem;

typedef struct Run {
    uint32_t first, count; /* of the program's items */
    Fraction wholes;
} Run;

typedef enum __attribute__((packed)) StepKind {
    STEP_NOTES, /* a note or a chord, or with no pitches a rest */
    STEP_RUN,   /* plain notes and bar checks, packed */
    /* These have a body. */
    STEP_BLOCK,
    STEP_PATTERN,
    STEP_SLUR,
    STEP_REPEAT,
    STEP_ENDING,
    STEP_TUPLET,
    STEP_CLOCK_STRETCH,
    STEP_GRID,        /* its body is a block for each row, all of one length */
    STEP_VOICE_GROUP, /* voice blocks, with the settings that stand between them */
    STEP_VOICE,
    /* These take no time. */
    STEP_CHANGE,
    STEP_FADE,
    STEP_USE,
    STEP_PEDAL,
    STEP_MARK,
    STEP_BAR_CHECK,
    STEP_LOOP,
    STEP_BROKEN /* music that had an error */
} StepKind;

struct Step {
    StepKind kind;
    bool is_tied;
    Key key;
    uint32_t times;
    Span span;
    Step *next;
    union {
        struct {
            const Length *length;
            const Pitch *pitches;
            uint32_t pitch_count;
            uint32_t decoration; /* an index into the program's, or 0 */
        };
        struct {
            Step *body;
            union {
                Passes passes;     /* of an ending */
                Fraction scale;    /* of a tuplet */
                size_t slot_count; /* of a voice group */
                VoiceBlock voice;
                const ClockStretch *stretch;
            };
        };
        Run run; /* its span is that of its last note */
        Change change;
        const Fade *fade;
        const PedalChange *pedal;
        const Instrument *instrument;
        const Mark *mark;
        const RevertedLength *reverted; /* before a bar check, or NULL */
    };
};

static inline bool step_has_body(const Step *step) {
    return step->kind >= STEP_BLOCK && step->kind <= STEP_VOICE;
}

static inline bool step_is_music(const Step *step) {
    return step->kind <= STEP_VOICE;
}

static inline bool step_plays_on_pass(const Step *step, uint32_t pass) {
    if (step->kind != STEP_ENDING) {
        return true;
    }
    size_t i;
    LAST_WHERE(i, step->passes.count, step->passes.numbers[i] <= pass);
    return step->passes.numbers[i] == pass;
}

/* The master block as it was written. */
typedef struct MasterDraft {
    Master master; /* a rate or a channel count of 0 is still to be chosen */
    Length echo_time;
    Span echo_span, loudness_span;
} MasterDraft;

typedef struct Tags {
    const char *title, *composer, *comment;
} Tags;

/* A font, and where it was first named. */
typedef struct NamedFont {
    FontFile *file;
    Span span;
} NamedFont;

typedef struct Media {
    SampleMemory memory;
    VECTOR(NamedFont) fonts;
    VECTOR(SampleFile *) samples;
    bool has_failed; /* a file could not be read */
} Media;

typedef struct Program {
    Step *steps;
    const Interner *names;
    NameId main_voice;
    MasterDraft master;
    Tags tags;
    Media *media;
    VECTOR(Decoration) decorations; /* after an unused one */
    VECTOR(Step) templates;
    VECTOR(RunItem) run_items;
    Counts counts;
    size_t max_statements;
    bool needs_dry_run;    /* to count its notes or to find its fermatas */
    bool skips_bar_checks; /* it is a pattern that the score may start anywhere in a bar */
    bool has_gaps;         /* music with errors has been left out, so positions may be wrong */
} Program;

#endif
