#include "midi/export/export.h"

enum {
    MAX_TRACKS = 0x7FFF /* some readers take the count as signed */
};

static void write_file(Export *export, Text *bytes) {
    const Score *score = export->score;
    VECTOR(TrackWriter *) tracks = {0};
    TrackWriter *conductor = track_new(export->arena, export->first_tick);
    VECTOR_PUSH(export->arena, &tracks, conductor);
    track_add_text(conductor, 0, META_TRACK_NAME, score->title);
    track_add_text(conductor, 0, META_TEXT, score->composer);
    track_add_text(conductor, 0, META_TEXT, score->comment);
    export_timeline(export, conductor);

    bool *has_notes = ARENA_ARRAY(export->arena, bool, score->voice_count + 1);
    for (size_t i = 0; i < score->note_count; i++) {
        has_notes[score->notes[i].style->voice] |=
            selection_has(export->selection, &score->notes[i]);
    }
    TrackWriter **voice_tracks = ARENA_ARRAY(export->arena, TrackWriter *, score->voice_count + 1);
    for (VoiceId voice = 0; voice < score->voice_count; voice++) {
        if (!has_notes[voice]) {
            continue;
        }
        if (tracks.count == MAX_TRACKS) {
            export_lose(export, LOSS_TRACKS, NULL);
        } else {
            TrackWriter *track = track_new(export->arena, export->first_tick);
            track_add_text(track, 0, META_TRACK_NAME, score->voices[voice]);
            VECTOR_PUSH(export->arena, &tracks, track);
        }
        voice_tracks[voice] = VECTOR_LAST(&tracks);
    }
    export_keys(export, conductor, voice_tracks);
    export_notes(export, voice_tracks);

    track_write_header(tracks.count, export->ticks_per_whole / 4, bytes);
    for (size_t i = 0; i < tracks.count; i++) {
        track_write(tracks.items[i], export->end_tick, bytes);
    }
}

scorec_status midi_export(const Score *score, const Selection *selection, bool is_strict,
                          Text *bytes, scorec_log *log) {
    Export export = {arena_new_child(bytes->arena), score, selection, is_strict, .log = log,
                     .volume = SMF_DEFAULT_VOLUME};
    export.patches = ARENA_ARRAY(export.arena, Patch, score->sound_count + 1);
    export_choose_ticks(&export);
    if (score->master.compressor.is_on) {
        export_lose(&export, LOSS_MASTER, NULL);
    }
    if (score->master.loudness.is_on) {
        export_lose(&export, LOSS_LOUDNESS, NULL);
    }
    write_file(&export, bytes);
    arena_free(export.arena);
    return export.has_failed ? SCOREC_ERROR_SCORE : SCOREC_OK;
}
