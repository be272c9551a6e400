#include "render/sound_parts.h"

#include "base/interner.h"
#include "dsp/wave_split.h"

/* All that a source depends on, besides its tone's curves and gate. */
typedef struct SourceKey {
    const WaveStep *steps;
    Playback playback;
    Filter filter;
    Lfo vibrato;
    double drive, sweep_semitones, sweep_seconds;
} SourceKey;

static const Sound *with_wave(Arena *arena, const Sound *sound, Wave wave) {
    if (!wave.step_count || wave.step_count == sound->wave.step_count) {
        return wave.step_count ? sound : NULL;
    }
    Sound *copy = memcpy(ARENA_NEW(arena, Sound), sound, sizeof *sound);
    copy->wave = wave;
    return copy;
}

static SoundParts parts_of_wave(Arena *arena, const Sound *sound, uint32_t rate_hz) {
    SplitWave split = wave_split(arena, sound->wave, rate_hz);
    if (split.noisy.step_count && sound->drive != 0) {
        return (SoundParts){.noise = sound, .noise_frames = INT64_MAX};
    }
    return (SoundParts){.common = with_wave(arena, sound, split.tonal),
                        .noise = with_wave(arena, sound, split.noisy),
                        .noise_frames = split.noise_frames};
}

static const Sound *without_filters(Arena *arena, const Sound *sound) {
    Sound *copy = memcpy(ARENA_NEW(arena, Sound), sound, sizeof *sound);
    Layer *layer = memcpy(ARENA_NEW(arena, Layer), sound->layer, sizeof(Layer));
    Playback *playback = &layer->playback;
    memset(&copy->filter, 0, sizeof copy->filter);
    copy->layer = layer;
    playback->cutoff_hz = playback->q = 0;
    playback->cutoff = (Depths){0};
    playback->envelope = playback->pitch.envelope_octaves != 0 ? playback->envelope : (Dahdsr){0};
    playback->lfo = playback->pitch.lfo_octaves != 0 ? playback->lfo : (TriangleLfo){0};
    return copy;
}

static SoundParts parts_of_layer(Arena *arena, const Sound *sound) {
    bool filters_after = sound->layer->playback.cutoff.envelope_octaves != 0 && sound->drive == 0;
    const Sound *common = filters_after ? without_filters(arena, sound) : sound;
    const Playback *playback = &common->layer->playback;
    return (SoundParts){.common = common,
                        .follows_gate = playback->loop_mode == LOOP_UNTIL_RELEASE ||
                                        playback->pitch.envelope_octaves != 0 ||
                                        playback->cutoff.envelope_octaves != 0,
                        .filters_after = filters_after};
}

static uint32_t identify(Interner *sources, const Sound *whole, const Sound *common) {
    SourceKey key;
    memset(&key, 0, sizeof key);
    key.steps = whole->wave.steps;
    if (common->layer) {
        memcpy(&key.playback, &common->layer->playback, sizeof key.playback);
    }
    memcpy(&key.filter, &common->filter, sizeof key.filter);
    key.vibrato = common->vibrato;
    key.drive = common->drive;
    key.sweep_semitones = common->sweep_semitones;
    key.sweep_seconds = common->sweep_seconds;
    return interner_add(sources, &key, sizeof key);
}

typedef struct WholeKey {
    Sound sound;
    Layer layer;
} WholeKey;

static uint32_t identify_whole(Interner *wholes, const Sound *sound) {
    WholeKey key;
    memset(&key, 0, sizeof key);
    memcpy(&key.sound, sound, sizeof key.sound);
    if (sound->layer) {
        memcpy(&key.layer, sound->layer, sizeof key.layer);
    }
    key.sound.gain = key.layer.pan = key.layer.mono_gain = 0;
    key.sound.layer = NULL;
    key.sound.instrument = key.sound.builtin = NULL;
    key.sound.set_by_score = 0;
    return interner_add(wholes, &key, sizeof key);
}

const SoundParts *sound_parts_new(Arena *arena, const Score *score) {
    SoundParts *all = ARENA_ARRAY(arena, SoundParts, score->sound_count);
    Interner sources = {.arena = arena_new_child(arena)}, wholes = {.arena = sources.arena};
    for (size_t i = 0; i < score->sound_count; i++) {
        const Sound *sound = &score->sounds[i];
        /* Only layers play a font, and a sound with no gain is not played at all. */
        if (!sound->font && sound->gain != 0) {
            all[i] = sound->layer ? parts_of_layer(arena, sound)
                                  : parts_of_wave(arena, sound, score->master.rate_hz);
            all[i].common_id = all[i].common ? identify(&sources, sound, all[i].common) : 0;
            all[i].whole_id = identify_whole(&wholes, sound);
        }
    }
    arena_free(sources.arena);
    return all;
}

double sound_cost(const Sound *sound) {
    bool is_plain_sine =
        sound->wave.step_count == 1 && sound->wave.steps->oscillator.shape == SHAPE_SINE;
    double generator = sound->layer    ? 4 + (sound->layer->playback.cutoff_hz != 0)
                       : is_plain_sine ? 0.2
                                       : 0.25 * (sound->wave.step_count + 1);
    return generator + (sound->vibrato.depth != 0) + (sound->filter.kind != FILTER_OFF) +
           (sound->drive != 0 ? 25 : 0);
}
