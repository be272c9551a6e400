/* A font's volume envelope and tremolo, which are lines in decibels. */
#ifndef DSP_FONT_ENVELOPE_H
#define DSP_FONT_ENVELOPE_H

#include "dsp/gain_curve.h"

/* The stages end so many frames from the tone's start. Levels are divided by `gain`. */
typedef struct FontStages {
    Frame delay_end, attack_end, hold_end, decay_end, gate;
    double gain;                /* the sustain level, or 1 if that is silence */
    double sustain_db, gate_db; /* below the peak */
    Ages flat;                  /* in which the level is `gain` */
} FontStages;

/* `layer` may be NULL. */
FontStages font_stages(const Layer *layer, Frame gate, uint32_t rate_hz);
void font_envelope_apply(const FontStages *stages, Amplified *signal);

#endif
