/* Grace notes, ornaments and fermatas. */
#include <string.h>

#include "compile/expand/expander.h"

static const Fraction THIRTY_SECOND = {1, 32};

static Fraction share_of(Instant from, Instant to, int64_t parts) {
    return fraction_divide(fraction_subtract(to.position, from.position), (Fraction){parts, 1});
}

/* Within a note, positions swing if the note's own end does. */
static Instant after(Instant start, Fraction length, Instant note_end) {
    return (Instant){fraction_add(start.position, length), note_end.is_straight};
}

static void record_fermata(Expander *expander, const Scope *scope, Chord times, Fraction factor) {
    if (!scope->window || figure_clip(scope->window, &times)) {
        Fermata fermata = {swing_position(expander, scope, times.from),
                           swing_position(expander, scope, times.to), factor};
        if (fraction_is_valid(fermata.start) && fraction_is_valid(fermata.end)) {
            VECTOR_PUSH(expander->arena, &expander->fermatas, fermata);
        }
    }
}

/* Returns where the note itself starts. */
static Instant play_graces(Expander *expander, Scope *scope, const Decoration *decoration,
                           Instant from, Instant to) {
    Fraction length = fraction_min(share_of(from, to, 2 * (int64_t)decoration->grace_count),
                                   wholes_in_tuplet(THIRTY_SECOND, scope->scale));
    for (const Step *grace = decoration->graces; grace && !expander->has_stopped;
         grace = grace->next) {
        Instant end = after(from, length, to);
        chord_play(expander, scope, notes_resolve(expander, scope, grace, from, end));
        from = end;
    }
    return from;
}

/* `letters` is 1 for the upper neighbour, and -1 for the lower. */
static Pitch neighbour_of(const Chord *note, const Decoration *decoration, int letters) {
    Pitch neighbour = pitch_add_letters(*note->pitches, letters);
    neighbour.accidental = pitch_key_accidental(note->key, neighbour.letter);
    if (!decoration->neighbour) {
        return neighbour;
    }
    Pitch named = *decoration->neighbour;
    named.expression = neighbour.expression;
    named.within = neighbour.within;
    int main_key = pitch_key(note->pitches);
    if (named.octave == NO_OCTAVE) {
        pitch_move_into(&named, main_key - (letters > 0 ? 5 : 6));
    }
    /* A turn has two, and the named one takes the place of that on its own side. */
    bool has_both =
        strchr(decoration->ornament->notes, '+') && strchr(decoration->ornament->notes, '-');
    return !has_both || (pitch_key(&named) > main_key) == (letters > 0) ? named : neighbour;
}

static void play_ornament(Expander *expander, Scope *scope, const Decoration *decoration,
                          Chord note) {
    const Ornament *ornament = decoration->ornament;
    Fraction length = wholes_in_tuplet(THIRTY_SECOND, scope->scale);
    Fraction fitting = fraction_divide(share_of(note.from, note.to, 1), length);
    int64_t count = (int64_t)strlen(ornament->notes);
    if (!expander_check_position(expander, fitting, note.span)) {
        return;
    }
    if (ornament->is_trill && fraction_floor(fitting) >= count) {
        count = (fraction_floor(fitting) - 1) | 1;
    } else {
        length = fraction_min(share_of(note.from, note.to, ornament->is_trill ? count : 4), length);
    }
    const Pitch upper = neighbour_of(&note, decoration, 1),
                lower = neighbour_of(&note, decoration, -1), main = *note.pitches;
    Chord part = note;
    for (int64_t i = 0; i < count && !expander->has_stopped; i++, part.from = part.to) {
        bool is_last = i + 1 == count;
        char which = ornament->notes[ornament->is_trill ? i % 2 : i];
        Pitch pitch = which == '+' ? upper : which == '-' ? lower : main;
        /* The accent goes to the first note, and the staccato to the last. */
        pitch.expression &= EXPRESSION_GHOST | (i == 0 ? EXPRESSION_ACCENT : 0) |
                            (is_last ? EXPRESSION_STACCATO : 0);
        part.pitches = &pitch;
        part.tie = is_last ? note.tie : TIE_NONE;
        part.to = is_last ? note.to : after(part.from, length, note.to);
        chord_play(expander, scope, part);
        if (scope->window &&
            !fraction_is_less(part.to.position, scope->window->chord->to.position)) {
            break;
        }
    }
}

void ornament_play(Expander *expander, Scope *scope, const Step *step, Instant from, Instant to) {
    const Decoration *decoration = &expander->program->decorations.items[step->decoration];
    if (expander->is_dry_run && fraction_is_valid(decoration->fermata)) {
        record_fermata(expander, scope, (Chord){.from = from, .to = to}, decoration->fermata);
    }
    if (decoration->graces) {
        from = play_graces(expander, scope, decoration, from, to);
    }
    Chord note = notes_resolve(expander, scope, step, from, to);
    if (decoration->ornament && note.pitches->kind == PITCH_NOTE && !expander->has_stopped) {
        play_ornament(expander, scope, decoration, note);
    } else {
        chord_play(expander, scope, note);
    }
}
