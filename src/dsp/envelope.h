/* Everything that shapes a tone's level: envelope, declick, tremolo, choke, volume and gain,
 * and a font's own envelope and tremolo. */
#ifndef DSP_ENVELOPE_H
#define DSP_ENVELOPE_H

#include "dsp/tone_block.h"

/* Where a tone's stages end, in frames from its start. */
typedef struct EnvelopeStages {
    Frame attack_end, decay_end, gate, end;
    Frame fade_frames;
    double gate_level;   /* from which the release falls */
    double font_gate_db; /* how far a font's envelope has fallen by then */
} EnvelopeStages;

EnvelopeStages envelope_stages(const Score *score, const Tone *tone);
void envelope_apply(const ToneBlock *block, const EnvelopeStages *stages, ScaledBuffer *signal);

/* The segment from one level to another in `frames`, starting `elapsed` frames in. It is the
 * first 60 dB of an exponential, stretched so that it arrives. */
ExpSegment envelope_segment(double from, double to, Frame frames, Frame elapsed);

#endif
