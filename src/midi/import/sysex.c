/* System exclusive messages: the universal ones, and the parameter maps of Roland GS and Yamaha XG.
 */
#include "midi/import/synth.h"

#include "base/bytes.h"

enum {
    DEVICE_BYTE = 1,
    REAL_TIME = 0x7F,
    GS_ADDRESS = 4, /* where the three address bytes stand in a message */
    XG_ADDRESS = 3,
    MASTER_TUNE_CENTRE = 0x400 /* in tenths of a cent */
};

/* What GS and XG both keep, at different addresses. */
typedef enum SysexParameter {
    SYSEX_RESET,
    SYSEX_MASTER_TUNE,
    SYSEX_MASTER_VOLUME,
    SYSEX_MASTER_KEY_SHIFT,
    SYSEX_BANK, /* this and the rest belong to a part */
    SYSEX_BANK_FINE,
    SYSEX_PROGRAM,
    SYSEX_DRUMS,
    SYSEX_KEY_SHIFT,
    SYSEX_VOLUME,
    SYSEX_PAN,
    SYSEX_BEND_RANGE,
    SYSEX_SCALE
} SysexParameter;

/* A part's number is in the low four bits of the middle byte, and is 0 here. */
static const struct {
    SysexParameter parameter;
    uint32_t gs, xg, count;
} ADDRESSES[] = {{SYSEX_RESET, 0x40007F, 0x00007E, 1},
                 {SYSEX_RESET, 0x00007F, 0x00007F, 1},
                 {SYSEX_MASTER_TUNE, 0x400000, 0x000000, 4},
                 {SYSEX_MASTER_VOLUME, 0x400004, 0x000004, 1},
                 {SYSEX_MASTER_KEY_SHIFT, 0x400005, 0x000006, 1},
                 {SYSEX_BANK, 0x401000, 0x080001, 1},
                 {SYSEX_BANK_FINE, 0x404000, 0x080002, 1},
                 {SYSEX_PROGRAM, 0x401001, 0x080003, 1},
                 {SYSEX_DRUMS, 0x401015, 0x080007, 1},
                 {SYSEX_KEY_SHIFT, 0x401016, 0x080008, 1},
                 {SYSEX_VOLUME, 0x401019, 0x08000B, 1},
                 {SYSEX_PAN, 0x40101C, 0x08000E, 1},
                 {SYSEX_BEND_RANGE, 0x402010, 0x080023, 1},
                 {SYSEX_SCALE, 0x401040, 0x080041, 12}};

/* One byte of a GS or XG message. */
typedef struct SysexWrite {
    bool is_xg;
    size_t first_channel; /* of the port */
    uint32_t address;
    const uint8_t *value;
    size_t earlier_count; /* how many of the message's values come before it */
} SysexWrite;

static bool write_master(SynthState *synth, SysexWrite write, SysexParameter parameter,
                         size_t index) {
    const uint8_t *value = write.value;
    if (parameter == SYSEX_RESET) {
        synth_reset(synth, write.first_channel, write.is_xg);
    } else if (parameter == SYSEX_MASTER_VOLUME) {
        synth->master.volume = *value / (double)SMF_MAX_VALUE;
    } else if (parameter == SYSEX_MASTER_KEY_SHIFT) {
        synth->master.key_shift = *value - SMF_CENTRE;
    } else if (index == 3 && write.earlier_count >= 3) { /* the last of four nibbles */
        int tenths = (value[-2] & 15) << 8 | (value[-1] & 15) << 4 | (value[0] & 15);
        synth->master.fine_semitones = (tenths - MASTER_TUNE_CENTRE) / 1000.0;
    }
    return parameter != SYSEX_MASTER_TUNE || write.earlier_count >= index;
}

static bool write_part(SynthState *synth, SysexWrite write, SysexParameter parameter,
                       size_t index) {
    /* GS numbers the drum channel 0, and the nine before it from 1. */
    size_t part = write.address >> 8 & 0x0F;
    if (!write.is_xg) {
        part = part == 0 ? SMF_DRUM_CHANNEL : part - (part <= SMF_DRUM_CHANNEL);
    }
    ChannelState *channel = synth_channel(synth, write.first_channel + part);
    ChannelSettings *now = &channel->now;
    uint8_t value = *write.value;
    switch (parameter) {
    case SYSEX_BANK:
        now->next_bank = value;
        return true;
    case SYSEX_BANK_FINE:
        now->next_bank_fine = value;
        return true;
    case SYSEX_PROGRAM:
        synth_change_program(synth, channel, value);
        return true;
    case SYSEX_DRUMS:
        now->is_drums = value != 0;
        return true;
    case SYSEX_KEY_SHIFT:
        now->key_shift = value - SMF_CENTRE;
        return true;
    case SYSEX_VOLUME:
        now->volume = value;
        return true;
    case SYSEX_PAN:
        now->pan = value ? value : SMF_CENTRE; /* 0 is a random pan */
        return value != 0;
    case SYSEX_BEND_RANGE:
        if (value >= SMF_CENTRE) { /* a lower one turns the bend upside down */
            now->parameters[PARAMETER_BEND_RANGE] = (value - SMF_CENTRE) << 7;
        }
        return value >= SMF_CENTRE;
    default:
        now->scale_cents[index] = (int8_t)(value - SMF_CENTRE);
        return true;
    }
}

static bool write_parameter(SynthState *synth, SysexWrite write) {
    for (size_t i = 0; i < ARRAY_COUNT(ADDRESSES); i++) {
        SysexParameter parameter = ADDRESSES[i].parameter;
        bool is_part = parameter >= SYSEX_BANK;
        uint32_t index = (is_part ? write.address & ~0x0F00U : write.address) -
                         (write.is_xg ? ADDRESSES[i].xg : ADDRESSES[i].gs);
        if (index < ADDRESSES[i].count) {
            return is_part ? write_part(synth, write, parameter, index)
                           : write_master(synth, write, parameter, index);
        }
    }
    return false;
}

/* The values after the address go to consecutive addresses. */
static bool write_parameters(SynthState *synth, const MidiEvent *event, bool is_xg, size_t count) {
    const uint8_t *address = event->data + (is_xg ? XG_ADDRESS : GS_ADDRESS);
    bool is_followed = true;
    for (uint32_t i = 0; i < count; i++) {
        is_followed &=
            write_parameter(synth, (SysexWrite){is_xg, event->channel,
                                                bytes_get_big(address, 3) + i, address + 3 + i, i});
    }
    return is_followed;
}

static bool follow_device_control(SynthState *synth, const uint8_t *data) {
    int value = data[5] << 7 | data[4];
    switch (data[3]) {
    case 1:
        synth->master.volume = value / (2.0 * SMF_WIDE_CENTRE - 1);
        return true;
    case 3:
        synth->master.fine_semitones = synth_off_centre(value);
        return true;
    case 4:
        synth->master.coarse_semitones = data[5] - SMF_CENTRE;
        return true;
    default:
        return false;
    }
}

/* Whether the message starts with `head`, for any device, and has `least` bytes or more. */
static bool is_message(const MidiEvent *event, size_t size, const char *head, size_t least) {
    bool matches = size >= least;
    for (size_t i = 0; matches && head[i]; i++) {
        matches = i == DEVICE_BYTE || event->data[i] == (uint8_t)head[i];
    }
    return matches;
}

static bool follow_message(SynthState *synth, const MidiEvent *event, size_t size) {
    if (is_message(event, size, "\x7E?\x09\x01", 4) ||
        is_message(event, size, "\x7E?\x09\x03", 4)) {
        synth_reset(synth, event->channel, false); /* General MIDI 1 or 2 on */
        return true;
    }
    if (is_message(event, size, "\x7F?\x04", 6)) {
        return follow_device_control(synth, event->data);
    }
    if (is_message(event, size, "\x7E?\x08", 4) || is_message(event, size, "\x7F?\x08", 4)) {
        bool is_followed = synth_follow_tuning(synth, event, size);
        if (event->data[0] == REAL_TIME) {
            synth_retune(synth);
        }
        return is_followed;
    }
    if (is_message(event, size, "\x41?\x42\x12", GS_ADDRESS + 4)) {
        size_t count = size - GS_ADDRESS - 3; /* with the checksum, unless that is missing */
        return write_parameters(synth, event, false, count - (count > 1));
    }
    if (is_message(event, size, "\x43?\x4C", XG_ADDRESS + 4)) {
        synth->is_xg = true;
        return event->data[DEVICE_BYTE] >> 4 != 0 && /* 0 is a bulk dump, laid out otherwise */
               write_parameters(synth, event, true, size - XG_ADDRESS - 3);
    }
    return false;
}

void synth_follow_sysex(SynthState *synth, const MidiEvent *event) {
    size_t size = 0;
    while (size < event->size && event->data[size] <= SMF_MAX_VALUE) {
        size++;
    }
    synth->piece->omits[OMITS_SYSEX] |= !follow_message(synth, event, size);
    synth_record_all(synth);
}
