/* The state of a General MIDI synthesizer, kept by following a file's events. */
#ifndef MIDI_IMPORT_CHANNEL_STATE_H
#define MIDI_IMPORT_CHANNEL_STATE_H

#include "midi/import/model.h"

enum {
    SYNTH_CHANNELS = 256 * SMF_CHANNELS
};

typedef struct ChannelState {
    ChannelCurves controls;
    uint8_t program, bank, volume, expression;
    bool is_drums;
    int bend;                        /* 0 at the centre */
    int parameter;                   /* the registered one that is selected, or any other number */
    int parameters[PARAMETER_COUNT]; /* 14 bits each */
    int8_t scale_cents[12];
} ChannelState;

typedef struct SynthState {
    Arena *arena;
    ChannelState *channels[SYNTH_CHANNELS]; /* made when first used */
    double fine_semitones, coarse_semitones;
    bool is_xg;
} SynthState;

ChannelState *synth_channel(SynthState *synth, size_t number);
/* Takes in a controller, program, bend or system exclusive event, and ignores any other. */
void synth_follow(SynthState *synth, const MidiEvent *event, SubTick at);

#endif
