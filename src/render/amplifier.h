/* A tone's source under its envelope: all of it but its constant gain, its pan and its sends. */
#ifndef RENDER_AMPLIFIER_H
#define RENDER_AMPLIFIER_H

#include "dsp/envelope.h"
#include "render/source_reader.h"

/* What one thread makes tones with. The last three are its own. */
typedef struct ToneScratch {
    const RenderContext *context;
    const SoundParts *parts;
    const SourceCache *sources;
    SourceScratch *source;
    float *spare, *spare_source; /* a block each */
} ToneScratch;

typedef struct Amplifier {
    const Tone *tone;
    EnvelopeStages stages;
    SourceReader reader;
} Amplifier;

void amplifier_start(Amplifier *amplifier, const ToneScratch *scratch, const Tone *tone);
/* Up to a block from that age, in `out` or as source_reader_read gives it. */
const float *amplifier_read(Amplifier *amplifier, const ToneScratch *scratch, Frame age,
                            size_t frames, float *out);

static inline ToneBlock tone_block_of(const RenderContext *context, const Tone *tone, Frame age,
                                      size_t frames) {
    const Score *score = context->score;
    return (ToneBlock){context, tone,  &score->sounds[tone->style->sound], score->master.rate_hz,
                       age,     frames};
}

#endif
