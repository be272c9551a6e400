#include "midi/export/export.h"

#include <math.h>

#include "base/log.h"

enum {
    USUAL_TICKS_PER_QUARTER = 480,
    MAX_TICKS_PER_QUARTER = 0x7FFF,
    MAX_TRACKS = 0x7FFF /* some readers take the count as signed */
};

static const struct {
    const char *message, *help;
} LOSSES[LOSS_COUNT] = {
    [LOSS_SOUND] =
        {"MIDI cannot hold a sound of the score's own, so a General MIDI program stands in",
         "'use' a built-in instrument to choose the program"},
    [LOSS_DRUM] = {"MIDI cannot hold a drum of the score's own, so a General MIDI drum stands in",
                   "build it on a built-in drum, as in 'use snare', to choose which"},
    [LOSS_DRUM_CONTROL] = {"MIDI has one channel for all drums, so those that strike together "
                           "share one pan and reverb",
                           NULL},
    [LOSS_ECHO] = {"MIDI has no echo, so it is left out", NULL},
    [LOSS_MASTER] = {"MIDI has no compressor, so it is left out", NULL},
    [LOSS_LEVEL] = {"MIDI has no level above fff or below zero, so the nearest in loudness is used",
                    NULL},
    [LOSS_PITCH] = {"MIDI has no key for this pitch, so the nearest key is bent towards it", NULL},
    [LOSS_WIDE_BEND] = {"this bends by more than two octaves, which many MIDI synthesizers cannot",
                        NULL},
    [LOSS_CHANNELS] = {"MIDI's 15 channels are all in use here, so notes share another's "
                       "instrument, bend and pan",
                       "export fewer voices at a time, with --solo or --mute"},
    [LOSS_TRACKS] = {"MIDI has too few tracks for so many voices, so the last ones share a track",
                     NULL},
    [LOSS_TEMPO] = {"MIDI has no tempo below 3.58, so the music plays faster there", NULL},
    [LOSS_METRE] = {
        "MIDI has no time signature for a bar of this score, so its bar lines will differ", NULL}};

void export_lose(Export *export, Loss loss, const Note *note) {
    if (export->has_lost[loss]) {
        return;
    }
    export->has_lost[loss] = true;
    SourcePlace place = note ? note->place : (SourcePlace){0};
    log_add(export->log,
            &(scorec_diagnostic){.severity = export->is_strict ? SCOREC_SEVERITY_ERROR
                                                               : SCOREC_SEVERITY_WARNING,
                                 .message = LOSSES[loss].message,
                                 .help = LOSSES[loss].help,
                                 .file = export->score->files[place.file],
                                 .line = place.line,
                                 .column = place.column});
}

Tick export_tick(const Export *export, Fraction position) {
    return llround(fraction_to_double(position) * (double)export->ticks_per_whole);
}

double export_seconds(const Export *export, Tick tick) {
    return timeline_seconds(&export->score->timeline, fraction_make(tick, export->ticks_per_whole));
}

Frame export_frame(const Export *export, Tick tick) {
    return timeline_frame(&export->score->timeline, fraction_make(tick, export->ticks_per_whole),
                          export->score->master.rate_hz);
}

/* Makes the position a whole number of ticks, if the header can hold that many. */
static bool refine(Tick *ticks_per_quarter, Fraction position) {
    int64_t factor = fraction_make(4 * *ticks_per_quarter, position.denominator).denominator;
    bool fits = factor <= MAX_TICKS_PER_QUARTER / *ticks_per_quarter;
    *ticks_per_quarter *= fits ? factor : 1;
    return fits;
}

static Tick choose_ticks_per_quarter(const Score *score) {
    Tick ticks = USUAL_TICKS_PER_QUARTER;
    bool is_exact = true;
    for (size_t i = 0; i < score->timeline.metre_count; i++) {
        is_exact &= refine(&ticks, score->timeline.metres[i].position);
    }
    for (size_t i = 0; i < score->note_count; i++) {
        is_exact &= refine(&ticks, score->notes[i].start);
        is_exact &= refine(&ticks, score->notes[i].end);
    }
    return is_exact ? ticks : MAX_TICKS_PER_QUARTER / ticks * ticks;
}

/* The tick nearest to a time, given one that is not before it. */
static Tick tick_of_seconds(const Export *export, double seconds, Tick high) {
    Tick low = 0;
    while (low < high) {
        Tick middle = low + (high - low) / 2;
        if (export_seconds(export, middle) + export_seconds(export, middle + 1) < 2 * seconds) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* A gate is a share of the note's time, which a change of tempo tells from a share of its beats. */
Tick export_gate_tick(const Export *export, const Note *note) {
    const Timeline *timeline = &export->score->timeline;
    if (note->gate == 1) {
        return export_tick(export, note->end);
    }
    double start = timeline_seconds(timeline, note->start);
    double seconds = start + note->gate * (timeline_seconds(timeline, note->end) - start);
    Tick high = export_tick(export, note->end) + 1;
    while (export_seconds(export, high) < seconds) {
        high *= 2;
    }
    return tick_of_seconds(export, seconds, high);
}

/* A tick can be shorter than a frame, so a bar line on the frame is preferred to the nearest. */
static Tick tick_of_frame(const Export *export, Frame frame) {
    const Timeline *timeline = &export->score->timeline;
    Tick tick = tick_of_seconds(export, (double)frame / export->score->master.rate_hz,
                                export_tick(export, export->score->length));
    int64_t bar = timeline_bar_place(timeline, fraction_make(tick, export->ticks_per_whole)).bar;
    for (int64_t near = bar; near <= bar + 1; near++) {
        Tick bar_line = export_tick(export, timeline_bar_start(timeline, near));
        if (export_frame(export, bar_line) == frame) {
            return bar_line;
        }
    }
    return tick;
}

/* A range that reaches the end of the music takes in the notes that a gate holds past it. */
static Tick find_end_tick(const Export *export) {
    const Score *score = export->score;
    if (export->selection->end_frame <
        timeline_frame(&score->timeline, score->length, score->master.rate_hz)) {
        return tick_of_frame(export, export->selection->end_frame);
    }
    Tick end = export_tick(export, score->length);
    for (size_t i = 0; i < score->note_count; i++) {
        Tick gate = score->notes[i].gate > 1 ? export_gate_tick(export, &score->notes[i]) : 0;
        end = gate > end ? gate : end;
    }
    return end;
}

static void write_file(Export *export, Text *bytes) {
    const Score *score = export->score;
    VECTOR(Track *) tracks = {0};
    Track *conductor = track_new(export->arena, export->first_tick);
    VECTOR_PUSH(export->arena, &tracks, conductor);
    track_add_text(conductor, 0, META_TRACK_NAME, score->title);
    track_add_text(conductor, 0, META_TEXT, score->composer);
    track_add_text(conductor, 0, META_TEXT, score->comment);
    export_timeline(export, conductor);

    Track **voice_tracks = ARENA_ARRAY(export->arena, Track *, score->voice_count + 1);
    for (VoiceId voice = 0; voice < score->voice_count; voice++) {
        if (export->selection->voices && !export->selection->voices[voice]) {
            continue;
        }
        if (tracks.count == MAX_TRACKS) {
            export_lose(export, LOSS_TRACKS, NULL);
        } else {
            Track *track = track_new(export->arena, export->first_tick);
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
    Export export = {arena_new_child(bytes->arena),
                     score,
                     selection,
                     is_strict,
                     log,
                     .ticks_per_whole = 4 * choose_ticks_per_quarter(score)};
    export.patches = ARENA_ARRAY(export.arena, Patch, score->sound_count + 1);
    export.first_tick = tick_of_frame(&export, selection->first_frame);
    export.end_tick = find_end_tick(&export);
    if (score->master.compressor.is_on) {
        export_lose(&export, LOSS_MASTER, NULL);
    }
    write_file(&export, bytes);
    arena_free(export.arena);
    for (size_t i = 0; is_strict && i < LOSS_COUNT; i++) {
        if (export.has_lost[i]) {
            return SCOREC_ERROR_SCORE;
        }
    }
    return SCOREC_OK;
}
