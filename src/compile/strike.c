/* Decides, for each member of a note or a chord, whether it starts a tone or carries one on. */
#include <stdlib.h>

#include "compile/performer.h"

/* Two ways to the same pitch may round differently. */
static const double SAME_PITCH = 1e-9;

static Report *refuse_tie(Performer *performer, const Voice *voice, const char *reason) {
    Reporter *reporter = performer->reporter;
    const Trail *outer = reporter->trail, trail = {voice->tie_played_at, NULL};
    reporter->trail = trail.played_at.start ? &trail : NULL;
    Report *report = reporter_error(reporter, voice->tie->span, "%s", reason);
    reporter->trail = outer;
    return report;
}

void strike_release(Performer *performer, Voice *voice, const char *reason) {
    if (!voice) {
        return;
    }
    if (voice->tie && reason) {
        report_help(refuse_tie(performer, voice, reason),
                    "'~' joins a note to the next one of the same pitch, as in 'c:2~ c:4'");
    }
    for (Held *held = voice->held, *next; held; held = next) {
        next = held->next;
        held_finish(performer, held);
    }
    voice->held = NULL;
    voice->tie = NULL;
}

static bool is_in_range(Performer *performer, Span span, double hz) {
    if (hz < SOUND_MIN_HZ || hz > SOUND_MAX_HZ) {
        report_help(reporter_error(performer->reporter, span, "this pitch is out of range"),
                    "with its cents, transposition and tuning, it must be from 0.001hz to 1000khz");
        return false;
    }
    if (2 * hz >= performer->rate_hz) {
        report_help(reporter_warning(performer->reporter, span,
                                     "%shz is at or above half the sample rate, so it is silent",
                                     decimal_short(hz, 1).digits),
                    "lower the pitch or raise the 'rate'; a length follows a colon, as in 'c:8'");
    }
    return true;
}

/* Fills performer->strikes. False if a pitch is out of range. */
static bool gather(Performer *performer, const Scope *scope, const Step *step) {
    performer->strikes.count = 0;
    for (uint32_t i = 0, next_member = 0; i < step->pitch_count; i++) {
        const Pitch *pitch = &step->pitches[i];
        double hz = pitch_hz(pitch, scope_intonation(scope));
        if (!is_in_range(performer, step_pitch_span(step, pitch), hz)) {
            return false;
        }
        if (i == next_member) {
            VECTOR_PUSH(performer->arena, &performer->strikes, (Strike){pitch, hz, NULL});
            next_member += 1 + pitch->leg_count;
        }
    }
    return true;
}

/* ---- Ties ---- */

static int compare_helds(const void *left, const void *right) {
    const Held *a = *(Held *const *)left, *b = *(Held *const *)right;
    if (a->end_hz != b->end_hz) {
        return a->end_hz < b->end_hz ? -1 : 1;
    }
    return (a->tone > b->tone) - (a->tone < b->tone);
}

/* A held tone of the same pitch that no other strike has taken. They are sorted by pitch. */
static Held *take_match(Held *const *helds, size_t count, const Strike *strike) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (helds[middle]->end_hz < strike->hz * (1 - SAME_PITCH)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const Instrument *drum = strike->pitch->kind == PITCH_DRUM ? strike->pitch->drum : NULL;
    for (; low < count && helds[low]->end_hz <= strike->hz * (1 + SAME_PITCH); low++) {
        if (!helds[low]->is_taken && helds[low]->drum == drum) {
            helds[low]->is_taken = true;
            return helds[low];
        }
    }
    return NULL;
}

/* Gives the strikes their held tones, and ends the others. Returns how many are tied. */
static size_t match_ties(Performer *performer, Voice *voice) {
    performer->sorted_helds.count = 0;
    for (Held *held = voice->held; held; held = held->next) {
        held->is_taken = false;
        VECTOR_PUSH(performer->arena, &performer->sorted_helds, held);
    }
    Held **helds = performer->sorted_helds.items;
    size_t count = performer->sorted_helds.count, tied = 0;
    qsort(helds, count, sizeof *helds, compare_helds);
    for (size_t i = 0; i < performer->strikes.count; i++) {
        Strike *strike = &performer->strikes.items[i];
        strike->held = take_match(helds, count, strike);
        tied += strike->held != NULL;
    }
    for (size_t i = 0; i < count; i++) {
        if (!helds[i]->is_taken) {
            held_finish(performer, helds[i]);
        }
    }
    voice->held = NULL;
    return tied;
}

static void refuse_unshared(Performer *performer, const Voice *voice, const Step *step) {
    const Pitch *from = &voice->tie->pitches[voice->tie->pitch_count - 1], *to = step->pitches;
    Report *report = refuse_tie(performer, voice, "this tie leads to a different pitch");
    if (from->kind == PITCH_NOTE && to->kind == PITCH_NOTE && from->letter == to->letter) {
        report_help(report, "if it is the same note, give both the same accidental and octave; "
                            "if not, write a slur, '(c d)', or a glide, 'c->d'");
    } else {
        report_help(report, "to join different pitches, write a slur, '(c d)', or a glide, 'c->d'");
    }
    report_note(report, step->span, "the next note is here");
}

static void follow_tie(Performer *performer, Voice *voice, const Step *step, Fraction position) {
    if (fraction_compare(voice->tie_end, position) != 0) {
        strike_release(performer, voice,
                       performer->map->is_doubtful
                           ? NULL
                           : "this tie has no note right after it in its voice");
        return;
    }
    size_t tied = match_ties(performer, voice);
    if (tied == 0) {
        refuse_unshared(performer, voice, step);
    } else if (tied == performer->strikes.count && step->is_accented) {
        report_help(reporter_warning(performer->reporter, step->span,
                                     "an accent does nothing on a note that is tied over"),
                    "put it on the first note of the tie");
    }
}

/* ---- Playing ---- */

static bool may_be_slurred(Performer *performer, const Step *step) {
    bool is_chord = performer->strikes.count > 1;
    if (!is_chord && step->pitches->kind != PITCH_DRUM) {
        return true;
    }
    Report *report = reporter_doubt(performer->reporter, step->span, "a slur cannot hold a %s",
                                    is_chord ? "chord" : "drum");
    report_explains_line(report);
    report_help(report,
                is_chord ? "a slur is one line of melody: give each line its own voice, or tie the "
                           "chords with '~'"
                         : "each hit starts anew: take the parentheses away");
    return false;
}

static void mark_key(Performer *performer, Voice *voice, const Step *step, Fraction position) {
    if (step->pitches->kind == PITCH_NOTE &&
        (step->key.sharps != voice->key.sharps || step->key.is_minor != voice->key.is_minor)) {
        voice->key = step->key;
        VECTOR_PUSH(performer->lasting, &performer->keys,
                    (KeyMark){position, voice->id, step->key.sharps, step->key.is_minor});
    }
}

static Fraction heard_at(const Performer *performer, const Scope *scope, const Cursor *cursor) {
    return cursor->is_straight
               ? cursor->position
               : bars_swing(&performer->map->timeline, cursor->position, scope->style.swing);
}

static Held *sound(Performer *performer, Segment segment, const Strike *strike, const Cursor *from,
                   const Cursor *to) {
    Scope hit;
    if (strike->pitch->kind == PITCH_DRUM) {
        hit = *segment.scope;
        performer_use(performer, &hit, strike->pitch->drum, from->position);
        hit.style.timbre.sound.is_drum = true;
        segment.scope = &hit;
    }
    segment.pitch = strike->pitch;
    segment.hz = strike->hz;
    segment.start = heard_at(performer, segment.scope, from);
    segment.end = heard_at(performer, segment.scope, to);
    if (!performer_holds(performer, segment.start, segment.step->span) ||
        !performer_holds(performer, segment.end, segment.step->span)) {
        return NULL;
    }
    if (fraction_compare(segment.end, segment.start) < 0) {
        segment.end = segment.start;
    }
    if (!strike->held) {
        return held_start(performer, &segment);
    }
    (segment.voice->tie ? held_tie : held_slur)(performer, strike->held, &segment);
    return strike->held;
}

static void play_pitches(Performer *performer, Scope *scope, const Step *step, const Cursor *from,
                         const Cursor *to) {
    Voice *voice = performer_voice(performer, scope, true);
    if (!gather(performer, scope, step) ||
        (scope->is_in_slur && !may_be_slurred(performer, step))) {
        strike_release(performer, voice, NULL);
        return;
    }
    mark_key(performer, voice, step, from->position);
    if (voice->tie) {
        follow_tie(performer, voice, step, from->position);
    } else {
        performer->strikes.items[0].held = voice->held;
        voice->held = NULL;
    }
    Segment segment = {.step = step, .scope = scope, .voice = voice};
    for (size_t i = 0; i < performer->strikes.count && !performer->has_stopped; i++) {
        Held *held = sound(performer, segment, &performer->strikes.items[i], from, to);
        if (held && (step->is_tied || scope->is_in_slur)) {
            held->next = voice->held;
            voice->held = held;
        } else if (held) {
            held_finish(performer, held);
        }
    }
    const Trail *trail = performer->reporter->trail;
    voice->tie = step->is_tied ? step : NULL;
    voice->tie_end = to->position;
    voice->tie_played_at = trail ? trail->played_at : (Span){0};
}

static bool is_binary(Fraction wholes) {
    return (wholes.denominator & (wholes.denominator - 1)) == 0;
}

/* Tuplets and clock lengths stay even under swing, if they start from where nothing is swung. A
 * plain note after them is back in step with the other voices. */
static void settle_swing(const Performer *performer, const Scope *scope, const Step *step,
                         Cursor *from, Cursor *to) {
    to->is_straight = false;
    if (scope->style.swing.denominator == 2) {
        return;
    }
    if (step->length->kind == LENGTH_WHOLES && is_binary(step->length->amount) &&
        scope->scale.numerator == scope->scale.denominator) {
        from->is_straight = from->is_straight && !is_binary(from->position);
        return;
    }
    Fraction heard = heard_at(performer, scope, from);
    to->is_straight = fraction_is_valid(heard) && fraction_compare(heard, from->position) == 0;
}

void strike_play(Performer *performer, Scope *scope, Cursor *cursor, const Step *step) {
    Cursor to = *cursor;
    to.position =
        time_map_end(performer->map, cursor->position, step->length, scope->scale, step->span);
    if (!performer_holds(performer, to.position, step->span)) {
        return;
    }
    settle_swing(performer, scope, step, cursor, &to);
    if (step->pitch_count) {
        play_pitches(performer, scope, step, cursor, &to);
    } else {
        strike_release(performer, performer_voice(performer, scope, false),
                       "this tie leads to a rest");
    }
    *cursor = to;
}
