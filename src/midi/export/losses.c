/* The messages about what MIDI cannot hold. */
#include "base/log.h"
#include "midi/export/export.h"
#include "score/lookup.h"

static const char *const MESSAGES[LOSS_COUNT] = {
    [LOSS_SOUND] =
        "MIDI cannot hold a sound of the score's own, so a General MIDI program stands in",
    [LOSS_DRUM] = "MIDI cannot hold a drum of the score's own, so a General MIDI drum stands in",
    [LOSS_SAMPLE] = "MIDI cannot hold a sample, so a General MIDI sound stands in",
    [LOSS_BANK] = "MIDI cannot select this bank, so bank 0 is used",
    [LOSS_CUTOFF] = "MIDI cannot move a filter as 'cutoff' does, so that is left out",
    [LOSS_CHOKE] = "MIDI can only let a choked note go, so a drum or a release rings on",
    [LOSS_LOUDNESS] = "MIDI has no loudness to scale the mix to, so the levels stay as written",
    [LOSS_DETAIL] =
        ("MIDI cannot hold a change to a built-in sound, such as its vibrato rate or a drum's "
         "pitch, so the change is left out"),
    [LOSS_DRUM_CONTROL] = ("MIDI has one channel for all drums, so those that strike together "
                           "share one pan and reverb, and one kit and volume"),
    [LOSS_ECHO] = "MIDI has no echo, so it is left out",
    [LOSS_MASTER] = "MIDI has no compressor, so it is left out",
    [LOSS_LEVEL] =
        "MIDI has no level over 4 dB above fff, or below zero, so the nearest in loudness is used",
    [LOSS_PITCH] = "MIDI has no key for this pitch, so the nearest key is bent towards it",
    [LOSS_WIDE_BEND] = "this bends by more than two octaves, which many MIDI synthesizers cannot",
    [LOSS_CHANNELS] = ("MIDI's 15 channels are all in use here, so notes share another's "
                       "instrument, bend and pan"),
    [LOSS_TRACKS] = "MIDI has too few tracks for so many voices, so the last ones share a track",
    [LOSS_TEMPO] = "MIDI has no tempo below 3.58, so the music plays faster there",
    [LOSS_METRE] =
        "MIDI has no time signature for a bar of this score, so its bar lines will differ"};

void export_lose_with_help(Export *export, Loss loss, const Note *note, const char *help) {
    if (export->has_lost[loss]) {
        return;
    }
    export->has_lost[loss] = true;
    scorec_severity severity = loss == LOSS_DETAIL || loss == LOSS_CHOKE ? SCOREC_SEVERITY_NOTE
                               : export->is_strict                       ? SCOREC_SEVERITY_ERROR
                                                                         : SCOREC_SEVERITY_WARNING;
    export->has_failed |= severity == SCOREC_SEVERITY_ERROR;
    SourcePlace place = note ? score_place(export->score, note) : (SourcePlace){0};
    log_add(export->log, &(scorec_diagnostic){.severity = severity,
                                              .message = MESSAGES[loss],
                                              .help = help,
                                              .file = export->score->files[place.file],
                                              .line = place.line,
                                              .column = place.column});
}

void export_lose(Export *export, Loss loss, const Note *note) {
    export_lose_with_help(export, loss, note, NULL);
}
