#include "midi/import/model.h"

static bool transcribe(Piece *piece, Text *score_text) {
    MidiFile file;
    if (!midi_read(piece->arena, piece->request, &file, piece->log) ||
        !piece_read_events(piece, &file)) {
        return false;
    }
    piece_spell_pitches(piece);
    if (!piece_separate_voices(piece)) {
        return false;
    }
    piece_articulate(piece);
    piece_follow_modulation(piece);
    piece_list_omissions(piece, &file);
    piece_cut_at_loop(piece);
    piece_name_lines(piece);
    if (!piece_place_bars(piece)) {
        return false;
    }
    piece_write_header(piece, score_text);
    return piece_write_voices(piece, score_text);
}

scorec_status midi_import(const MidiImport *request, Text *score_text, scorec_log *log) {
    Piece piece = {.arena = arena_new_child(score_text->arena), .request = request, .log = log};
    bool is_done = transcribe(&piece, score_text);
    arena_free(piece.arena);
    return is_done ? SCOREC_OK : SCOREC_ERROR_SCORE;
}
