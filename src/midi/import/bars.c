/* Bar lines, from the time signatures. */
#include "base/log.h"
#include "midi/import/model.h"

/* Where the first bar line falls, if that is before a full bar has passed; or 0. */
static SubTick find_pickup(Piece *piece) {
    if (piece->hides_pickup && piece->metres.count == 1) {
        piece_guess_pickup(piece);
    }
    if (piece->metres.count == 1) {
        return 0;
    }
    ImportMetre *first = piece->metres.items, *second = first + 1;
    SubTick length = metre_length(piece, first);
    if (second->at == length && length < metre_length(piece, second)) {
        /* Notation programs give the pickup a time signature of its own. */
        *first = (ImportMetre){0, second->beats, second->beat_unit};
        return length;
    }
    return second->at < length || piece->hides_pickup ? second->at % length : 0;
}

/* A bar that the next time signature cuts short gets one of its own. */
static ImportBar fit_bar(const Piece *piece, const ImportMetre *metre, SubTick start, SubTick end) {
    uint32_t unit = metre->beat_unit;
    while ((end - start) % (piece->whole / unit)) {
        unit *= 2;
    }
    return (ImportBar){start, end, (uint32_t)((end - start) / (piece->whole / unit)), unit};
}

bool piece_place_bars(Piece *piece) {
    SubTick at = find_pickup(piece);
    piece->has_pickup = at > 0;
    if (piece->has_pickup) {
        const ImportMetre *metre = piece->metres.items;
        VECTOR_PUSH(piece->arena, &piece->bars, (ImportBar){0, at, metre->beats, metre->beat_unit});
    }
    while (at < piece->end || piece->bars.count == 0) {
        if (piece->bars.count == PIECE_MAX_BARS) {
            log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                     "the MIDI file is longer than the limit of 100,000 bars");
            return false;
        }
        const ImportMetre *metre = MARK_AT(&piece->metres, at);
        SubTick end = at + metre_length(piece, metre);
        end = metre < &VECTOR_LAST(&piece->metres) ? subtick_min(end, metre[1].at) : end;
        VECTOR_PUSH(piece->arena, &piece->bars, fit_bar(piece, metre, at, end));
        at = end;
    }
    return true;
}
