/* What a tone sounds like: the settings that `use` resets. */
#ifndef SCORE_SOUND_H
#define SCORE_SOUND_H

#include <stddef.h>

#include "score/layer.h"

/* The compiler refuses anything beyond these, which keeps every sample finite. */
#define SOUND_MAX_LEVEL 1000.0    /* volume, gain, sustain and sends, either sign */
#define SOUND_MAX_WAVE_PEAK 1.0e6 /* any part of a wave, taking each oscillator at its peak */
#define SOUND_MAX_HZ 1.0e6        /* pitches, `freq` and cutoffs */
#define SOUND_MIN_HZ 0.001        /* pitches and cutoffs */
#define SOUND_MAX_RATIO 1000.0    /* either sign, before detuning */
#define SOUND_MAX_SEMITONES 120.0 /* detune, vibrato, sweep and filter `env`, either sign */
#define SOUND_MAX_LFO_HZ 1000.0   /* the rate of vibrato and tremolo */
#define SOUND_MIN_Q 0.1
#define SOUND_MAX_Q 100.0
enum {
    WAVE_MAX_OSCILLATORS = 256,
    WAVE_MAX_VALUES = 4096 /* in a `harmonics` or `table` */
};

typedef enum Shape {
    SHAPE_SINE,
    SHAPE_SINE2,
    SHAPE_SQUARE,
    SHAPE_PULSE,
    SHAPE_SAW,
    SHAPE_TRIANGLE,
    SHAPE_NOISE,
    SHAPE_BINARY,
    SHAPE_WHITE,
    SHAPE_PINK,
    SHAPE_HARMONICS,
    SHAPE_TABLE,
    SHAPE_COUNT
} Shape;

typedef struct Oscillator {
    Shape shape;
    bool is_raw;
    bool is_fixed;         /* runs at `ratio` hertz, whatever the note */
    bool has_fm;           /* takes the top of the stack as radians to add to its phase */
    double ratio;          /* to the note's frequency, with the detuning multiplied in */
    double phase;          /* at the start, in cycles */
    double width;          /* of a pulse, between 0 and 1 */
    double attack_seconds; /* to rise from nothing, along a line */
    double decay_seconds;  /* to fall by 60 dB; 0 for no decay */
    const double *values;  /* of `harmonics` or `table`: at least one */
    uint32_t value_count;
    uint32_t number; /* its place in the wave as written, which seeds its noise */
} Oscillator;

typedef enum WaveOperation {
    WAVE_NUMBER,
    WAVE_OSCILLATOR,
    WAVE_ADD,
    WAVE_SUBTRACT,
    WAVE_MULTIPLY,
    WAVE_NEGATE
} WaveOperation;

typedef struct WaveStep {
    WaveOperation operation;
    double number;
    Oscillator oscillator;
} WaveStep;

/* A wave expression in postfix order. */
typedef struct Wave {
    const WaveStep *steps;
    uint32_t step_count;
} Wave;

/* The attack is linear. Decay and release fall along the first 60 dB of an exponential, stretched
 * to arrive exactly. */
typedef struct Envelope {
    double attack_seconds, decay_seconds, sustain, release_seconds;
} Envelope;

typedef enum FilterKind {
    FILTER_OFF,
    FILTER_LOWPASS,
    FILTER_HIGHPASS,
    FILTER_BANDPASS
} FilterKind;

typedef struct Filter {
    FilterKind kind; /* the bandpass has a gain of 1 at its centre */
    double cutoff_hz, q;
    double envelope_semitones, decay_seconds; /* falls back like an envelope's decay */
    double tracking; /* 1 follows the pitch curve exactly, from c4 at 261.626 Hz; -4 to 4 */
} Filter;

/* Files that only the compiler looks into. */
typedef struct FontFile FontFile;
typedef struct SampleFile SampleFile;

typedef struct SampleChoice {
    SampleFile *file; /* played in place of the wave, unless NULL */
    double root_hz;   /* or 0 for the file's own */
} SampleChoice;

/* A font's preset, played in place of the wave or the sample. */
typedef struct PresetChoice {
    const char *name; /* or NULL */
    uint32_t number;  /* from 1, or 0 */
} PresetChoice;

/* The key of a font's kit that a drum strikes, and the pitch at which that is not retuned. */
typedef struct DrumKey {
    double hz; /* 0 if the key is the one nearest to the pitch */
    uint32_t key;
} DrumKey;

/* A sine that starts after its delay. With a delay, it grows to its depth through one cycle. */
typedef struct Lfo {
    double depth, hz, delay_seconds;
} Lfo;

/* Times are from 0 to 24 hours. Setting `wave` clears the two fields after it, and setting `sample`
 * the one. */
typedef struct Sound {
    Wave wave;
    SampleChoice sample;
    PresetChoice preset;
    uint64_t bank;
    DrumKey drum_key;
    Envelope envelope;
    Filter filter;
    double drive; /* g in tanh(g x) / tanh(g), or 0 */
    double declick_seconds;
    double gain;
    Lfo vibrato;                           /* in semitones, rising first */
    Lfo tremolo;                           /* dips from full level by this share, 0 to 1 */
    double sweep_semitones, sweep_seconds; /* evenly in semitones */
    uint64_t set_by_score;                 /* a SOUND_FIELD for each that no built-in set last */
    const char *instrument;                /* the last one used, or NULL */
    const char *builtin;                   /* the built-in that this derives from, or NULL */
    FontFile *font;                        /* NULL unless it has a preset to play from it */
    uint32_t velocity;                     /* with a font: 1 to 127, or 0 to follow the level */
    bool is_drum;
    const Layer *layer; /* only in a tone's sound, which then plays nothing else */
} Sound;

#define SOUND_FIELD_AT(offset) (UINT64_C(1) << (offset) / 8)
#define SOUND_FIELD(member) SOUND_FIELD_AT(offsetof(Sound, member))
_Static_assert(sizeof(Sound) < 63 * 8, "each field has a bit");

/* Whether two would give the same samples, whatever their names. */
bool sound_is_alike(const Sound *a, const Sound *b);

#endif
