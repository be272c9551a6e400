/* The MIDI Tuning Standard: tuning programs that channels select, and scale tuning by channel. */
#include <math.h>

#include "midi/import/synth.h"

#include "base/bytes.h"

enum {
    HEADER_BYTES = 4, /* real-time or not, the device, 8, and the kind of message */
    NAME_BYTES = 16,
    CHANNEL_FLAG_BYTES = 3,
    UNCHANGED = 0x7F7F7F
};

typedef enum TuningMessage {
    TUNING_DUMP = 1,
    TUNING_KEYS = 2,
    TUNING_BANK_DUMP = 4,
    TUNING_SCALE_DUMP = 5,
    TUNING_FINE_SCALE_DUMP = 6,
    TUNING_BANK_KEYS = 7,
    TUNING_SCALE = 8,
    TUNING_FINE_SCALE = 9
} TuningMessage;

KeyTuning *synth_tuning(SynthState *synth, int bank, int program) {
    KeyTuning **tuning = &synth->tunings[bank << 7 | program];
    if (!*tuning) {
        *tuning = ARENA_NEW(synth->piece->arena, KeyTuning);
    }
    return *tuning;
}

bool synth_has_unselected_tuning(const SynthState *synth) {
    for (size_t i = 0; i < SYNTH_TUNINGS; i++) {
        if (synth->tunings[i] && !synth->tunings[i]->is_selected) {
            return true;
        }
    }
    return false;
}

/* A pitch is a key and a 14-bit fraction of a semitone. */
static void tune_key(KeyTuning *tuning, size_t key, const uint8_t pitch[3]) {
    if (bytes_get_big(pitch, 3) != UNCHANGED) {
        double semitones = pitch[0] - (int)key + (pitch[1] << 7 | pitch[2]) / 16384.0;
        tuning->cents[key] = (int16_t)round(100 * semitones);
    }
}

/* Each pitch class has one byte in cents, or two that span a semitone either way. */
static int8_t scale_cents(const uint8_t *values, size_t width, size_t pitch_class) {
    const uint8_t *value = values + pitch_class * width;
    return (int8_t)(width == 1 ? value[0] - SMF_CENTRE
                               : round(100 * synth_off_centre(value[0] << 7 | value[1])));
}

static bool tune_channels(SynthState *synth, size_t first_channel, const uint8_t *flags,
                          size_t size, size_t width) {
    if (size < CHANNEL_FLAG_BYTES + 12 * width) {
        return false;
    }
    for (size_t number = 0; number < SMF_CHANNELS; number++) {
        if (flags[2 - number / 7] >> number % 7 & 1) {
            ChannelState *channel = synth_channel(synth, first_channel + number);
            for (size_t i = 0; i < 12; i++) {
                channel->now.scale_cents[i] = scale_cents(flags + CHANNEL_FLAG_BYTES, width, i);
            }
        }
    }
    return true;
}

static bool tune_program(SynthState *synth, TuningMessage kind, const uint8_t *data, size_t size) {
    size_t address_bytes = kind == TUNING_DUMP || kind == TUNING_KEYS ? 1 : 2;
    if (size <= address_bytes) {
        return false;
    }
    const uint8_t *body = data + address_bytes;
    bool has_keys = kind == TUNING_KEYS || kind == TUNING_BANK_KEYS;
    size_t width = kind == TUNING_SCALE_DUMP ? 1 : kind == TUNING_FINE_SCALE_DUMP ? 2 : 0;
    size_t needed =
        has_keys ? 1 + 4U * body[0] : NAME_BYTES + (width ? 12 * width : (size_t)3 * SMF_KEYS);
    if (size < address_bytes + needed) {
        return false;
    }
    KeyTuning *tuning = synth_tuning(synth, address_bytes == 2 ? data[0] : 0, body[-1]);
    for (size_t i = 0; i < (has_keys ? body[0] : SMF_KEYS); i++) {
        if (has_keys) {
            tune_key(tuning, body[1 + 4 * i], body + 2 + 4 * i);
        } else if (width) {
            tuning->cents[i] = (int16_t)scale_cents(body + NAME_BYTES, width, i % 12);
        } else {
            tune_key(tuning, i, body + NAME_BYTES + 3 * i);
        }
    }
    return true;
}

bool synth_follow_tuning(SynthState *synth, const MidiEvent *event, size_t size) {
    const uint8_t *data = event->data + HEADER_BYTES;
    uint8_t kind = data[-1];
    size -= HEADER_BYTES;
    if (kind == TUNING_SCALE || kind == TUNING_FINE_SCALE) {
        return tune_channels(synth, event->channel, data, size, kind == TUNING_SCALE ? 1 : 2);
    }
    bool is_known = kind == TUNING_DUMP || kind == TUNING_KEYS ||
                    (kind >= TUNING_BANK_DUMP && kind <= TUNING_BANK_KEYS);
    return is_known && tune_program(synth, kind, data, size);
}
