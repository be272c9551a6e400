/* Decides, for each member of a chord, when it starts, and whether it starts a tone or carries one
 * on. */
#include <stdlib.h>

#include "compile/expand/expander.h"

enum {
    MAX_PLAIN_PITCHES = 16
};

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
static bool gather_members(Expander *expander, const Scope *scope, const Chord *chord) {
    expander->members.count = 0;
    for (uint32_t i = 0, next_member = 0; i < chord->pitch_count; i++) {
        const Pitch *pitch = &chord->pitches[i];
        double hz = pitch_hz(pitch, scope_intonation(scope));
        if (!is_in_range(expander, chord_pitch_span(chord, pitch), hz)) {
            return false;
        }
        if (i == next_member) {
            VECTOR_PUSH(expander->arena, &expander->members, (ChordMember){pitch, hz, NULL, 0});
            next_member += 1 + pitch->glide_count;
        }
    }
    return true;
}

static bool may_be_slurred(Expander *expander, const Chord *chord) {
    bool is_chord = expander->members.count > 1;
    if (!is_chord && chord->pitches->kind != PITCH_DRUM) {
        return true;
    }
    Report *report = reporter_secondary_error(
        expander->reporter, chord->span, "a slur cannot hold a %s", is_chord ? "chord" : "drum");
    report_suppress_line(report);
    report_help(report, is_chord ? "a slur is one line of melody: give each line its own voice, or "
                                   "tie the chords with '~'"
                                 : "each hit starts anew: take the parentheses away");
    return false;
}

static inline void mark_key(Expander *expander, Voice *voice, const Chord *chord) {
    Key key = chord->key;
    if (chord->pitches->kind == PITCH_NOTE &&
        (key.sharps != voice->key.sharps || key.is_minor != voice->key.is_minor)) {
        voice->key = key;
        VECTOR_PUSH(expander->score_arena, &expander->keys,
                    (KeyMark){chord->from.position, voice->id, key.sharps, key.is_minor});
    }
}

/* ---- Strums ---- */

static int compare_by_hz(const void *left, const void *right) {
    const ChordMember *a = *(ChordMember *const *)left, *b = *(ChordMember *const *)right;
    return a->hz != b->hz ? (a->hz < b->hz ? -1 : 1) : (a > b) - (a < b);
}

/* Ranks the members that are struck anew, drums aside, and returns the last rank. */
static uint32_t rank_for_strum(Expander *expander, bool is_from_top) {
    expander->sorted_members.count = 0;
    for (size_t i = 0; i < expander->members.count; i++) {
        ChordMember *member = &expander->members.items[i];
        if (!member->open && member->pitch->kind != PITCH_DRUM) {
            VECTOR_PUSH(expander->arena, &expander->sorted_members, member);
        }
    }
    uint32_t count = (uint32_t)expander->sorted_members.count;
    if (count < 2) {
        return 0;
    }
    qsort(expander->sorted_members.items, count, sizeof(ChordMember *), compare_by_hz);
    for (uint32_t i = 0; i < count; i++) {
        expander->sorted_members.items[i]->strum_rank = is_from_top ? count - 1 - i : i;
    }
    return count - 1;
}

/* A strum closes up to fit in the first half of the time for which its chord is held. */
static Fraction strummed_start(const Expander *expander, const Segment *segment, uint32_t rank,
                               uint32_t last_rank) {
    Fraction seconds = segment->scope->settings.strum_seconds;
    seconds.numerator = llabs(seconds.numerator);
    double gate = gate_of(segment->scope, segment->pitch->expression & EXPRESSION_STACCATO);
    Fraction share = fraction_make(gate < 1 ? (int64_t)(1000 * gate) * rank : 1000 * (int64_t)rank,
                                   2000 * (int64_t)last_rank);
    Fraction latest = fraction_add(
        segment->start, fraction_multiply(fraction_subtract(segment->end, segment->start), share));
    Fraction start = tempo_map_after(expander->map, segment->start, fraction_times(seconds, rank));
    return fraction_is_valid(latest) ? fraction_min(start, latest) : start;
}

/* ---- Playing ---- */

/* Leaves the member's tone open in its voice, or finishes it. */
static void settle(Expander *expander, const Scope *scope, const Segment *segment, OpenTone *open,
                   bool is_new) {
    if (segment->chord->tie || scope->is_in_slur) {
        open->next = segment->voice->open;
        segment->voice->open = open;
        return;
    }
    open_tone_finish(expander, open);
    if (is_new) {
        note_memo_add(expander, scope, segment, open);
    }
}

static void play_member(Expander *expander, Segment segment, const ChordMember *member,
                        uint32_t last_strum_rank) {
    const Chord *chord = segment.chord;
    const Scope *scope = segment.scope;
    Scope hit;
    if (member->pitch->kind == PITCH_DRUM) {
        hit = *segment.scope;
        hit.owns_pedal = false;
        expander_use(expander, &hit, member->pitch->drum, chord->from.position);
        hit.settings.instrument_settings.sound.is_drum = true;
        hit.pedal = NULL;
        segment.scope = &hit;
    }
    segment.pitch = member->pitch;
    segment.hz = member->hz;
    segment.chord_start = segment.start = swing_position(expander, segment.scope, chord->from);
    segment.end = swing_position(expander, segment.scope, chord->to);
    if (fraction_is_less(segment.end, segment.start)) {
        segment.end = segment.start;
    }
    if (member->strum_rank && fraction_is_valid(segment.start)) {
        segment.start = strummed_start(expander, &segment, member->strum_rank, last_strum_rank);
    }
    if (!expander_check_position(expander, segment.start, chord->span) ||
        !expander_check_position(expander, segment.end, chord->span)) {
        return;
    }
    if (member->open) {
        (segment.voice->tie.kind ? open_tone_tie : open_tone_slur)(expander, member->open,
                                                                   &segment);
    }
    settle(expander, scope, &segment,
           member->open ? member->open : open_tone_start(expander, &segment), !member->open);
}

/* Not inlined, since its locals would slow the way to the memo. */
__attribute__((noinline)) static void play_pitches(Expander *expander, Scope *scope, Voice *voice,
                                                   const Chord *chord) {
    tie_follow_chord(expander, voice, chord);
    if (!gather_members(expander, scope, chord) ||
        (scope->is_in_slur && !may_be_slurred(expander, chord))) {
        voice_release(expander, voice, NULL);
        return;
    }
    mark_key(expander, voice, chord);
    if (voice->tie.kind) {
        tie_follow(expander, scope, voice, chord);
    } else if (scope->is_in_slur) {
        expander->members.items->open = voice->open;
        voice->open = NULL;
    } else if (voice->open) {
        voice_release(expander, voice, NULL);
    }
    int64_t strum = scope->settings.strum_seconds.numerator;
    uint32_t last_strum_rank = strum ? rank_for_strum(expander, strum < 0) : 0;
    Segment segment = {.chord = chord, .scope = scope, .voice = voice};
    for (size_t i = 0; i < expander->members.count && !expander->has_stopped; i++) {
        play_member(expander, segment, &expander->members.items[i], last_strum_rank);
    }
    voice->tie = chord->tie ? tie_from(expander, chord) : (Tie){.kind = TIE_NONE};
}

/* A few notes, which shorten no other. */
static bool is_plain(const Scope *scope, const Chord *chord) {
    bool is_so = chord->pitch_count <= MAX_PLAIN_PITCHES && !scope->settings.chokes;
    for (uint32_t i = 0; is_so && i < chord->pitch_count; i++) {
        is_so = chord->pitches[i].kind != PITCH_DRUM;
    }
    return is_so;
}

void members_play(Expander *expander, Scope *scope, const Chord *chord) {
    expander_count(expander, &expander->note_count, chord->pitch_count ? chord->pitch_count : 1,
                   chord->span);
    if (expander->is_dry_run || expander->has_stopped) {
        return;
    }
    Voice *voice = expander_voice(expander, scope, chord->pitch_count > 0);
    if (!chord->pitch_count) {
        voice_release(expander, voice, "this tie leads to a rest");
        return;
    }
    bool is_alone = !voice->open && !voice->tie.kind && !voice->chord_tie.kind && !chord->tie &&
                    !scope->is_in_slur;
    if (is_alone && expander->may_skip && is_plain(scope, chord)) {
        return;
    }
    if (is_alone && note_memo_play(expander, scope, voice, chord)) {
        mark_key(expander, voice, chord);
    } else {
        play_pitches(expander, scope, voice, chord);
    }
}
