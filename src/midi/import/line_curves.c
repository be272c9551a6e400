#include "midi/import/line_curves.h"

#include <math.h>

#include "base/search.h"

enum {
    JUMPS_PER_WHOLE = 1920 /* a tie cannot change pitch, so a jump is a glide this short */
};

static const double CONTROL_TOLERANCE = 0.04;
static const double FONT_LEVEL_TOLERANCE = 0.02; /* as a share of the channel's highest level */
/* In semitones: for the fit on the grid, and for the one that replaces it if that is too far off.
 */
static const double BEND_TOLERANCE = 0.15, EXACT_BEND_TOLERANCE = 0.2;
/* Bends that follow one another this soon are heard as one slide. */
static const double SLIDE_SECONDS = 0.012;

/* ---- Level and pan ---- */

/* The first chord that was played at or after `at`, or NULL. */
static const ImportChord *next_played(const VoiceLine *line, SubTick at) {
    size_t i;
    PARTITION_POINT(i, line->count, line->items[i].notes->played_start < at);
    return i < line->count ? &line->items[i] : NULL;
}

/* Corners go on a grid, so that the notes that they divide keep simple lengths. A change that was
 * complete when a note began is not moved into that note, though. */
ControllerCurve line_fit_control(const Piece *piece, const VoiceLine *line,
                                 const ControllerCurve *steps, bool is_level) {
    ControllerCurve lines = {0};
    ControllerFit fit = {0, piece->end, piece->whole, CONTROL_TOLERANCE,
                         is_level ? CURVE_LEVEL : CURVE_PAN};
    if (is_level && piece->request->soundfont) {
        double highest = 0;
        for (size_t i = 0; i < steps->count; i++) {
            highest = fmax(highest, steps->items[i].value);
        }
        fit.tolerance = FONT_LEVEL_TOLERANCE * highest;
    }
    controller_fit(piece->arena, steps, fit, &lines);
    for (size_t i = 1; i < lines.count; i++) {
        ControllerPoint *point = &lines.items[i];
        const ImportChord *chord = next_played(line, point->at);
        SubTick at = point->at % (piece->whole / 24)
                         ? quantize_nearest(point->at, piece->whole / 32)
                         : point->at;
        point->at = subtick_max(point[-1].at, at);
        if (!chord || chord->start >= point->at) {
            continue;
        }
        double heard = controller_value(&(ControllerCurve){lines.items, i + 1, 0}, chord->start);
        if (chord == line->items ? heard != point->value
                                 : controller_differs(fit, heard, point->value)) {
            for (size_t j = i; lines.items[j].at > chord->start; j--) {
                lines.items[j].at = chord->start;
            }
        }
    }
    return lines;
}

/* ---- Bend ---- */

/* Corners go on sixty-fourths, and a step becomes a glide of that length. */
static void fit_on_grid(const Piece *piece, const ImportChord *chord, const ControllerCurve *steps,
                        ChordBend *bend) {
    const PlayedNote *note = chord->notes;
    ControllerCurve *fitted = &bend->scratch, *lines = &bend->lines;
    controller_fit(piece->arena, steps,
                   (ControllerFit){note->played_start, note->played_end, piece->whole,
                                   BEND_TOLERANCE, CURVE_BEND},
                   fitted);
    lines->count = 0;
    VECTOR_PUSH(piece->arena, lines, (ControllerPoint){chord->start, fitted->items[0].value});
    for (size_t i = 1; i < fitted->count; i++) {
        ControllerPoint point = fitted->items[i], *last = &VECTOR_LAST(lines);
        SubTick step = piece->whole / 64;
        SubTick wanted = quantize_nearest(chord->start + point.at - note->played_start, step);
        if (wanted <= last->at && point.value == last->value) {
            continue;
        }
        point.at = subtick_min(chord->end, subtick_max(wanted, last->at + step));
        if (lines->count > 1 && (wanted < last->at || last->at == chord->end)) {
            last->value = point.value;
        } else {
            VECTOR_PUSH(piece->arena, lines, point);
        }
    }
}

/* The bend as it is heard: a staircase, but for steps that are quick enough to be a slide. */
static void trace_steps(const Piece *piece, const ImportChord *chord, const ControllerCurve *steps,
                        ControllerCurve *path) {
    const PlayedNote *note = chord->notes;
    SubTick shift = chord->start - note->played_start, previous = note->played_start;
    const ControllerPoint *step = MARK_AT(steps, note->played_start);
    const ControllerPoint *end =
        steps->items + MARKS_BEFORE(steps, subtick_min(note->played_end, chord->end - shift));
    path->count = 0;
    VECTOR_PUSH(piece->arena, path, (ControllerPoint){chord->start, step->value});
    while (++step < end) {
        if (step + 1 < end && step[1].at == step->at) {
            continue;
        }
        ControllerPoint last = VECTOR_LAST(path), point = {step->at + shift, step->value};
        if (point.at <= last.at) {
            VECTOR_LAST(path).value = point.value;
            continue;
        }
        if (piece_seconds(piece, step->at) - piece_seconds(piece, previous) > SLIDE_SECONDS) {
            VECTOR_PUSH(piece->arena, path, (ControllerPoint){point.at, last.value});
            point.at = subtick_min(point.at + piece->whole / JUMPS_PER_WHOLE, chord->end);
        }
        VECTOR_PUSH(piece->arena, path, point);
        previous = step->at;
    }
}

static bool corners_lie_near(const ControllerCurve *corners, const ControllerCurve *lines) {
    for (size_t i = 0; i < corners->count; i++) {
        const ControllerPoint *corner = &corners->items[i];
        if (fabs(controller_value(lines, corner->at) - corner->value) > PIECE_WORST_BEND_ERROR) {
            return false;
        }
    }
    return true;
}

void line_fit_bend(const Piece *piece, const ImportChord *chord, const ControllerCurve *steps,
                   ChordBend *bend) {
    bend->chord = chord;
    fit_on_grid(piece, chord, steps, bend);
    if (piece->request->quantize) {
        return;
    }
    ControllerCurve *path = &bend->scratch;
    trace_steps(piece, chord, steps, path);
    if (!corners_lie_near(path, &bend->lines) || !corners_lie_near(&bend->lines, path)) {
        controller_simplify(piece->arena, path, EXACT_BEND_TOLERANCE, &bend->lines);
    }
}
