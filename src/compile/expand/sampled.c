/* Puts layers in place of the tones that play a font or a sample. A note keeps its tone for the
 * first layer, and each further one gets a copy. */
#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "compile/expand/expander.h"
#include "sampler/layers.h"
#include "sampler/presets.h"
#include "score/audio_length.h"
#include "score/lookup.h"

enum {
    SOFTEST_VELOCITY = 15,
    HARDEST_VELOCITY = 127,
    VELOCITIES_PER_DB = 4,
    READ_AHEAD_FRAMES = 128, /* covers the resampler's reach, and the drive's */
    RING_POINTS = 16
};

typedef struct ChosenLayer {
    SoundId sound;
    uint32_t exclusive_class;
    FontSample *sample; /* NULL for a sample file */
} ChosenLayer;

/* Notes that agree in all this have the same layers. It has no padding. */
typedef struct LayerRequest {
    SoundId sound;
    Strike strike;
    uint16_t moves_cutoff;
} LayerRequest;

/* A tone that goes right round its sample's own loop. */
typedef struct LoopingTone {
    ToneId id;
    Frame looped_frame; /* by which it has */
    const FontSample *sample;
} LoopingTone;

typedef struct LayerMaker {
    Expander *expander;
    Span span; /* of the note at hand */
    Interner requests, layers, warnings;
    VECTOR(ChosenLayer) chosen;
    VECTOR(size_t) chosen_ends; /* by request, after a 0 */
    const Preset **presets;     /* by the score's own sounds, once chosen */
    Region *regions;
    VECTOR(LoopingTone) looping;
} LayerMaker;

/* Once for each message, at the first note that meets it. */
PRINTF_LIKE(2, 3) static Report *warn(LayerMaker *maker, const char *format, ...) {
    Text text = {.arena = maker->warnings.arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    size_t count = maker->warnings.entries.count;
    return interner_add(&maker->warnings, text.bytes, text.length) < count
               ? NULL
               : reporter_warning(maker->expander->reporter, maker->span, "%s", text.bytes);
}

static void refuse_font(Expander *expander, Span span, const FontFile *font, const Text *fault) {
    reporter_error(expander->reporter, span, "cannot read '%s': %s", font->media.path,
                   fault->bytes);
    expander->program->media->has_failed = expander->has_stopped = true;
}

static void choose(LayerMaker *maker, LayeredSound *layered, FontSample *sample) {
    uint32_t index = interner_add(&maker->layers, &layered->layer, sizeof(Layer));
    layered->sound.layer = maker->layers.entries.items[index].bytes;
    SoundId id = interner_add(&maker->expander->sounds, &layered->sound, sizeof(Sound));
    VECTOR_PUSH(maker->requests.arena, &maker->chosen,
                (ChosenLayer){id, layered->exclusive_class, sample});
}

static void choose_channels(LayerMaker *maker, const Sound *sound) {
    SampleFile *file = sound->sample.file;
    file->is_played = true;
    for (uint32_t channel = 0; channel < file->audio.channel_count; channel++) {
        LayeredSound layered;
        layer_of_channel(sound, channel, &layered);
        choose(maker, &layered, NULL);
        if (layered.repair) {
            warn(maker, "'%s' %s", file->media.name, layered.repair);
        }
    }
    maker->expander->is_stereo |= file->audio.channel_count == 2;
}

static void choose_region(LayerMaker *maker, const Sound *sound, const Region *region,
                          FontNote note) {
    FontFile *font = sound->font;
    FontSample *sample = &font->samples[region->sample];
    Text fault = {.arena = maker->warnings.arena};
    if (!font_sample_open(&maker->expander->program->media->memory, font, region->sample, &fault)) {
        refuse_font(maker->expander, maker->span, font, &fault);
        return;
    }
    LayeredSound layered;
    if (layer_of_region(sound, region, note, &layered)) {
        layered.sound.gain *= portable_level_from_db(
            (double)(HARDEST_VELOCITY - note.strike.velocity) / VELOCITIES_PER_DB);
        choose(maker, &layered, sample);
    }
    if (sample->fault || layered.repair) {
        warn(maker, "the sample '%s' of '%s' %s", font->font.samples[region->sample].name,
             font->media.name, sample->fault ? sample->fault : layered.repair);
    }
}

static const Preset *preset_of(LayerMaker *maker, SoundId id) {
    if (!maker->presets[id]) {
        Text doubt = {.arena = arena_new_child(maker->warnings.arena)};
        const char *near_name;
        maker->presets[id] = preset_choose(expander_sound(maker->expander, id), &doubt, &near_name);
        Report *report = doubt.length ? warn(maker, "%s", doubt.bytes) : NULL;
        report_help(report, "'scorec instruments --soundfont FILE' lists a font's presets");
        if (near_name) {
            report_help(report, "did you mean \"%s\"?", near_name);
        }
        arena_free(doubt.arena);
    }
    return maker->presets[id];
}

static void choose_regions(LayerMaker *maker, const Sound *sound, LayerRequest request) {
    Expander *expander = maker->expander;
    const Preset *preset = preset_of(maker, request.sound);
    size_t count = regions_find(&sound->font->font, preset, request.strike, maker->regions);
    if (count == 0) {
        report_help(warn(maker, "'%s' has no sample for key %u, so this is silent", preset->name,
                         request.strike.key),
                    "choose another pitch or program, or write 'soundfont off' for this voice");
    } else if (count > MAX_NOTE_REGIONS) {
        reporter_error(expander->reporter, maker->span,
                       "'%s' passes the limit of %d samples for one note", preset->name,
                       MAX_NOTE_REGIONS);
        expander->has_stopped = true;
    }
    FontNote note = {request.strike,
                     sound->drum_key.hz > 0 ? sound->drum_key.hz : hz_of_key(request.strike.key),
                     request.moves_cutoff};
    for (size_t i = 0; i < count && !expander->has_stopped; i++) {
        choose_region(maker, sound, &maker->regions[i], note);
    }
    sound->font->is_played = expander->is_stereo = true;
}

static LayerRequest request_for(const Expander *expander, const Tone *tone, const Sound *sound) {
    LayerRequest request = {.sound = tone->style->sound};
    if (!sound->font) {
        return request;
    }
    const CurvePoint *points = expander->curves.points.items;
    Extremes level = score_curve_extremes(points, tone->style->level);
    Extremes cutoff = score_curve_extremes(points, tone->style->cutoff);
    double db = portable_db_from_level(fmax(fmax(level.highest, -level.lowest), 1e-9));
    double velocity = fmax(round(HARDEST_VELOCITY + VELOCITIES_PER_DB * db), SOFTEST_VELOCITY);
    double key = fmin(fmax(round(key_of_hz(points[tone->style->pitch.first].value)), 0), 127);
    request.strike =
        (Strike){(uint8_t)(sound->drum_key.hz > 0 ? sound->drum_key.key : key),
                 (uint8_t)(sound->velocity ? sound->velocity : fmin(velocity, HARDEST_VELOCITY))};
    request.moves_cutoff = cutoff.lowest != 0 || cutoff.highest != 0;
    return request;
}

/* The frames until a layer has surely passed that point. */
static Frame frames_to_play(const Playback *playback, int64_t end, Extremes steps,
                            uint32_t rate_hz) {
    double points = (double)(end - playback->start), step = fmin(steps.lowest, LAYER_MAX_STEP);
    bool is_copied = fabs(steps.lowest - 1) < 0x1p-34 && fabs(steps.highest - 1) < 0x1p-34;
    double frames = is_copied ? points : ceil((points + RING_POINTS * fmax(step, 1)) / step);
    return (Frame)fmin(frames, 0x1p50) + frames_from_seconds(playback->delay_seconds, rate_hz);
}

static void set_layer(LayerMaker *maker, ToneId id, ChosenLayer chosen) {
    Expander *expander = maker->expander;
    Tone *tone = &expander->tones.items[id];
    const Sound *sound =
        expander_sound(expander, tone_restyle(expander, tone)->sound = chosen.sound);
    const Playback *playback = &sound->layer->playback;
    uint32_t rate_hz = expander->rate_hz;
    Extremes steps = tone_step_extremes(expander->curves.points.items, tone, sound, rate_hz);
    Frame run_out = tone->start_frame + frames_to_play(playback, playback->end, steps, rate_hz);
    if (sound->is_drum && !chosen.sample) {
        tone->gate_frame = run_out + frames_from_seconds(sound->declick_seconds, rate_hz);
    }
    tone_set_gate(expander, id, tone->gate_frame);
    if (playback->loop_mode == LOOP_NONE) {
        tone->end_frame = frame_min(tone->end_frame, run_out);
    }
    if (chosen.sample) {
        double frames = (double)(tone->end_frame - tone->start_frame + READ_AHEAD_FRAMES);
        double needed = (double)playback->start + frames * fmin(steps.highest, LAYER_MAX_STEP) +
                        READ_AHEAD_FRAMES;
        needed =
            playback->loop_mode == LOOP_ALWAYS ? fmin(needed, (double)playback->loop_end) : needed;
        chosen.sample->needed = frame_max(chosen.sample->needed, (int64_t)needed);
    }
    if (chosen.sample && playback->loop_mode == LOOP_ALWAYS && sound->drive == 0 &&
        playback->loop_start == chosen.sample->loop_start &&
        playback->loop_end == chosen.sample->loop_end) {
        Frame looped =
            tone->start_frame + frames_to_play(playback, playback->loop_end, steps, rate_hz);
        if (looped < tone->end_frame) {
            VECTOR_PUSH(maker->requests.arena, &maker->looping,
                        (LoopingTone){id, looped, chosen.sample});
        }
    }
    if (chosen.exclusive_class) {
        VECTOR_PUSH(expander->arena, &expander->chokers,
                    (Choker){tone->style->voice, chosen.exclusive_class, tone->start_frame, id});
    }
}

/* A note with nothing to play keeps its tone, for those who read its curves. */
static void silence(Expander *expander, ToneId id) {
    Sound sound = default_voice_settings().instrument_settings.sound;
    sound.gain = 0;
    tone_restyle(expander, &expander->tones.items[id])->sound =
        interner_add(&expander->sounds, &sound, sizeof sound);
    tone_set_gate(expander, id, expander->tones.items[id].gate_frame);
}

static void make_layers(LayerMaker *maker, ToneId id) {
    Expander *expander = maker->expander;
    const Tone tone = expander->tones.items[id];
    const Sound *sound = expander_sound(expander, tone.style->sound);
    LayerRequest request = request_for(expander, &tone, sound);
    uint32_t index = interner_add(&maker->requests, &request, sizeof request);
    if (index + 1 == maker->chosen_ends.count) {
        maker->span = tone_span(expander, id);
        if (sound->font) {
            choose_regions(maker, sound, request);
        } else {
            choose_channels(maker, sound);
        }
        VECTOR_PUSH(maker->requests.arena, &maker->chosen_ends, maker->chosen.count);
    }
    size_t first = maker->chosen_ends.items[index], end = maker->chosen_ends.items[index + 1];
    if (first == end) {
        silence(expander, id);
    }
    for (size_t i = first; i < end && !expander->has_stopped; i++) {
        if (i > first) {
            id = (ToneId)expander->tones.count;
            VECTOR_PUSH(expander->score_arena, &expander->tones, tone);
            expander_count(expander, &expander->note_count, 1, maker->span);
        }
        set_layer(maker, id, maker->chosen.items[i]);
    }
}

static void read_fonts(Expander *expander) {
    Media *media = expander->program->media;
    for (size_t i = 0; i < media->fonts.count && !expander->has_stopped; i++) {
        NamedFont font = media->fonts.items[i];
        Text fault = {.arena = expander->arena};
        if (!font_samples_read(&media->memory, font.file, &fault)) {
            refuse_font(expander, font.span, font.file, &fault);
        } else if (!font.file->is_played && expander->tones.count) {
            report_help(reporter_note(expander->reporter, font.span, "no note plays '%s'",
                                      font.file->media.name),
                        "only a sound with a program does: write 'use piano' or 'program 41'");
        }
    }
}

/* A quiet loop has already done part of the fall to silence, so the envelope need only do the rest.
 */
static void end_quiet_loops(const LayerMaker *maker) {
    Expander *expander = maker->expander;
    for (size_t i = 0; i < maker->looping.count; i++) {
        LoopingTone looping = maker->looping.items[i];
        Tone *tone = &expander->tones.items[looping.id];
        const Layer *layer = expander_sound(expander, tone->style->sound)->layer;
        double rest_db = LAYER_FALL_DB - looping.sample->loop_fall_db + fabs(layer->tremolo_db);
        double held = (double)(tone->gate_frame - tone->start_frame) / expander->rate_hz;
        double seconds = layer_seconds_to_fall(layer, held, fmax(rest_db, 0));
        if (rest_db < LAYER_FALL_DB && seconds < SCORE_MAX_SECONDS) {
            Frame faded = tone->start_frame + frames_from_seconds(seconds, expander->rate_hz);
            tone->end_frame = frame_min(tone->end_frame, frame_max(faded, looping.looped_frame));
        }
    }
}

void sampled_make_layers(Expander *expander) {
    const Media *media = expander->program->media;
    if (!media->fonts.count && !media->samples.count) {
        return;
    }
    Arena *arena = arena_new_child(expander->arena);
    LayerMaker maker = {.expander = expander,
                        .requests.arena = arena,
                        .layers.arena = expander->score_arena,
                        .warnings.arena = arena,
                        .presets =
                            ARENA_ARRAY(arena, const Preset *, expander->sounds.entries.count),
                        .regions = ARENA_ARRAY(arena, Region, MAX_NOTE_REGIONS)};
    VECTOR_PUSH(arena, &maker.chosen_ends, 0);
    for (size_t id = 0, count = expander->tones.count; id < count && !expander->has_stopped; id++) {
        const Sound *sound = expander_sound(expander, expander->tones.items[id].style->sound);
        if (sound->font || sound->sample.file) {
            make_layers(&maker, (ToneId)id);
        }
    }
    read_fonts(expander);
    end_quiet_loops(&maker);
    arena_free(arena);
}
