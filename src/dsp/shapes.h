/* How each shape of oscillator turns a block of phases into samples. */
#ifndef DSP_SHAPES_H
#define DSP_SHAPES_H

#include "dsp/pitch.h"

/* What an oscillator carries from one block to the next. */
typedef struct OscillatorState {
    Phase phase;    /* at the start of the next window */
    uint64_t cycle; /* how many have passed by then; kept by held noise only */
    PinkState pink;
} OscillatorState;

typedef struct OscillatorJob {
    const ToneBlock *block;
    const Kernels *kernels;
    const Oscillator *oscillator;
    OscillatorState *state;
    const PitchTrack *track;
    double ratio; /* of the oscillator to the track */
    Phases phases;
    uint64_t noise_seed;
    float fm_cycles_per_unit; /* with `fm`, `out` holds the modulator on entry */
    float *out, *spare;
} OscillatorJob;

typedef struct ShapeTraits {
    void (*generate)(const OscillatorJob *job);
    bool is_unpitched;
    bool is_random; /* differs from note to note */
    bool needs_listed_phases;
    bool needs_blep;
    bool mutes_at_nyquist; /* falls silent as a whole there, unless it is raw */
    bool is_stateful;      /* has state besides its phase, so seeking must render it */
} ShapeTraits;

const ShapeTraits *shape_traits(Shape shape);

#endif
