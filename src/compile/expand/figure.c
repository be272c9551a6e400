/* A figure is walked like any block, from the start of a chord or of its tie, and only what falls
 * within the chord's own time is played. */
#include "compile/expand/expander.h"

static FigureWindow open_window(Expander *expander, const Scope *scope, const Chord *chord) {
    chord_sort(expander, scope, chord, &expander->figure_pitches);
    const Pitch *sorted = expander->figure_pitches.items;
    bool has_slash = sorted->role == ROLE_SLASH_BASS;
    FigureWindow window = {chord, sorted + has_slash, chord->pitch_count - has_slash, *sorted,
                           false};
    if (sorted->role == ROLE_NONE) {
        pitch_add_octaves(&window.bass, -1);
    }
    for (size_t i = 0; !has_slash && i < window.pitch_count; i++) {
        if (sorted[i].role == ROLE_ROOT) {
            window.bass = sorted[i];
            pitch_move_into(&window.bass, BASS_LOWEST_KEY);
        }
    }
    return window;
}

void figure_play(Expander *expander, Scope *scope, const Chord *chord) {
    const Step *figure = scope->settings.figure;
    Voice *voice = expander_voice(expander, scope, true);
    tie_follow_chord(expander, voice, chord);
    bool resumes =
        voice->figure.figure == figure && fraction_is_same(voice->figure.end, chord->from.position);
    FigureWindow window = open_window(expander, scope, chord);
    TimeCursor cursor = {resumes ? voice->figure.origin : chord->from,
                         {FRACTION_ZERO, chord->from.position}};
    Instant origin;
    scope->window = &window;
    do {
        origin = cursor.at;
        walk_block(expander, scope, &cursor, figure, 1);
    } while (!expander->has_stopped && fraction_is_less(cursor.at.position, chord->to.position));
    scope->window = NULL;
    voice->figure =
        (TiedProgress){chord->to.position, origin, .figure = chord->tie ? figure : NULL};
    voice->chord_tie = tie_from(expander, chord);
}

static Pitch pitch_of_degree(const FigureWindow *window, size_t degree) {
    if (degree == DEGREE_BASS) {
        return window->bass;
    }
    Pitch pitch = window->pitches[(degree - 1) % window->pitch_count];
    pitch_add_octaves(&pitch, (int)((degree - 1) / window->pitch_count));
    return pitch;
}

void figure_resolve(Expander *expander, const FigureWindow *window, Chord *degrees) {
    expander->resolved.count = 0;
    for (const Pitch *written = degrees->pitches; written < degrees->pitches + degrees->pitch_count;
         written++) {
        bool is_all = written->degree == DEGREE_ALL;
        size_t last = is_all ? window->pitch_count : (size_t)written->degree;
        for (size_t degree = is_all ? 1 : last;
             expander->resolved.count <= expander->program->max_statements; degree++) {
            Pitch pitch = pitch_of_degree(window, degree);
            pitch.expression |= written->expression;
            pitch.glide_count = written->glide_count;
            VECTOR_PUSH(expander->arena, &expander->resolved, pitch);
            if (degree == last) {
                break;
            }
        }
    }
    degrees->pitches = expander->resolved.items;
    degrees->pitch_count = (uint32_t)expander->resolved.count;
    degrees->span = window->chord->span;
    degrees->key = window->chord->key;
}

bool figure_clip(const FigureWindow *window, Chord *chord) {
    Instant start = window->chord->from, end = window->chord->to;
    if (!fraction_is_less(start.position, chord->to.position) ||
        !fraction_is_less(chord->from.position, end.position)) {
        return false;
    }
    if (fraction_is_less(chord->from.position, start.position)) {
        chord->from = start;
    }
    if (!fraction_is_less(chord->to.position, end.position)) {
        bool goes_on = chord->tie || fraction_is_less(end.position, chord->to.position);
        chord->tie = goes_on && window->chord->tie ? TIE_CUT : TIE_NONE;
        chord->to = end;
    }
    return true;
}

bool figure_suspends_slur(const FigureWindow *window, Fraction position) {
    return !fraction_is_less(window->chord->from.position, position) ||
           (window->is_full && window->chord->tie);
}
