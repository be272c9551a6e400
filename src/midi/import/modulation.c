/* The modulation wheel as a vibrato, which has one depth for a note and may start late. */
#include <math.h>

#include "midi/import/model.h"

enum {
    FULL_WHEEL_CENTS = 50, /* a font's default */
    DELAY_STEP_MS = 10,
    AUDIBLE_WHEEL_FALL = 16
};

/* The depth is the greatest in the note, and it starts when the wheel has come half the way. */
static ImportVibrato vibrato_of(Piece *piece, const ControllerCurve *wheel,
                                const PlayedNote *note) {
    const ControllerPoint *first = MARK_AT(wheel, note->played_start);
    const ControllerPoint *end = wheel->items + MARKS_BEFORE(wheel, note->played_end);
    double highest = first->value;
    for (const ControllerPoint *step = first + 1; step < end; step++) {
        highest = fmax(highest, step->value);
        piece->omits[OMITS_MODULATION_CHANGES] |= highest - step->value >= AUDIBLE_WHEEL_FALL;
    }
    const ControllerPoint *onset = first;
    while (2 * onset->value < highest) {
        onset++;
    }
    double seconds = piece_seconds(piece, subtick_max(onset->at, note->played_start)) -
                     piece_seconds(piece, note->played_start);
    int cents = (int)round(highest * FULL_WHEEL_CENTS / SMF_MAX_VALUE);
    return (ImportVibrato){cents,
                           cents ? DELAY_STEP_MS * (int)round(1000 * seconds / DELAY_STEP_MS) : 0};
}

void piece_follow_modulation(Piece *piece) {
    for (size_t i = 0; piece->request->soundfont && i < piece->parts.count; i++) {
        const ImportPart *part = &piece->parts.items[i];
        for (size_t j = 0; part->kind == PART_PITCHED && j < part->lines.count; j++) {
            const VoiceLine *line = &part->lines.items[j];
            for (ImportChord *chord = line->items; chord < line->items + line->count; chord++) {
                chord->vibrato = vibrato_of(piece, &part->controls->modulation, chord->notes);
            }
        }
    }
}
