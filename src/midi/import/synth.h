/* The state of a General MIDI, GS and XG synthesizer. It follows a file's events in order, by
 * channel and across tracks, and records the notes that it would play. */
#ifndef MIDI_IMPORT_SYNTH_H
#define MIDI_IMPORT_SYNTH_H

#include "midi/import/model.h"

enum {
    SYNTH_CHANNELS = 256 * SMF_CHANNELS,
    SYNTH_TUNINGS = 128 * 128, /* banks of programs */
    NO_BANK = -1
};

/* The MIDI Tuning Standard's offset of each key from equal temperament. */
typedef struct KeyTuning {
    int16_t cents[SMF_KEYS];
    bool is_selected;
} KeyTuning;

typedef struct SynthNote {
    PlayedNote played;
    uint32_t track;
    uint16_t channel;
    bool is_drum;
    bool is_down;     /* its key is */
    bool is_pedalled; /* a pedal holds it, and `played_end` is where its key was let go */
} SynthNote;

/* Notes are indexes into the synthesizer's list. */
typedef struct KeyState {
    VECTOR(size_t) down; /* from `first` on, oldest first */
    size_t first;
    size_t latest;       /* plus one, or 0 */
    size_t missing_offs; /* how many more note-ons than note-offs the file has for this key */
    bool is_latched;     /* by the sostenuto pedal */
} KeyState;

/* What a system reset puts back. */
typedef struct ChannelSettings {
    uint8_t program, bank, bank_fine; /* of the last program change */
    int next_bank;                    /* or NO_BANK */
    uint8_t next_bank_fine;
    uint8_t volume, expression, modulation, pan;
    bool is_drums, is_sustained, is_sostenuto;
    int bend;                        /* 0 at the centre */
    bool is_non_registered;          /* the kind of parameter that was selected last */
    int parameter;                   /* the registered one that is selected */
    int parameters[PARAMETER_COUNT]; /* 14 bits each */
    int key_shift;                   /* semitones, for the notes to come */
    int8_t scale_cents[12];
    const KeyTuning *tuning; /* or NULL */
} ChannelSettings;

typedef struct ChannelState {
    size_t number;
    ChannelSettings now;
    ChannelCurves curves;
    KeyState keys[SMF_KEYS];
    const SynthNote *first_of_class[GM_CLASS_COUNT]; /* or NULL; set as notes are put in parts */
} ChannelState;

typedef struct SynthMaster {
    double volume; /* 0 to 1, before it is squared */
    double fine_semitones, coarse_semitones;
    int key_shift;
} SynthMaster;

typedef struct SynthState {
    Piece *piece;
    SubTick now;
    ChannelState *channels[SYNTH_CHANNELS]; /* made when first used */
    VECTOR(ChannelState *) used;
    KeyTuning *tunings[SYNTH_TUNINGS]; /* likewise */
    SynthMaster master;
    bool is_xg;
    VECTOR(SynthNote) notes; /* by start */
} SynthState;

/* A 14-bit value, from -1 to 1. */
static inline double synth_off_centre(int wide_value) {
    return (double)(wide_value - SMF_WIDE_CENTRE) / SMF_WIDE_CENTRE;
}

/* ---- channel_state.c ---- */

SynthState *synth_new(Piece *piece);
ChannelState *synth_channel(SynthState *synth, size_t number);
/* Takes in a note, controller, program or bend, and ignores any other channel event. */
void synth_follow(SynthState *synth, const MidiEvent *event);
void synth_change_program(const SynthState *synth, ChannelState *channel, uint8_t program);
/* Brings a channel's curves, or those of all, up to date with the settings. */
void synth_record(const SynthState *synth, ChannelState *channel);
void synth_record_all(const SynthState *synth);
/* Silences and resets the sixteen channels of a port. */
void synth_reset(SynthState *synth, size_t first_channel, bool is_xg);

/* ---- sounding_notes.c ---- */

/* Called for every event, before any is followed. */
void synth_count_note_offs(SynthState *synth, const MidiEvent *event);
void synth_note_on(SynthState *synth, ChannelState *channel, const MidiEvent *event);
void synth_note_off(SynthState *synth, ChannelState *channel, const MidiEvent *event);
void synth_set_pedals(SynthState *synth, ChannelState *channel, bool is_sustained,
                      bool is_sostenuto);
/* Lets every key go. The pedals still hold. */
void synth_all_notes_off(SynthState *synth, ChannelState *channel);
void synth_all_sound_off(SynthState *synth, ChannelState *channel);
/* After a change of tuning that acts on the notes that sound. */
void synth_retune(SynthState *synth);

/* ---- sysex.c and tuning_standard.c ---- */

void synth_follow_sysex(SynthState *synth, const MidiEvent *event);
/* `size` leaves out the closing byte. False if the message is unknown or incomplete. */
bool synth_follow_tuning(SynthState *synth, const MidiEvent *event, size_t size);
KeyTuning *synth_tuning(SynthState *synth, int bank, int program);
bool synth_has_unselected_tuning(const SynthState *synth);

#endif
