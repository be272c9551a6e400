#include "sampler/layers.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "score/lookup.h"

enum {
    COARSE_OFFSET_POINTS = 32768,
    MIDDLE_C_KEY = 60,
    OPEN_CUTOFF_CENTS = 13500,
    SHORTEST_TIMECENTS = -12000,
    MILLISECOND_TIMECENTS = -11958,
    SHORTEST_RELEASE_TIMECENTS = -7200 /* 16 ms, since a shorter one clicks */
};

/* Puts the usual fonts near the loudness of the built-ins. */
static const double FONT_AMPLITUDE = 0.5;

static double clamp(double value, double lowest, double highest) {
    return fmin(fmax(value, lowest), highest);
}

static double seconds_of(double timecents, double longest) {
    return portable_exp2(clamp(timecents, SHORTEST_TIMECENTS, longest) / 1200);
}

/* The shortest delay stands for none, so that a note starts on its frame. Editors also write it as
 * exactly 1 ms, and layers that differ only in that must stay in phase. */
static double delay_of(double timecents) {
    return timecents > MILLISECOND_TIMECENTS ? seconds_of(timecents, 5000) : 0;
}

static double hz_of_cents(double cents) {
    return hz_of_key(cents / 100);
}

static double octaves_of(double cents) {
    return clamp(cents, -12000, 12000) / 1200;
}

/* `full_fall` is the sustain generator's value for silence. */
static Dahdsr envelope_of(const double *values, uint8_t key, double full_fall) {
    double below_middle = MIDDLE_C_KEY - key;
    double hold = values[STAGE_HOLD] + below_middle * clamp(values[STAGE_KEY_TO_HOLD], -1200, 1200);
    double decay =
        values[STAGE_DECAY] + below_middle * clamp(values[STAGE_KEY_TO_DECAY], -1200, 1200);
    return (Dahdsr){delay_of(values[STAGE_DELAY]),
                    seconds_of(values[STAGE_ATTACK], 8000),
                    seconds_of(hold, 5000),
                    seconds_of(decay, 8000),
                    1 - clamp(values[STAGE_SUSTAIN] / full_fall, 0, 1),
                    seconds_of(values[STAGE_RELEASE], 8000)};
}

static TriangleLfo lfo_of(const double *values) {
    return (TriangleLfo){delay_of(values[0]), hz_of_cents(clamp(values[1], -16000, 4500))};
}

/* Returns what it had to repair, or NULL. */
static const char *check_loop(Playback *playback, int64_t length) {
    int64_t first = playback->loop_start, last = playback->loop_end;
    int64_t start = first < last ? first : last, end = first < last ? last : first;
    playback->loop_start = start < 0 ? 0 : start;
    playback->loop_end = end > length ? length : end;
    if (playback->loop_end - playback->loop_start < 2 || playback->loop_end <= playback->start) {
        playback->loop_mode = LOOP_NONE;
        playback->loop_start = playback->loop_end = 0;
        return "has an empty loop, so it plays once";
    }
    return start < 0 || end > length ? "has a loop that runs past it, and is cut to fit"
           : first > last            ? "has its loop points reversed, and they are swapped"
                                     : NULL;
}

static int64_t offset_of(const double *values, Generator fine, Generator coarse) {
    return (int64_t)values[fine] + COARSE_OFFSET_POINTS * (int64_t)values[coarse];
}

static void set_addresses(const FontSample *sample, const double *values, LayeredSound *result) {
    Playback *playback = &result->layer.playback;
    int64_t start = offset_of(values, GEN_START_OFFSET, GEN_START_COARSE_OFFSET);
    int64_t shortening = offset_of(values, GEN_END_OFFSET, GEN_END_COARSE_OFFSET);
    playback->recording = sample->recording;
    playback->start = start > 0 ? start : 0;
    playback->end = sample->length + (shortening < 0 ? shortening : 0);
    int64_t modes = (int64_t)values[GEN_SAMPLE_MODES];
    if (modes & 1) {
        playback->loop_mode = modes & 2 ? LOOP_UNTIL_RELEASE : LOOP_ALWAYS;
        playback->loop_start = sample->loop_start + offset_of(values, GEN_LOOP_START_OFFSET,
                                                              GEN_LOOP_START_COARSE_OFFSET);
        playback->loop_end =
            sample->loop_end + offset_of(values, GEN_LOOP_END_OFFSET, GEN_LOOP_END_COARSE_OFFSET);
        result->repair = check_loop(playback, sample->length);
    }
    if (playback->start >= playback->end) {
        result->repair = "has offsets that leave nothing of it, so it is silent";
    } else if (!result->repair && (start < 0 || shortening > 0)) {
        result->repair = "has an offset that points outside it, which is ignored";
    }
}

static double points_per_cycle(const SampleHeader *header, const Region *region, double key_hz) {
    const double *values = region->values;
    double root = values[GEN_ROOT_KEY] >= 0 ? values[GEN_ROOT_KEY] : header->root_key;
    double cents = clamp(values[GEN_SCALE_TUNING], 0, 1200) *
                       (region->key - (root > 127 ? MIDDLE_C_KEY : root)) +
                   100 * clamp(values[GEN_COARSE_TUNE], -120, 120) +
                   clamp(values[GEN_FINE_TUNE], -12700, 12700) + header->correction_cents;
    return header->rate_hz * portable_exp2(cents / 1200) / key_hz;
}

/* Returns the filter's gain, which falls as its resonance rises. */
static double set_filter(const double *values, bool is_moved, Playback *playback) {
    Depths depths = {octaves_of(values[GEN_ENVELOPE_TO_CUTOFF]),
                     octaves_of(values[GEN_LFO_TO_CUTOFF]), 0};
    double q = portable_level_from_db(clamp(values[GEN_Q], 0, 960) / 10 - 3.01);
    double lowest_cents =
        values[GEN_CUTOFF] + 1200 * (fmin(depths.envelope_octaves, 0) - fabs(depths.lfo_octaves));
    if (is_moved || lowest_cents < OPEN_CUTOFF_CENTS || values[GEN_Q] > 0) {
        playback->cutoff_hz = hz_of_cents(clamp(values[GEN_CUTOFF], -12000, 36000));
        playback->q = q;
        playback->cutoff = depths;
    }
    return 1 / sqrt(q);
}

static void set_modulation(const Region *region, Playback *playback) {
    const double *values = region->values;
    Depths pitch = {octaves_of(values[GEN_ENVELOPE_TO_PITCH]), octaves_of(values[GEN_LFO_TO_PITCH]),
                    octaves_of(values[GEN_VIBRATO_TO_PITCH])};
    playback->pitch = pitch;
    if (pitch.envelope_octaves != 0 || playback->cutoff.envelope_octaves != 0) {
        playback->envelope = envelope_of(values + GEN_MODULATION_ENVELOPE, region->key, 1000);
    }
    if (pitch.lfo_octaves != 0 || playback->cutoff.lfo_octaves != 0) {
        playback->lfo = lfo_of(values + GEN_LFO_DELAY);
    }
    if (pitch.vibrato_octaves != 0) {
        playback->vibrato = lfo_of(values + GEN_VIBRATO_DELAY);
    }
}

/* Keeps only what acts on top of a layer, and what the score set besides the built-in. */
static void copy_settings(const Sound *sound, uint64_t kept, Sound *copy) {
#define KEEP(member, otherwise)                                                                    \
    (copy->member = kept & SOUND_FIELD(member) ? sound->member : (otherwise))
    KEEP(envelope.attack_seconds, 0);
    KEEP(envelope.decay_seconds, 0);
    KEEP(envelope.sustain, 1);
    KEEP(envelope.release_seconds, 0);
    KEEP(drive, 0);
    KEEP(declick_seconds, 0);
    KEEP(gain, 1);
    KEEP(vibrato, (Lfo){0});
    KEEP(tremolo, (Lfo){0});
    KEEP(sweep_semitones, 0);
#undef KEEP
    copy->sweep_seconds = sound->sweep_seconds;
    if (kept & SOUND_FIELD(filter)) {
        memcpy(&copy->filter, &sound->filter, sizeof copy->filter);
    }
    copy->is_drum = sound->is_drum;
}

static void set_amplifier(const Sound *sound, const Region *region, LayeredSound *result) {
    const double *values = region->values;
    Layer *layer = &result->layer;
    layer->has_envelope = true;
    layer->has_release = !(sound->set_by_score & SOUND_FIELD(envelope.release_seconds));
    layer->envelope = envelope_of(values + GEN_VOLUME_ENVELOPE, region->key, 10 * LAYER_FALL_DB);
    layer->envelope.release_seconds =
        fmax(layer->envelope.release_seconds, seconds_of(SHORTEST_RELEASE_TIMECENTS, 0));
    if (sound->set_by_score & SOUND_FIELD(envelope.attack_seconds)) {
        layer->envelope.attack_seconds = 0;
        layer->envelope.hold_seconds += sound->envelope.attack_seconds;
    }
    if (!layer->has_release && !(sound->set_by_score & SOUND_FIELD(declick_seconds))) {
        result->sound.declick_seconds = CHOKE_SECONDS;
    }
    layer->playback.delay_seconds = layer->envelope.delay_seconds;
    layer->tremolo_db = clamp(values[GEN_LFO_TO_VOLUME], -960, 960) / 10;
    if (layer->tremolo_db != 0) {
        layer->tremolo = lfo_of(values + GEN_LFO_DELAY);
    }
    layer->pan = clamp(values[GEN_PAN] / 500, -2, 2);
    layer->mono_gain = portable_cos_turns(clamp(layer->pan, -1, 1) / 8);
    result->sound.gain *=
        FONT_AMPLITUDE * portable_level_from_db(-clamp(values[GEN_ATTENUATION], 0, 1440) / 10);
}

bool layer_of_region(const Sound *sound, const Region *region, FontNote note,
                     LayeredSound *result) {
    Playback *playback = &result->layer.playback;
    memset(result, 0, sizeof *result);
    copy_settings(sound, sound->set_by_score, &result->sound);
    set_addresses(&sound->font->samples[region->sample], region->values, result);
    playback->points_per_cycle =
        points_per_cycle(&sound->font->font.samples[region->sample], region, note.key_hz);
    bool is_moved = note.moves_cutoff && result->sound.filter.kind == FILTER_OFF;
    result->sound.gain *= set_filter(region->values, is_moved, playback);
    set_modulation(region, playback);
    set_amplifier(sound, region, result);
    result->exclusive_class = (uint32_t)clamp(region->values[GEN_EXCLUSIVE_CLASS], 0, 127);
    return playback->start < playback->end;
}

void layer_of_channel(const Sound *sound, uint32_t channel, LayeredSound *result) {
    const DecodedAudio *audio = &sound->sample.file->audio;
    Playback *playback = &result->layer.playback;
    memset(result, 0, sizeof *result);
    copy_settings(sound, UINT64_MAX, &result->sound);
    playback->recording = &sound->sample.file->channels[channel];
    playback->end = audio->frames;
    double own_hz = hz_of_key(audio->root_key > 0 ? audio->root_key : MIDDLE_C_KEY);
    playback->points_per_cycle =
        audio->rate_hz / (sound->sample.root_hz > 0 ? sound->sample.root_hz : own_hz);
    if (audio->loop_end && !sound->is_drum) {
        playback->loop_mode = LOOP_ALWAYS;
        playback->loop_start = audio->loop_start;
        playback->loop_end = audio->loop_end;
        result->repair = check_loop(playback, audio->frames);
        if (!result->repair && !audio->is_loop_forwards) {
            result->repair = "has a loop that turns back, and it is played forwards";
        }
    }
    bool is_stereo = audio->channel_count == 2;
    result->layer.pan = is_stereo ? 2.0 * channel - 1 : 0;
    result->layer.mono_gain = is_stereo ? 0.5 : 1;
}
