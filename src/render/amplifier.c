#include "render/amplifier.h"

void amplifier_start(Amplifier *amplifier, const ToneScratch *scratch, const Tone *tone) {
    const Score *score = scratch->context->score;
    amplifier->tone = tone;
    amplifier->stages = envelope_stages(score, tone);
    source_reader_start(&amplifier->reader, &scratch->parts[tone->style->sound],
                        source_cache_find(scratch->sources, (ToneId)(tone - score->tones)));
}

const float *amplifier_read(Amplifier *amplifier, const ToneScratch *scratch, Frame age,
                            size_t frames, float *out) {
    ToneBlock block = tone_block_of(scratch->context, amplifier->tone, age, frames);
    const float *source = source_reader_read(&amplifier->reader, scratch->source, &block);
    if (age >= amplifier->stages.flat.start &&
        tone_block_end(&block) <= amplifier->stages.flat.end) {
        return source;
    }
    Amplified signal = amplified_from(&block, source, out);
    envelope_apply(&amplifier->stages, &signal);
    return amplified_finish(&signal);
}
