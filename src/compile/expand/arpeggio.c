/* A chord as one slur that steps up through its notes, round and round. */
#include "compile/expand/expander.h"

static Fraction step_end(const Expander *expander, const Scope *scope,
                         const TiedProgress *progress) {
    const Length *length = &scope->settings.arpeggio;
    Fraction origin = progress->origin.position;
    int64_t steps = progress->step + 1;
    return length_is_clock(length)
               ? tempo_map_after(expander->map, origin,
                                 fraction_times(length_seconds(length, expander->rate_hz), steps))
               : fraction_add(
                     origin, fraction_times(wholes_in_tuplet(length->amount, scope->scale), steps));
}

/* Goes on from a tied chord, unless the step has changed so that this would turn back in time. */
static TiedProgress start_or_resume(Expander *expander, const Scope *scope, Voice *voice,
                                    const Chord *chord, Instant start) {
    const TiedProgress *tied = &voice->arpeggio;
    if (fraction_is_same(tied->end, chord->from.position) &&
        tied->origin.is_straight == start.is_straight &&
        fraction_is_less(start.position, step_end(expander, scope, tied))) {
        voice->tie.kind = tied->is_within_step ? voice->tie.kind : TIE_NONE;
        return *tied;
    }
    return (TiedProgress){.origin = start};
}

void arpeggio_play(Expander *expander, Scope *scope, const Chord *chord) {
    Voice *voice = expander_voice(expander, scope, true);
    tie_follow_chord(expander, voice, chord);
    chord_sort(expander, scope, chord, &expander->arpeggio_pitches);
    /* Steps that do not swing run evenly from where the chord is heard to start. */
    bool is_even = !swing_applies_to(scope, &scope->settings.arpeggio) || chord->to.is_straight;
    Instant start = {is_even ? swing_position(expander, scope, chord->from) : chord->from.position,
                     is_even};
    Fraction end = is_even ? swing_position(expander, scope, chord->to) : chord->to.position;
    TiedProgress progress = start_or_resume(expander, scope, voice, chord, start);
    bool was_in_slur = scope->is_in_slur;
    scope->is_in_slur = true;
    Chord part = *chord;
    part.pitch_count = 1;
    for (bool is_last = false; !is_last && !expander->has_stopped; part.from = part.to) {
        Fraction boundary = step_end(expander, scope, &progress);
        if (!expander_check_position(expander, boundary, chord->span)) {
            break;
        }
        is_last = !fraction_is_less(boundary, end);
        Pitch pitch = expander->arpeggio_pitches.items[progress.step % chord->pitch_count];
        pitch.expression &= is_last ? pitch.expression : EXPRESSION_ACCENT | EXPRESSION_GHOST;
        part.pitches = &pitch;
        part.tie = is_last && chord->tie ? TIE_CUT : TIE_NONE;
        part.to = is_last ? chord->to : (Instant){boundary, is_even};
        members_play(expander, scope, &part);
        progress.is_within_step = fraction_is_less(end, boundary);
        progress.step += !progress.is_within_step;
    }
    scope->is_in_slur = was_in_slur;
    if (!was_in_slur && !chord->tie) {
        voice_release(expander, voice, NULL);
    }
    progress.end = chord->tie ? chord->to.position : (Fraction){0, 0};
    voice->arpeggio = progress;
    voice->chord_tie = tie_from(expander, chord);
}
