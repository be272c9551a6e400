/* A score on its way to a MIDI file. */
#ifndef MIDI_EXPORT_EXPORT_H
#define MIDI_EXPORT_EXPORT_H

#include "midi/midi.h"
#include "midi/smf/writer.h"

/* The kinds of thing that MIDI cannot hold. */
typedef enum Loss {
    LOSS_SOUND,
    LOSS_DRUM,
    LOSS_SAMPLE,
    LOSS_BANK,
    LOSS_DETAIL,
    LOSS_CUTOFF,
    LOSS_CHOKE,
    LOSS_DRUM_CONTROL,
    LOSS_ECHO,
    LOSS_MASTER,
    LOSS_LOUDNESS,
    LOSS_LEVEL,
    LOSS_PITCH,
    LOSS_WIDE_BEND,
    LOSS_CHANNELS,
    LOSS_TRACKS,
    LOSS_TEMPO,
    LOSS_METRE,
    LOSS_COUNT
} Loss;

/* What stands in for one of the score's sounds. */
typedef struct Patch {
    bool is_chosen;
    int program, bank;
    int key;          /* of a kit, or -1 for that of the note */
    double semitones; /* from the note's pitch to what a drum's key makes of it */
    double gain;      /* against that of the built-in */
    double drum_hz;   /* at which the key is not retuned; 0 if the pitch need not be that */
} Patch;

/* Ticks count from the start of the score. Tracks count them from `first_tick`. */
typedef struct Export {
    Arena *arena;
    const Score *score;
    const Selection *selection;
    bool is_strict;
    scorec_log *log;
    bool has_lost[LOSS_COUNT];
    bool has_failed; /* under `is_strict` */
    bool is_loud;    /* a note is above fff */
    int volume;      /* the volume controller of every channel */
    Tick ticks_per_whole;
    Tick first_tick, end_tick;
    Patch *patches; /* one a sound */
} Export;

/* Reports the first loss of each kind. `note` and `help` may be NULL. */
void export_lose_with_help(Export *export, Loss loss, const Note *note, const char *help);
void export_lose(Export *export, Loss loss, const Note *note);

/* Sets the resolution and the range. */
void export_choose_ticks(Export *export);
Tick export_tick(const Export *export, Fraction position);
/* Where the note is let go, or choked. */
Tick export_gate_tick(const Export *export, const Note *note);
/* About that much later, at the tempo of the next quarter note. */
Tick export_tick_after(const Export *export, Tick tick, double seconds);
double export_seconds(const Export *export, Tick tick);
Frame export_frame(const Export *export, Tick tick);

/* Whether it is played on the drum channel. */
bool export_is_on_kit(const Sound *sound);
const Patch *export_patch(Export *export, const Note *note);
/* Tempo, metre and loop points. */
void export_timeline(Export *export, TrackWriter *track);
/* `tracks` has one for each voice, or NULL for a voice that is left out. */
void export_keys(const Export *export, TrackWriter *conductor, TrackWriter *const *tracks);
void export_notes(Export *export, TrackWriter *const *tracks);

#endif
