/* Writes down a tone and its notes, from its first segment to its last. */
#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "base/random.h"
#include "compile/performer.h"
#include "score/extent.h"

enum {
    ACCENT_DB = 4,
    FIRST_CROWD_CHECK = 2 * SCORE_MAX_SOUNDING_TONES
};

static SoundId find_sound(Performer *performer, Scope *scope) {
    if (scope->sound == NO_SOUND) {
        scope->sound = interner_add(&performer->sounds, &scope->style.timbre.sound, sizeof(Sound));
    }
    return scope->sound;
}

static const Sound *sound_of(const Performer *performer, const Tone *tone) {
    return performer->sounds.entries.items[tone->sound].bytes;
}

/* ---- Curves ---- */

static void add_legs_to_name(Held *held, const Segment *segment) {
    for (uint32_t leg = 1; leg <= segment->pitch->leg_count; leg++) {
        text_add(&held->name, "->");
        pitch_add_name(&held->name, segment->pitch + leg, scope_intonation(segment->scope),
                       segment->step->key);
    }
}

static void follow_pitch(Performer *performer, Held *held, const Segment *segment, Frame start,
                         Frame blend_frames) {
    uint32_t legs = segment->pitch->leg_count;
    VECTOR_RESERVE(performer->arena, &performer->course, (size_t)legs + 2);
    CurvePoint *course = performer->course.items;
    /* A tie keeps the very pitch that it has, however the next note came by it. */
    course[0] = (CurvePoint){start, blend_frames < 0 ? held->end_hz : segment->hz};
    course[1] = (CurvePoint){held->end_frame, course[0].value};
    for (uint32_t leg = 1; leg <= legs; leg++) {
        Frame frames = ((held->end_frame - start) * leg + legs / 2) / legs;
        course[leg] = (CurvePoint){
            start + frames, pitch_hz(segment->pitch + leg, scope_intonation(segment->scope))};
    }
    size_t count = legs ? legs + 1 : 2;
    line_follow(performer->arena, &held->pitch, course, count, blend_frames);
    held->end_hz = course[count - 1].value;
}

static void follow_fader(Performer *performer, Held *held, const Segment *segment, Fader fader,
                         Frame start) {
    const Tone *tone = &performer->tones.items[held->tone];
    const CurvePoint *ramp = segment->scope->faders[fader];
    const Frame corners[] = {start, ramp[0].frame - tone->start_frame,
                             ramp[1].frame - tone->start_frame, held->end_frame};
    CurvePoint course[ARRAY_COUNT(corners)];
    size_t count = 0;
    for (size_t i = 0; i < ARRAY_COUNT(corners); i++) {
        if (corners[i] >= start && corners[i] <= held->end_frame) {
            double value = curve_value(ramp, 2, tone->start_frame + corners[i], false);
            course[count++] =
                (CurvePoint){corners[i], fader == FADER_VOLUME ? value * held->accent : value};
            performer->is_stereo = performer->is_stereo || (fader == FADER_PAN && value != 0);
        }
    }
    line_follow(performer->arena, &held->faders[fader], course, count,
                extent_frames(sound_of(performer, tone)->declick_seconds, performer->rate_hz));
}

/* Carries the curves on through a segment, and returns where it starts within the tone. A negative
 * blend stands for a tie. */
static Frame extend(Performer *performer, Held *held, const Segment *segment, Frame start,
                    Frame blend_frames) {
    Frame end =
        performer_frame(performer, segment->end) - performer->tones.items[held->tone].start_frame;
    start = start > held->end_frame ? start : held->end_frame;
    held->end_frame = end > start ? end : start;
    follow_pitch(performer, held, segment, start, blend_frames);
    for (Fader fader = 0; fader < FADER_COUNT; fader++) {
        follow_fader(performer, held, segment, fader, start);
    }
    add_legs_to_name(held, segment);
    Note *note = &performer->notes.items[held->note];
    note->end = fraction_compare(segment->end, note->end) > 0 ? segment->end : note->end;
    note->end_hz = held->end_hz;
    return start;
}

static Frame frame_in_tone(const Performer *performer, const Held *held, Fraction position) {
    return performer_frame(performer, position) - performer->tones.items[held->tone].start_frame;
}

/* ---- Notes ---- */

static void start_note(Performer *performer, Held *held, const Segment *segment, Frame start,
                       Frame blend_frames) {
    const Scope *scope = segment->scope;
    const Tone *tone = &performer->tones.items[held->tone];
    Offset offset = step_pitch_span(segment->step, segment->pitch).start;
    held->note = performer->notes.count;
    held->accent = segment->step->is_accented ? portable_level_from_db(ACCENT_DB) : 1;
    held->gate = scope->style.gate;
    double volume = curve_value(scope->faders[FADER_VOLUME], 2, tone->start_frame + start, false);
    Note note = {.start = segment->start,
                 .end = segment->end,
                 .hz = segment->hz,
                 .level = (float)(volume * held->accent),
                 .gate = 1,
                 .voice = tone->voice,
                 .sound = tone->sound,
                 .tone = held->tone,
                 .place = source_place(sources_find(performer->reporter->sources, offset), offset)};
    VECTOR_PUSH(performer->lasting, &performer->notes, note);
    held->name.length = 0;
    pitch_add_name(&held->name, segment->pitch, scope_intonation(scope), segment->step->key);
    held->note_frame = extend(performer, held, segment, start, blend_frames);
}

static Note *finish_note(Performer *performer, const Held *held) {
    uint32_t name = interner_add(&performer->note_names, held->name.bytes, held->name.length);
    Note *note = &performer->notes.items[held->note];
    note->name = performer->note_names.entries.items[name].bytes;
    return note;
}

/* ---- Tones ---- */

static uint64_t noise_key(const Segment *segment) {
    uint64_t hz_bits;
    memcpy(&hz_bits, &segment->hz, sizeof hz_bits);
    uint64_t key = random_at(segment->voice->name_hash, (uint64_t)segment->start.numerator);
    return random_at(random_at(key, (uint64_t)segment->start.denominator), hz_bits);
}

static Held *new_held(Performer *performer) {
    Held *held = performer->spare_helds;
    if (held) {
        performer->spare_helds = held->next;
    } else {
        held = ARENA_NEW(performer->arena, Held);
        held->pitch.is_geometric = true;
        held->name.arena = performer->arena;
    }
    held->next = NULL;
    held->end_frame = 0;
    return held;
}

Held *held_start(Performer *performer, const Segment *segment) {
    /* Now and then, so that a score with a crowd of millions is refused before it has them all. */
    size_t count = performer->tones.count;
    if (count >= FIRST_CROWD_CHECK && (count & (count - 1)) == 0 && !crowd_check(performer, 0, 0)) {
        performer->has_stopped = true;
    }
    const Style *style = &segment->scope->style;
    Frame start = performer_frame(performer, segment->start);
    Tone tone = {.start_frame = start,
                 .end_frame = start + 1, /* until it is finished */
                 .key = noise_key(segment),
                 .voice = segment->voice->id,
                 .sound = find_sound(performer, segment->scope),
                 .reverb_send = (float)style->reverb_send,
                 .echo_send = (float)style->echo_send};
    performer->is_stereo = performer->is_stereo || tone.reverb_send != 0;
    VECTOR_PUSH(performer->lasting, &performer->tones, tone);
    VECTOR_PUSH(performer->arena, &performer->tone_spans,
                step_pitch_span(segment->step, segment->pitch));
    Held *held = new_held(performer);
    held->tone = (ToneId)count;
    held->drum = segment->pitch->kind == PITCH_DRUM ? segment->pitch->drum : NULL;
    start_note(performer, held, segment, 0, 0);
    return held;
}

void held_tie(Performer *performer, Held *held, const Segment *segment) {
    extend(performer, held, segment, frame_in_tone(performer, held, segment->start), -1);
}

void held_slur(Performer *performer, Held *held, const Segment *segment) {
    const Style *style = &segment->scope->style;
    const Tone *tone = &performer->tones.items[held->tone];
    if (find_sound(performer, segment->scope) != tone->sound ||
        (float)style->reverb_send != tone->reverb_send ||
        (float)style->echo_send != tone->echo_send) {
        Report *report =
            reporter_warning(performer->reporter, performer->tone_spans.items[held->tone],
                             "this slur keeps the sound that it starts with");
        report_help(report, "end the slur before the sound changes; volume, pan, gate and "
                            "portamento can change within one");
        report_note(report, segment->step->span, "the sound is meant to differ here");
    }
    finish_note(performer, held);
    start_note(performer, held, segment, frame_in_tone(performer, held, segment->start),
               extent_frames(style->timbre.portamento_seconds, performer->rate_hz));
}

void held_finish(Performer *performer, Held *held) {
    finish_note(performer, held)->gate = (float)held->gate;
    Tone *tone = &performer->tones.items[held->tone];
    Frame gate =
        held->note_frame + (Frame)round(held->gate * (double)(held->end_frame - held->note_frame));
    tone->gate_frame = tone->start_frame + gate;
    tone->end_frame = extent_tone_end(sound_of(performer, tone), tone->start_frame,
                                      tone->gate_frame, performer->rate_hz);
    Arena *arena = performer->arena;
    tone->pitch = line_finish(arena, &held->pitch, held->end_frame, &performer->curves);
    tone->level = line_finish(arena, &held->faders[FADER_VOLUME], gate, &performer->curves);
    tone->pan = line_finish(arena, &held->faders[FADER_PAN], gate, &performer->curves);
    if (tone->end_frame > (Frame)SCORE_MAX_SECONDS * performer->rate_hz) {
        reporter_error(performer->reporter, performer->tone_spans.items[held->tone],
                       "this note rings on past the limit of 24 hours");
        performer->has_stopped = true;
    }
    held->next = performer->spare_helds;
    performer->spare_helds = held;
}
