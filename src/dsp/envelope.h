/* Everything that shapes a tone's level: envelope, declick, tremolo, choke, volume and gain, and a
 * font's own envelope and tremolo. */
#ifndef DSP_ENVELOPE_H
#define DSP_ENVELOPE_H

#include "dsp/font_envelope.h"

/* The stages end so many frames from the tone's start. Levels are divided by the sustain level, so
 * that a held note needs no pass over its samples. */
typedef struct EnvelopeStages {
    Frame attack_end, decay_end, gate, end;
    Frame fade_frames;
    Frame held_end; /* before which nothing has begun to end it */
    double peak, sustain, gate_level;
    FontStages font;
    double gain; /* by which they were divided, for the caller to apply with envelope_level */
    Ages flat;   /* in which there is nothing else */
} EnvelopeStages;

EnvelopeStages envelope_stages(const Score *score, const Tone *tone);
/* The sound's gain, and the tone's level if that is constant. */
double envelope_level(const Score *score, const Tone *tone);
void envelope_apply(const EnvelopeStages *stages, Amplified *signal);

/* From one level to another: the first 60 dB of an exponential, stretched so that it arrives. */
Exponential envelope_fall(double from, double to, Frame frames);

#endif
