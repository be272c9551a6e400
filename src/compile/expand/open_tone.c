/* Writes down a tone and its notes, from its first segment to its last. */
#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "compile/expand/expander.h"
#include "score/audio_length.h"

enum {
    ACCENT_DB = 4,
    GHOST_DB = -8
};

static SoundId find_sound(Expander *expander, Scope *scope) {
    if (scope->sound == NO_SOUND) {
        Sound sound;
        memcpy(&sound, &scope->settings.instrument_settings.sound, sizeof sound);
        if (scope->settings.font && (sound.preset.name || sound.preset.number)) {
            sound.font = scope->settings.font;
            sound.velocity = scope->settings.velocity;
        }
        scope->sound = interner_add(&expander->sounds, &sound, sizeof sound);
    }
    return scope->sound;
}

static const Sound *sound_of(const Expander *expander, const Tone *tone) {
    return expander_sound(expander, tone->style->sound);
}

/* ---- Curves ---- */

static void add_glides_to_name(OpenTone *open, const Segment *segment) {
    for (uint32_t glide = 1; glide <= segment->pitch->glide_count; glide++) {
        text_add(&open->name, "->");
        pitch_add_name(&open->name, segment->pitch + glide, scope_intonation(segment->scope),
                       segment->chord->key);
    }
}

static void follow_pitch(Expander *expander, OpenTone *open, const Segment *segment, Frame start,
                         Frame blend_frames) {
    uint32_t glides = segment->pitch->glide_count;
    VECTOR_RESERVE(expander->arena, &expander->breakpoints, (size_t)glides + 2);
    CurvePoint *breakpoints = expander->breakpoints.items;
    /* A tie keeps the very pitch that it has, however the next note came by it. */
    breakpoints[0] = (CurvePoint){start, blend_frames < 0 ? open->end_hz : segment->hz};
    breakpoints[1] = (CurvePoint){open->end_frame, breakpoints[0].value};
    for (uint32_t glide = 1; glide <= glides; glide++) {
        Frame frames = ((open->end_frame - start) * glide + glides / 2) / glides;
        breakpoints[glide] = (CurvePoint){
            start + frames, pitch_hz(segment->pitch + glide, scope_intonation(segment->scope))};
    }
    size_t count = glides ? glides + 1 : 2;
    curve_builder_append(expander->arena, &open->pitch, breakpoints, count, blend_frames);
    open->end_hz = breakpoints[count - 1].value;
}

static void follow_fader(Expander *expander, OpenTone *open, const Segment *segment, FaderId fader,
                         Frame start) {
    const Tone *tone = &expander->tones.items[open->tone];
    const CurvePoint *ramp = segment->scope->faders[fader];
    const Frame corners[] = {start, ramp[0].frame - tone->start_frame,
                             ramp[1].frame - tone->start_frame, open->end_frame};
    CurvePoint breakpoints[ARRAY_COUNT(corners)];
    size_t count = 0;
    for (size_t i = 0; i < ARRAY_COUNT(corners); i++) {
        if (corners[i] >= start && corners[i] <= open->end_frame) {
            double value = curve_value(ramp, 2, tone->start_frame + corners[i], false);
            breakpoints[count++] =
                (CurvePoint){corners[i], fader == FADER_VOLUME ? value * open->accent : value};
            expander->is_stereo = expander->is_stereo || (fader == FADER_PAN && value != 0);
        }
    }
    curve_builder_append(
        expander->arena, &open->faders[fader], breakpoints, count,
        frames_from_seconds(sound_of(expander, tone)->declick_seconds, expander->rate_hz));
}

/* Carries the curves on through a segment, and returns where it starts within the tone. A negative
 * blend stands for a tie. */
static Frame extend(Expander *expander, OpenTone *open, const Segment *segment, Frame start,
                    Frame blend_frames) {
    Frame end =
        expander_frame(expander, segment->end) - expander->tones.items[open->tone].start_frame;
    start = start > open->end_frame ? start : open->end_frame;
    open->end_frame = end > start ? end : start;
    follow_pitch(expander, open, segment, start, blend_frames);
    for (FaderId fader = 0; fader < FADER_COUNT; fader++) {
        follow_fader(expander, open, segment, fader, start);
    }
    if (segment->scope->cutoff_use) {
        const Sound *sound = sound_of(expander, &expander->tones.items[open->tone]);
        CutoffUse *use = &expander->cutoff_uses.items[segment->scope->cutoff_use - 1];
        use->has_note = true;
        use->has_filter |= sound->font || sound->filter.kind != FILTER_OFF;
    }
    add_glides_to_name(open, segment);
    open->pedal = segment->scope->pedal;
    Note *note = &expander->notes.items[open->note];
    note->end = fraction_compare(segment->end, note->end) > 0 ? segment->end : note->end;
    open->note_style->end_hz = open->end_hz;
    return start;
}

static Frame frame_in_tone(const Expander *expander, const OpenTone *open, Fraction position) {
    return expander_frame(expander, position) - expander->tones.items[open->tone].start_frame;
}

/* ---- Notes ---- */

static void start_note(Expander *expander, OpenTone *open, const Segment *segment, Frame start,
                       Frame blend_frames) {
    const Scope *scope = segment->scope;
    const Tone *tone = &expander->tones.items[open->tone];
    Offset offset = chord_pitch_span(segment->chord, segment->pitch).start;
    open->note = expander->notes.count;
    Expression marks = segment->pitch->expression;
    int db =
        (marks & EXPRESSION_ACCENT ? ACCENT_DB : 0) + (marks & EXPRESSION_GHOST ? GHOST_DB : 0);
    open->accent = db ? portable_level_from_db(db) : 1;
    open->is_staccato = marks & EXPRESSION_STACCATO;
    open->gate = gate_of(scope, open->is_staccato);
    double volume = curve_value(scope->faders[FADER_VOLUME], 2, tone->start_frame + start, false);
    open->note_style = ARENA_NEW(expander->score_arena, NoteStyle);
    *open->note_style = (NoteStyle){.hz = segment->hz,
                                    .level = (float)(volume * open->accent),
                                    .gate = 1,
                                    .voice = open->tone_style->voice,
                                    .path = open->tone_style->path,
                                    .sound = open->tone_style->sound};
    VECTOR_PUSH(expander->score_arena, &expander->notes,
                (Note){segment->start, segment->end, open->note_style, open->tone, offset});
    open->name.length = 0;
    pitch_add_name(&open->name, segment->pitch, scope_intonation(scope), segment->chord->key);
    open->note_frame = extend(expander, open, segment, start, blend_frames);
}

static NoteStyle *finish_note(Expander *expander, const OpenTone *open) {
    uint32_t name = interner_add(&expander->note_names, open->name.bytes, open->name.length);
    open->note_style->name = expander->note_names.entries.items[name].bytes;
    return open->note_style;
}

/* ---- Tones ---- */

static OpenTone *new_open_tone(Expander *expander) {
    OpenTone *open = expander->spare_tones;
    if (open) {
        expander->spare_tones = open->next;
    } else {
        open = ARENA_NEW(expander->arena, OpenTone);
        open->pitch.is_geometric = true;
        open->name.arena = expander->arena;
    }
    open->next = NULL;
    open->end_frame = 0;
    return open;
}

OpenTone *open_tone_start(Expander *expander, const Segment *segment) {
    const VoiceSettings *settings = &segment->scope->settings;
    OpenTone *open = new_open_tone(expander);
    open->tone_style = ARENA_NEW(expander->score_arena, ToneStyle);
    *open->tone_style = (ToneStyle){.voice = segment->voice->id,
                                    .path = scope_path(expander, segment->scope),
                                    .sound = find_sound(expander, segment->scope),
                                    .reverb_send = (float)settings->reverb_send,
                                    .echo_send = (float)settings->echo_send};
    expander->is_stereo = expander->is_stereo || open->tone_style->reverb_send != 0;
    open->tone = tone_add(expander, segment->voice, segment->start,
                          expander_frame(expander, segment->start), segment->hz, open->tone_style);
    if (settings->chokes) {
        VECTOR_PUSH(expander->arena, &expander->chokers,
                    (Choker){segment->voice->id, 0, expander_frame(expander, segment->chord_start),
                             NO_TONE});
    }
    open->drum = segment->pitch->kind == PITCH_DRUM ? segment->pitch->drum : NULL;
    start_note(expander, open, segment, 0, 0);
    /* A strummed chord's gate counts from its first note, so that all end together. */
    if (!fraction_is_same(segment->chord_start, segment->start)) {
        open->note_frame = frame_in_tone(expander, open, segment->chord_start);
    }
    return open;
}

bool open_tone_sound_differs(Expander *expander, const OpenTone *open, Scope *scope) {
    const Tone *tone = &expander->tones.items[open->tone];
    const VoiceSettings *settings = &scope->settings;
    return (find_sound(expander, scope) != tone->style->sound &&
            !sound_is_alike(expander_sound(expander, scope->sound), sound_of(expander, tone))) ||
           (float)settings->reverb_send != tone->style->reverb_send ||
           (float)settings->echo_send != tone->style->echo_send;
}

void open_tone_tie(Expander *expander, OpenTone *open, const Segment *segment) {
    extend(expander, open, segment, frame_in_tone(expander, open, segment->start), -1);
}

void open_tone_slur(Expander *expander, OpenTone *open, const Segment *segment) {
    const VoiceSettings *settings = &segment->scope->settings;
    if (open_tone_sound_differs(expander, open, segment->scope)) {
        Report *report = reporter_warning(expander->reporter, tone_span(expander, open->tone),
                                          "this slur keeps the sound that it starts with");
        report_help(report, "end the slur before the sound changes; volume, pan, gate and "
                            "portamento can change within one");
        report_note(report, segment->chord->span, "the sound is meant to differ here");
    }
    if (open->is_staccato) {
        report_help(reporter_warning(
                        expander->reporter, tone_span(expander, open->tone),
                        "this slur has a staccato before its last note, where it does nothing"),
                    "end the slur at the staccato: '(c d-.) e'");
    }
    finish_note(expander, open);
    const Sound *sound = expander_sound(expander, find_sound(expander, segment->scope));
    bool slides =
        !sound->font ||
        (sound->set_by_score & SOUND_FIELD_AT(offsetof(InstrumentSettings, portamento_seconds)));
    start_note(expander, open, segment, frame_in_tone(expander, open, segment->start),
               slides ? frames_from_seconds(settings->instrument_settings.portamento_seconds,
                                            expander->rate_hz)
                      : 0);
}

void open_tone_finish(Expander *expander, OpenTone *open) {
    const Tone *tone = &expander->tones.items[open->tone];
    ToneStyle *style = open->tone_style;
    Frame gate = gate_after(open->note_frame, open->end_frame, open->gate);
    bool is_strummed = open->note_frame < 0 && open->end_frame > 0;
    finish_note(expander, open)->gate =
        (float)(is_strummed ? (double)gate / (double)open->end_frame : open->gate);
    tone_set_gate(expander, open->tone, tone->start_frame + gate);
    Arena *arena = expander->arena;
    style->pitch = curve_builder_finish(arena, &open->pitch, open->end_frame, &expander->curves);
    style->level =
        curve_builder_finish(arena, &open->faders[FADER_VOLUME], gate, &expander->curves);
    style->pan = curve_builder_finish(arena, &open->faders[FADER_PAN], gate, &expander->curves);
    style->cutoff =
        curve_builder_finish(arena, &open->faders[FADER_CUTOFF], gate, &expander->curves);
    if (open->pedal) {
        VECTOR_PUSH(arena, &expander->pedalled, (PedalledNote){open->note, open->pedal});
    }
    open->next = expander->spare_tones;
    expander->spare_tones = open;
}
