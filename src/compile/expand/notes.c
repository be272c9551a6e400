/* Decides, for each member of a note or a chord, whether it starts a tone or carries one on. */
#include <stdlib.h>

#include "compile/expand/expander.h"

/* Two ways to the same pitch may round differently. */
static const double SAME_PITCH = 1e-9;

static Report *refuse_tie(Expander *expander, const Voice *voice, const char *reason) {
    Reporter *reporter = expander->reporter;
    const CallStack *outer = reporter->calls, calls = {voice->tie_played_at, NULL};
    reporter->calls = calls.played_at.start ? &calls : NULL;
    Report *report = reporter_error(reporter, voice->tie->span, "%s", reason);
    reporter->calls = outer;
    return report;
}

void voice_release(Expander *expander, Voice *voice, const char *reason) {
    if (!voice) {
        return;
    }
    if (voice->tie && reason) {
        report_help(refuse_tie(expander, voice, reason),
                    "'~' joins a note to the next one of the same pitch, as in 'c:2~ c:4'");
    }
    for (OpenTone *open = voice->open, *next; open; open = next) {
        next = open->next;
        open_tone_finish(expander, open);
    }
    voice->open = NULL;
    voice->tie = NULL;
}

static bool is_in_range(Expander *expander, Span span, double hz) {
    if (hz < SOUND_MIN_HZ || hz > SOUND_MAX_HZ) {
        report_help(reporter_error(expander->reporter, span, "this pitch is out of range"),
                    "with its cents, transposition and tuning, it must be from 0.001hz to 1000khz");
        return false;
    }
    if (2 * hz >= expander->rate_hz) {
        report_help(reporter_warning(expander->reporter, span,
                                     "%shz is at or above half the sample rate, so it is silent",
                                     decimal_short(hz, 1).digits),
                    "lower the pitch or raise the 'rate'; a length follows a colon, as in 'c:8'");
    }
    return true;
}

/* Fills expander->members. False if a pitch is out of range. */
static bool gather_members(Expander *expander, const Scope *scope, const Step *step) {
    expander->members.count = 0;
    for (uint32_t i = 0, next_member = 0; i < step->pitch_count; i++) {
        const Pitch *pitch = &step->pitches[i];
        double hz = pitch_hz(pitch, scope_intonation(scope));
        if (!is_in_range(expander, step_pitch_span(step, pitch), hz)) {
            return false;
        }
        if (i == next_member) {
            VECTOR_PUSH(expander->arena, &expander->members, (ChordMember){pitch, hz, NULL});
            next_member += 1 + pitch->glide_count;
        }
    }
    return true;
}

/* ---- Ties ---- */

static int compare_open_tones(const void *left, const void *right) {
    const OpenTone *a = *(OpenTone *const *)left, *b = *(OpenTone *const *)right;
    if (a->end_hz != b->end_hz) {
        return a->end_hz < b->end_hz ? -1 : 1;
    }
    return (a->tone > b->tone) - (a->tone < b->tone);
}

/* An open tone of the same pitch that no other member has taken. They are sorted by pitch. */
static OpenTone *take_match(OpenTone *const *open_tones, size_t count, const ChordMember *member) {
    size_t low;
    PARTITION_POINT(low, count, open_tones[low]->end_hz < member->hz * (1 - SAME_PITCH));
    const Instrument *drum = member->pitch->kind == PITCH_DRUM ? member->pitch->drum : NULL;
    for (; low < count && open_tones[low]->end_hz <= member->hz * (1 + SAME_PITCH); low++) {
        if (!open_tones[low]->is_taken && open_tones[low]->drum == drum) {
            open_tones[low]->is_taken = true;
            return open_tones[low];
        }
    }
    return NULL;
}

/* Gives the members their open tones, and ends the others. Returns how many are tied. */
static size_t match_ties(Expander *expander, Voice *voice) {
    expander->sorted_tones.count = 0;
    for (OpenTone *open = voice->open; open; open = open->next) {
        open->is_taken = false;
        VECTOR_PUSH(expander->arena, &expander->sorted_tones, open);
    }
    OpenTone **open_tones = expander->sorted_tones.items;
    size_t count = expander->sorted_tones.count, tied = 0;
    qsort(open_tones, count, sizeof *open_tones, compare_open_tones);
    for (size_t i = 0; i < expander->members.count; i++) {
        ChordMember *member = &expander->members.items[i];
        member->open = take_match(open_tones, count, member);
        tied += member->open != NULL;
    }
    for (size_t i = 0; i < count; i++) {
        if (!open_tones[i]->is_taken) {
            open_tone_finish(expander, open_tones[i]);
        }
    }
    voice->open = NULL;
    return tied;
}

static void refuse_unshared(Expander *expander, const Voice *voice, const Step *step) {
    const Pitch *from = &voice->tie->pitches[voice->tie->pitch_count - 1], *to = step->pitches;
    Report *report = refuse_tie(expander, voice, "this tie leads to a different pitch");
    if (from->kind == PITCH_NOTE && to->kind == PITCH_NOTE && from->letter == to->letter) {
        report_help(report, "if it is the same note, give both the same accidental and octave; "
                            "if not, write a slur, '(c d)', or a glide, 'c->d'");
    } else {
        report_help(report, "to join different pitches, write a slur, '(c d)', or a glide, 'c->d'");
    }
    report_note(report, step->span, "the next note is here");
}

/* For a note that is tied over whole, so that nothing new starts with it. */
static void check_for_lost_change(Expander *expander, Scope *scope, const Step *step) {
    const OpenTone *open = expander->members.items->open;
    bool is_sound = !open->drum && open_tone_sound_differs(expander, open, scope);
    if (is_sound || (!open->drum && open->gate != scope->settings.gate)) {
        report_help(reporter_note(expander->reporter, step->span,
                                  "a tied note keeps the %s that it starts with",
                                  is_sound ? "sound" : "gate"),
                    "make the change before the tie's first note, or after its last; only volume "
                    "and pan can change within one");
    }
}

static void follow_tie(Expander *expander, Scope *scope, Voice *voice, const Step *step,
                       Fraction position) {
    if (fraction_compare(voice->tie_end, position) != 0) {
        voice_release(expander, voice,
                      expander->map->positions_unreliable
                          ? NULL
                          : "this tie has no note right after it in its voice");
        return;
    }
    size_t tied = match_ties(expander, voice);
    if (tied == 0) {
        refuse_unshared(expander, voice, step);
    } else if (tied == expander->members.count && step->is_accented) {
        report_help(reporter_warning(expander->reporter, step->span,
                                     "an accent does nothing on a note that is tied over"),
                    "put it on the first note of the tie");
    } else if (tied == expander->members.count) {
        check_for_lost_change(expander, scope, step);
    }
}

/* ---- Playing ---- */

static bool may_be_slurred(Expander *expander, const Step *step) {
    bool is_chord = expander->members.count > 1;
    if (!is_chord && step->pitches->kind != PITCH_DRUM) {
        return true;
    }
    Report *report = reporter_secondary_error(
        expander->reporter, step->span, "a slur cannot hold a %s", is_chord ? "chord" : "drum");
    report_suppress_line(report);
    report_help(report,
                is_chord ? "a slur is one line of melody: give each line its own voice, or tie the "
                           "chords with '~'"
                         : "each hit starts anew: take the parentheses away");
    return false;
}

static void mark_key(Expander *expander, Voice *voice, const Step *step, Fraction position) {
    if (step->pitches->kind == PITCH_NOTE &&
        (step->key.sharps != voice->key.sharps || step->key.is_minor != voice->key.is_minor)) {
        voice->key = step->key;
        VECTOR_PUSH(expander->score_arena, &expander->keys,
                    (KeyMark){position, voice->id, step->key.sharps, step->key.is_minor});
    }
}

static OpenTone *play_member(Expander *expander, Segment segment, const ChordMember *member,
                             const TimeCursor *from, const TimeCursor *to) {
    Scope hit;
    if (member->pitch->kind == PITCH_DRUM) {
        hit = *segment.scope;
        expander_use(expander, &hit, member->pitch->drum, from->position);
        hit.settings.instrument_settings.sound.is_drum = true;
        segment.scope = &hit;
    }
    segment.pitch = member->pitch;
    segment.hz = member->hz;
    segment.start = swing_position(expander, segment.scope, from);
    segment.end = swing_position(expander, segment.scope, to);
    if (!expander_check_position(expander, segment.start, segment.step->span) ||
        !expander_check_position(expander, segment.end, segment.step->span)) {
        return NULL;
    }
    if (fraction_compare(segment.end, segment.start) < 0) {
        segment.end = segment.start;
    }
    if (!member->open) {
        return open_tone_start(expander, &segment);
    }
    (segment.voice->tie ? open_tone_tie : open_tone_slur)(expander, member->open, &segment);
    return member->open;
}

static void play_pitches(Expander *expander, Scope *scope, const Step *step, const TimeCursor *from,
                         const TimeCursor *to) {
    Voice *voice = expander_voice(expander, scope, true);
    if (!gather_members(expander, scope, step) ||
        (scope->is_in_slur && !may_be_slurred(expander, step))) {
        voice_release(expander, voice, NULL);
        return;
    }
    mark_key(expander, voice, step, from->position);
    if (voice->tie) {
        follow_tie(expander, scope, voice, step, from->position);
    } else {
        expander->members.items[0].open = voice->open;
        voice->open = NULL;
    }
    Segment segment = {.step = step, .scope = scope, .voice = voice};
    for (size_t i = 0; i < expander->members.count && !expander->has_stopped; i++) {
        OpenTone *open = play_member(expander, segment, &expander->members.items[i], from, to);
        if (open && (step->is_tied || scope->is_in_slur)) {
            open->next = voice->open;
            voice->open = open;
        } else if (open) {
            open_tone_finish(expander, open);
        }
    }
    const CallStack *calls = expander->reporter->calls;
    voice->tie = step->is_tied ? step : NULL;
    voice->tie_end = to->position;
    voice->tie_played_at = calls ? calls->played_at : (Span){0};
}

void notes_play(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step) {
    TimeCursor to = *cursor;
    to.position =
        tempo_map_end(expander->map, cursor->position, step->length, scope->scale, step->span);
    if (!expander_check_position(expander, to.position, step->span)) {
        return;
    }
    swing_mark_straight(expander, scope, step, cursor, &to);
    if (step->pitch_count) {
        play_pitches(expander, scope, step, cursor, &to);
    } else {
        voice_release(expander, expander_voice(expander, scope, false), "this tie leads to a rest");
    }
    *cursor = to;
}
