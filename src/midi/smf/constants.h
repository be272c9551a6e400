/* The numbers of the Standard MIDI File format. */
#ifndef MIDI_SMF_CONSTANTS_H
#define MIDI_SMF_CONSTANTS_H

enum {
    SMF_CHANNELS = 16,
    SMF_DRUM_CHANNEL = 9,
    SMF_KEYS = 128,
    SMF_MAX_VALUE = 127,
    SMF_CENTRE = 64,
    SMF_WIDE_CENTRE = 8192, /* of a 14-bit value */
    SMF_DEFAULT_VOLUME = 100,
    SMF_DEFAULT_BEND_SEMITONES = 2,
    SMF_DEFAULT_MICROSECONDS = 500000, /* a quarter note */
    SMF_MICROSECONDS_A_MINUTE = 60000000
};

/* Below STATUS_SYSEX, the low four bits hold the channel. */
typedef enum SmfStatus {
    STATUS_NOTE_OFF = 0x80,
    STATUS_NOTE_ON = 0x90,
    STATUS_KEY_PRESSURE = 0xA0,
    STATUS_CONTROL = 0xB0,
    STATUS_PROGRAM = 0xC0,
    STATUS_PRESSURE = 0xD0,
    STATUS_BEND = 0xE0,
    STATUS_SYSEX = 0xF0,
    STATUS_ESCAPE = 0xF7,
    STATUS_META = 0xFF
} SmfStatus;

typedef enum SmfMeta {
    META_TEXT = 0x01,
    META_COPYRIGHT = 0x02,
    META_TRACK_NAME = 0x03,
    META_LYRIC = 0x05,
    META_MARKER = 0x06,
    META_CUE = 0x07,
    META_PORT = 0x21,
    META_END_OF_TRACK = 0x2F,
    META_TEMPO = 0x51,
    META_METRE = 0x58,
    META_KEY = 0x59
} SmfMeta;

typedef enum SmfControl {
    CONTROL_BANK = 0,
    CONTROL_MODULATION = 1,
    CONTROL_DATA = 6,
    CONTROL_VOLUME = 7,
    CONTROL_PAN = 10,
    CONTROL_EXPRESSION = 11,
    CONTROL_BANK_FINE = 32,
    CONTROL_DATA_FINE = 38,
    CONTROL_SUSTAIN = 64,
    CONTROL_SOSTENUTO = 66,
    CONTROL_REVERB = 91,
    CONTROL_INCREMENT = 96,
    CONTROL_DECREMENT = 97,
    CONTROL_NRPN_LOW = 98,
    CONTROL_NRPN_HIGH = 99,
    CONTROL_RPN_LOW = 100,
    CONTROL_RPN_HIGH = 101,
    CONTROL_TRACK_DESIGNATION = 110, /* of EMIDI, where 111 is not a loop */
    CONTROL_LOOP_START = 111,        /* of RPG Maker */
    CONTROL_SOUND_OFF = 120,
    CONTROL_RESET = 121,
    CONTROL_NOTES_OFF = 123 /* the mode changes above it also end all notes */
} SmfControl;

/* Registered parameters. */
typedef enum SmfParameter {
    PARAMETER_BEND_RANGE,
    PARAMETER_FINE_TUNING,
    PARAMETER_COARSE_TUNING,
    PARAMETER_TUNING_PROGRAM,
    PARAMETER_TUNING_BANK,
    PARAMETER_COUNT
} SmfParameter;

#endif
