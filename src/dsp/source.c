#include "dsp/source.h"

#include "dsp/filter.h"
#include "dsp/noise.h"

struct SourceScratch {
    WaveScratch *wave;
    PitchTrack *track;
    PointWindow window;
    float *drive;
};

SourceNeeds source_needs(const Score *score) {
    SourceNeeds needs = {0};
    for (const Sound *sound = score->sounds; sound < score->sounds + score->sound_count; sound++) {
        if (!sound->font && !sound->layer) {
            wave_add_needs(&needs.wave, &sound->wave);
        }
        needs.has_drive |= sound->drive != 0;
        needs.has_layers |= sound->layer != NULL;
    }
    for (size_t i = 0; needs.has_layers && i < score->tone_count; i++) {
        if (score->sounds[score->tones[i].style->sound].layer) {
            StretchRange range = playback_stretches(score, &score->tones[i]);
            for (Stretch stretch = range.least; stretch <= range.most; stretch++) {
                needs.stretches[stretch] = true;
            }
        }
    }
    return needs;
}

const RenderContext *render_context_new(Arena *arena, const Score *score, const Kernels *kernels,
                                        const SourceNeeds *needs) {
    const SincTable **sincs = ARENA_ALIGNED(arena, const SincTable *, STRETCH_COUNT);
    for (Stretch stretch = 0; stretch < STRETCH_COUNT; stretch++) {
        sincs[stretch] = needs->stretches[stretch] ? sinc_table_new(arena, stretch) : NULL;
    }
    RenderContext *context = ARENA_ALIGNED(arena, RenderContext, 1);
    *context = (RenderContext){
        score,
        kernels,
        needs->wave.needs_blep ? blep_tables_new(arena, score->master.rate_hz) : NULL,
        needs->has_drive ? drive_filters_new(arena) : NULL,
        sincs,
        noise_pink_filter(score->master.rate_hz)};
    return context;
}

SourceScratch *source_scratch_new(Arena *arena, const RenderContext *context,
                                  const SourceNeeds *needs) {
    SourceScratch *scratch = ARENA_ALIGNED(arena, SourceScratch, 1);
    scratch->wave = wave_scratch_new(arena, &needs->wave);
    scratch->drive = needs->has_drive ? blocks_new(arena, 2) : NULL;
    for (Stretch stretch = STRETCH_COUNT; stretch-- && !scratch->track;) {
        if (context->sincs[stretch]) {
            scratch->window = playback_window_new(arena, context->sincs[stretch], stretch);
            scratch->track = ARENA_ALIGNED(arena, PitchTrack, 1);
        }
    }
    return scratch;
}

void source_filter(const ToneBlock *block, SourceState *state, ScaledBuffer *signal) {
    const Layer *layer = block->sound->layer;
    if (layer && layer->playback.cutoff_hz != 0) {
        playback_filter(block, &state->font_filter, signal);
    }
    if (block->sound->filter.kind != FILTER_OFF) {
        filter_apply(block, &state->filter, signal);
    }
}

static ScaledBuffer generate_and_filter(SourceScratch *scratch, const ToneBlock *block,
                                        SourceState *state, float *out) {
    ScaledBuffer signal = {out, 1};
    if (block->sound->layer) {
        playback_render(block, &state->playback, scratch->track, scratch->window, out);
    } else {
        signal = wave_render(scratch->wave, block, state->oscillators, out);
    }
    source_filter(block, state, &signal);
    return signal;
}

ScaledBuffer source_render(SourceScratch *scratch, const ToneBlock *block, SourceState *state,
                           float *out) {
    if (block->sound->drive == 0) {
        return generate_and_filter(scratch, block, state, out);
    }
    ToneBlock ahead = *block;
    if (block->age == 0) {
        ahead.frames = DRIVE_REACH;
        drive_start(block->context->kernels, &state->drive,
                    generate_and_filter(scratch, &ahead, state, out));
    }
    ahead.age += DRIVE_REACH;
    ahead.frames = block->frames;
    ScaledBuffer signal = generate_and_filter(scratch, &ahead, state, out);
    drive_apply(block, &state->drive, scratch->drive, &signal);
    return signal;
}

void source_skip(SourceScratch *scratch, const ToneBlock *block, SourceState *state, float *out) {
    const Sound *sound = block->sound;
    WaveNeeds needs = {0};
    wave_add_needs(&needs, &sound->wave);
    if (sound->layer || needs.is_stateful || sound->filter.kind != FILTER_OFF ||
        sound->drive != 0) {
        source_render(scratch, block, state, out);
    } else {
        wave_skip(scratch->wave, block, state->oscillators);
    }
}
