/* One recording as a tone plays it. A note on a font or a stereo file is a tone for each layer. */
#ifndef SCORE_LAYER_H
#define SCORE_LAYER_H

#include <stdbool.h>
#include <stdint.h>

enum {
    LAYER_MAX_STEP = 256, /* points of the recording for a frame; above that it is silent */
    LAYER_FALL_DB = 96    /* of the volume envelope, from full to silent */
};

/* One channel of points, as one of the two types. Those past `count` were not needed. */
typedef struct SampleData {
    const int16_t *shorts;
    const float *floats;
    int64_t count;
} SampleData;

typedef enum LoopMode {
    LOOP_NONE,
    LOOP_ALWAYS,
    LOOP_UNTIL_RELEASE
} LoopMode;

/* A SoundFont envelope, from 0 to 1. Decay and release are straight, and their times are for the
 * whole fall. For volume, that fall is in decibels. */
typedef struct Dahdsr {
    double delay_seconds, attack_seconds, hold_seconds, decay_seconds, sustain, release_seconds;
} Dahdsr;

/* A triangle from -1 to 1 that rises from 0 after its delay. */
typedef struct TriangleLfo {
    double delay_seconds, hz;
} TriangleLfo;

/* How far each source of modulation moves a pitch or a cutoff at its peak. */
typedef struct Depths {
    double envelope_octaves, lfo_octaves, vibrato_octaves;
} Depths;

/* What comes before the amplifier. A source that moves nothing is all zero. */
typedef struct Playback {
    const SampleData *recording;
    int64_t start, end, loop_start, loop_end; /* in points; the ends are exclusive */
    LoopMode loop_mode;
    double points_per_cycle; /* of the tone's pitch */
    double delay_seconds;
    double cutoff_hz, q; /* a cutoff of 0 bypasses the filter */
    Depths pitch, cutoff;
    Dahdsr envelope;
    TriangleLfo lfo, vibrato;
} Playback;

typedef struct Layer {
    Playback playback;
    bool has_envelope;
    bool has_release; /* or else the envelope stops at the gate, and the sound's release follows */
    Dahdsr envelope;
    TriangleLfo tremolo;
    double tremolo_db;
    double pan;       /* added to the tone's */
    double mono_gain; /* in place of the pan, with one channel */
} Layer;

/* While the note is held, and after the attack. */
double dahdsr_held_value(const Dahdsr *envelope, double seconds);
/* The volume envelope of a held note, in dB below full, up to LAYER_FALL_DB. */
double layer_fall_db(const Layer *layer, double seconds);
/* From when the volume envelope stays that far below full, or INFINITY. */
double layer_seconds_to_fall(const Layer *layer, double gate_seconds, double db);

#endif
