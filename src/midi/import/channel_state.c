#include "midi/import/channel_state.h"

#include <math.h>
#include <string.h>

enum {
    NO_PARAMETER = 0x3FFF,
    BANK_GM2_DRUMS = 120,
    BANK_GM2_MELODY = 121,
    BANK_XG_DRUMS = 127,
    DEVICE_BYTE = 1 /* of a system exclusive message */
};

static double off_centre(int wide_value) {
    return (double)(wide_value - SMF_WIDE_CENTRE) / SMF_WIDE_CENTRE;
}

static void record(const SynthState *synth, ChannelState *channel, SubTick at) {
    int range = channel->parameters[PARAMETER_BEND_RANGE];
    double bend = ((range >> 7) + (range & 0x7F) / 100.0) * channel->bend / SMF_WIDE_CENTRE;
    double tuning = off_centre(channel->parameters[PARAMETER_FINE_TUNING]) +
                    ((channel->parameters[PARAMETER_COARSE_TUNING] >> 7) - SMF_CENTRE);
    controller_set(synth->arena, &channel->controls.semitones, at,
                   bend + tuning + synth->fine_semitones + synth->coarse_semitones);
    /* General MIDI squares both controllers. */
    double root =
        channel->volume * channel->expression / (double)SMF_DEFAULT_VOLUME / SMF_MAX_VALUE;
    controller_set(synth->arena, &channel->controls.level, at, root * root);
}

ChannelState *synth_channel(SynthState *synth, size_t number) {
    if (!synth->channels[number]) {
        ChannelState *channel = synth->channels[number] = ARENA_NEW(synth->arena, ChannelState);
        *channel = (ChannelState){
            .volume = SMF_DEFAULT_VOLUME,
            .expression = SMF_MAX_VALUE,
            .is_drums = number % SMF_CHANNELS == SMF_DRUM_CHANNEL,
            .parameter = NO_PARAMETER,
            .parameters = {SMF_DEFAULT_BEND_SEMITONES << 7, SMF_WIDE_CENTRE, SMF_WIDE_CENTRE}};
        record(synth, channel, 0);
        controller_set(synth->arena, &channel->controls.pan, 0, 0);
        controller_set(synth->arena, &channel->controls.pedal, 0, 0);
    }
    return synth->channels[number];
}

static void follow_control(SynthState *synth, ChannelState *channel, const uint8_t *data,
                           SubTick at) {
    uint8_t value = data[1];
    switch (data[0]) {
    case CONTROL_BANK:
        channel->bank = value;
        break;
    case CONTROL_VOLUME:
        channel->volume = value;
        break;
    case CONTROL_EXPRESSION:
        channel->expression = value;
        break;
    case CONTROL_PAN:
        controller_set(synth->arena, &channel->controls.pan, at,
                       fmax(-1, (value - SMF_CENTRE) / (SMF_CENTRE - 1.0)));
        break;
    case CONTROL_PEDAL:
        controller_set(synth->arena, &channel->controls.pedal, at, value >= SMF_CENTRE);
        break;
    case CONTROL_RPN_HIGH:
        channel->parameter = value << 7 | (channel->parameter & 0x7F);
        break;
    case CONTROL_RPN_LOW:
        channel->parameter = (channel->parameter & ~0x7F) | value;
        break;
    case CONTROL_NRPN_HIGH:
    case CONTROL_NRPN_LOW:
        channel->parameter = NO_PARAMETER;
        break;
    case CONTROL_DATA:
    case CONTROL_DATA_FINE:
        if (channel->parameter < PARAMETER_COUNT) {
            int *parameter = &channel->parameters[channel->parameter];
            *parameter = data[0] == CONTROL_DATA ? value << 7 : (*parameter & ~0x7F) | value;
        }
        break;
    case CONTROL_RESET:
        channel->bend = 0;
        channel->expression = SMF_MAX_VALUE;
        channel->parameter = NO_PARAMETER;
        controller_set(synth->arena, &channel->controls.pedal, at, 0);
        break;
    default:
        break;
    }
}

/* A bank takes effect with the next program. */
static void follow_program(const SynthState *synth, ChannelState *channel, uint8_t program) {
    channel->program = program;
    if (channel->bank == BANK_GM2_DRUMS || (synth->is_xg && channel->bank == BANK_XG_DRUMS)) {
        channel->is_drums = true;
    } else if (channel->bank == BANK_GM2_MELODY) {
        channel->is_drums = false;
    }
}

/* Whether the message is for any device, starts with `head` and has `size` bytes or more. */
static bool is_message(const MidiEvent *event, const char *head, size_t size) {
    bool matches = event->size >= size;
    for (size_t i = 0; matches && head[i]; i++) {
        matches = i == DEVICE_BYTE || event->data[i] == (uint8_t)head[i];
    }
    return matches;
}

/* Three bytes flag the channels; then each pitch class has `width` bytes, the first in cents. */
static void follow_scale_tuning(SynthState *synth, const MidiEvent *event, size_t width) {
    const uint8_t *flags = event->data + 4, *values = flags + 3;
    for (size_t number = 0; number < SMF_CHANNELS; number++) {
        if (flags[2 - number / 7] >> number % 7 & 1) {
            ChannelState *channel = synth_channel(synth, event->channel + number);
            for (size_t i = 0; i < 12; i++) {
                int high = values[i * width] & 0x7F, low = values[i * width + width - 1] & 0x7F;
                channel->scale_cents[i] =
                    (int8_t)(width == 1 ? high - SMF_CENTRE
                                        : round(100 * off_centre(high << 7 | low)));
            }
        }
    }
}

static void follow_master_tuning(SynthState *synth, const MidiEvent *event, SubTick at) {
    int low = event->data[4] & 0x7F, high = event->data[5] & 0x7F;
    if (event->data[3] == 3) {
        synth->fine_semitones = off_centre(high << 7 | low);
    } else {
        synth->coarse_semitones = high - SMF_CENTRE;
    }
    for (size_t i = 0; i < SYNTH_CHANNELS; i++) {
        if (synth->channels[i]) {
            record(synth, synth->channels[i], at);
        }
    }
}

static void follow_sysex(SynthState *synth, const MidiEvent *event, SubTick at) {
    if (is_message(event, "\x7F?\x04\x03", 6) || is_message(event, "\x7F?\x04\x04", 6)) {
        follow_master_tuning(synth, event, at);
    } else if (is_message(event, "\x7F?\x08\x08", 19) || is_message(event, "\x7E?\x08\x08", 19)) {
        follow_scale_tuning(synth, event, 1);
    } else if (is_message(event, "\x7F?\x08\x09", 31) || is_message(event, "\x7E?\x08\x09", 31)) {
        follow_scale_tuning(synth, event, 2);
    } else if (is_message(event, "\x43?\x4C", 3)) {
        synth->is_xg = true;
    } else if (is_message(event, "\x41?\x42\x12\x40", 8) && event->data[5] >> 4 == 1 &&
               event->data[6] == 0x15) {
        /* Roland's "use for rhythm part", which numbers the drum channel 0 and the first nine
         * from 1. */
        size_t part = event->data[5] & 0x0FU;
        size_t number = part == 0 ? SMF_DRUM_CHANNEL : part - (part <= SMF_DRUM_CHANNEL);
        synth_channel(synth, event->channel + number)->is_drums = event->data[7] != 0;
    }
}

void synth_follow(SynthState *synth, const MidiEvent *event, SubTick at) {
    if (event->status == STATUS_SYSEX) {
        follow_sysex(synth, event, at);
    }
    if (event->status >= STATUS_SYSEX) {
        return;
    }
    ChannelState *channel = synth_channel(synth, event->channel);
    if (event->status == STATUS_CONTROL) {
        follow_control(synth, channel, event->data, at);
    } else if (event->status == STATUS_PROGRAM) {
        follow_program(synth, channel, event->data[0]);
    } else if (event->status == STATUS_BEND) {
        channel->bend = (event->data[1] << 7 | event->data[0]) - SMF_WIDE_CENTRE;
    }
    record(synth, channel, at);
}
