/* Times a step of notes, settles its pitches, and picks the way to play it. */
#include <stdlib.h>
#include <string.h>

#include "compile/expand/expander.h"

static int compare_by_key(const void *left, const void *right) {
    const Pitch *a = left, *b = right;
    return pitch_key(a) != pitch_key(b) ? pitch_key(a) - pitch_key(b) : (int)a->role - (int)b->role;
}

/* Two notes of a symbol may fall on one key, and then only one is kept. */
static void voice_closely(Expander *expander, Chord *chord) {
    VECTOR_RESERVE(expander->arena, &expander->resolved, chord->pitch_count);
    Pitch *pitches = expander->resolved.items;
    uint32_t count = 0;
    for (uint32_t i = 0; i < chord->pitch_count; i++) {
        Pitch pitch = chord->pitches[i];
        if (pitch.role != ROLE_SLASH_BASS) {
            pitch_move_into(&pitch, CLOSE_LOWEST_KEY);
        }
        bool is_new = true;
        for (uint32_t j = 0; j < count; j++) {
            is_new = is_new && pitch_key(&pitches[j]) != pitch_key(&pitch);
        }
        pitches[count] = pitch;
        count += is_new;
    }
    qsort(pitches, count, sizeof *pitches, compare_by_key);
    chord->pitches = pitches;
    chord->pitch_count = count;
}

static inline void resolve(Expander *expander, const Scope *scope, Chord *chord) {
    if (chord->pitch_count && scope->window) {
        figure_resolve(expander, scope->window, chord);
    } else if (chord->pitch_count && chord->pitches->role != ROLE_NONE &&
               scope->settings.voicing == VOICING_CLOSE) {
        voice_closely(expander, chord);
    }
}

static inline Chord chord_of(const Step *step, Instant from, Instant to) {
    return (Chord){step->pitches,
                   step->pitch_count,
                   step->key,
                   step->is_tied ? TIE_WRITTEN : TIE_NONE,
                   step->span,
                   from,
                   to};
}

Chord notes_resolve(Expander *expander, const Scope *scope, const Step *step, Instant from,
                    Instant to) {
    Chord chord = chord_of(step, from, to);
    resolve(expander, scope, &chord);
    return chord;
}

static int compare_members(const void *left, const void *right) {
    const ChordMember *a = left, *b = right;
    return a->hz != b->hz ? (a->hz < b->hz ? -1 : 1)
                          : (a->pitch > b->pitch) - (a->pitch < b->pitch);
}

void chord_sort(Expander *expander, const Scope *scope, const Chord *chord, Pitches *sorted) {
    VECTOR_RESERVE(expander->arena, &expander->members, chord->pitch_count);
    VECTOR_RESERVE(expander->arena, sorted, chord->pitch_count);
    ChordMember *members = expander->members.items;
    for (uint32_t i = 0; i < chord->pitch_count; i++) {
        members[i] = (ChordMember){.pitch = &chord->pitches[i],
                                   .hz = pitch_hz(&chord->pitches[i], scope_intonation(scope))};
    }
    qsort(members, chord->pitch_count, sizeof *members, compare_members);
    for (sorted->count = 0; sorted->count < chord->pitch_count; sorted->count++) {
        sorted->items[sorted->count] = *members[sorted->count].pitch;
    }
}

/* Drums and glides pass figures and arpeggios by. */
static bool has_only_plain_notes(const Chord *chord) {
    for (uint32_t i = 0; i < chord->pitch_count; i++) {
        if (chord->pitches[i].kind == PITCH_DRUM || chord->pitches[i].glide_count) {
            return false;
        }
    }
    return chord->pitch_count > 0;
}

/* It may cut the chord to a figure's window. */
static inline void play(Expander *expander, Scope *scope, Chord *chord) {
    const VoiceSettings *settings = &scope->settings;
    if (expander->has_stopped ||
        !expander_check_position(expander, chord->to.position, chord->span) ||
        (scope->window && !figure_clip(scope->window, chord))) {
        return;
    }
    if (settings->figure && !scope->window && has_only_plain_notes(chord)) {
        figure_play(expander, scope, chord);
    } else if (settings->arpeggio.kind != LENGTH_NONE && chord->pitch_count > 1 &&
               has_only_plain_notes(chord)) {
        arpeggio_play(expander, scope, chord);
    } else {
        members_play(expander, scope, chord);
    }
}

void chord_play(Expander *expander, Scope *scope, Chord chord) {
    play(expander, scope, &chord);
}

/* A figure knows nothing of the tempos that it will meet. Inlined, GCC stalls on the result. */
__attribute__((noinline)) static Fraction end_of(const Expander *expander, const Scope *scope,
                                                 Fraction start, const Step *step) {
    const Length *length = step->length;
    return length->kind == LENGTH_WHOLES
               ? fraction_add(start, wholes_in_tuplet(length->amount, scope->scale))
           : scope->window
               ? tempo_map_after(expander->map, start, length_seconds(length, expander->rate_hz))
               : tempo_map_end(expander->map, start, length, scope->scale, step->span);
}

void notes_play(Expander *expander, Scope *scope, TimeCursor *cursor, const Step *step) {
    FigureWindow *window = scope->window;
    if (window && !fraction_is_less(cursor->at.position, window->chord->to.position)) {
        window->is_full = true;
        return;
    }
    Fraction end = end_of(expander, scope, cursor->at.position, step);
    if (!expander_check_position(expander, end, step->span)) {
        return;
    }
    Chord chord = chord_of(step, cursor->at, (Instant){end, false});
    if (scope_swings(scope)) {
        swing_mark_straight(expander, scope, step->length, &chord);
    }
    cursor->at.position = end;
    cursor->at.is_straight = chord.to.is_straight;
    if (step->decoration) {
        ornament_play(expander, scope, step, chord.from, chord.to);
    } else {
        resolve(expander, scope, &chord);
        play(expander, scope, &chord);
    }
}
