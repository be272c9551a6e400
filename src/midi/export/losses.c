/* The warnings about what MIDI cannot hold. */
#include "base/log.h"
#include "midi/export/export.h"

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
