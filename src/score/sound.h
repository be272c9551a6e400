/* What a tone sounds like: the settings that `use` resets. */
#ifndef SCORE_SOUND_H
#define SCORE_SOUND_H

#include <stdbool.h>
#include <stdint.h>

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
    bool is_fixed;        /* runs at `ratio` hertz, whatever the note */
    bool has_fm;          /* takes the top of the stack as radians to add to its phase */
    double ratio;         /* to the note's frequency, with the detuning multiplied in */
    double phase;         /* at the start, in cycles */
    double width;         /* of a pulse, between 0 and 1 */
    double decay_seconds; /* to fall by 60 dB; 0 for no decay */
    const double *values; /* of `harmonics` or `table`: at least one */
    uint32_t value_count;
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

/* Times are from 0 to 24 hours. */
typedef struct Sound {
    Wave wave;
    Envelope envelope;
    Filter filter;
    double declick_seconds;
    double gain;
    double vibrato_semitones, vibrato_hz;  /* a sine of that amplitude, rising first */
    double tremolo_depth, tremolo_hz;      /* dips from full level by this share, 0 to 1 */
    double sweep_semitones, sweep_seconds; /* evenly in semitones */
    const char *instrument;                /* the last one used, or NULL */
    const char *builtin;                   /* the built-in that this derives from, or NULL */
    bool is_drum;
} Sound;

/* Whether two would give the same samples, whatever their names. */
bool sound_is_alike(const Sound *a, const Sound *b);

#endif
