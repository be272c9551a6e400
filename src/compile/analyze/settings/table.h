/* The words that take values. To add one, give it a field, a row in table.c and, unless it is
 * a plain number, a reader. */
#ifndef COMPILE_ANALYZE_SETTINGS_TABLE_H
#define COMPILE_ANALYZE_SETTINGS_TABLE_H

#include "compile/analyze/settings/call_arguments.h"
#include "compile/defaults.h"

/* Where a setting may stand, and what its field is a part of. */
typedef enum SettingScope {
    SCOPE_SOUND,       /* InstrumentSettings; in music or an instrument */
    SCOPE_PERFORMANCE, /* VoiceSettings; likewise */
    SCOPE_DRUM,        /* Instrument */
    SCOPE_SPELLING,    /* in music */
    SCOPE_TIMELINE,    /* in music */
    SCOPE_TAGS,        /* Tags */
    SCOPE_MASTER       /* MasterDraft */
} SettingScope;

/* Room for any setting's field. */
typedef union Field {
    double number;
    double pair[2];
    Lfo lfo;
    FontFile *font;
    SampleChoice sample;
    PresetChoice preset;
    char wave_and_choices[offsetof(Sound, bank)];
    Fraction fraction;
    uint32_t whole;
    uint64_t seed;
    bool flag;
    const char *text;
    Wave wave;
    Filter filter;
    Voicing voicing;
    Length length;
    const Step *steps;
    Depth depth;
    Peaks peaks;
    Loudness loudness;
    CompressorSettings compressor;
    ReverbSettings reverb;
    EchoSettings echo;
} Field;

/* A setting as it stands in the score. */
typedef struct SettingUse {
    const SettingRule *setting;
    ErrorContext where;
    const Node *node;
    Span span; /* with its values */
} SettingUse;

/* Fills the field, if the setting has one, or else acts by itself. False after an error. */
typedef bool SettingReader(Analyzer *analyzer, const SettingUse *use, Field *field);

struct SettingRule {
    const char *word;
    SettingSyntax syntax;
    SettingScope scope;
    SettingReader *read;
    const Quantity *quantity; /* of its first number */
    size_t offset, size;      /* of its field, if any */
    const char *example;
};

/* The first with that word; for the master block, the first of its own if there is one. */
const SettingRule *settings_find(const char *word, bool is_in_master);
const SettingRule *settings_at(size_t index); /* NULL past the last */
WordUse settings_word_use(const SettingRule *setting);

/* statement.c */
void settings_analyze(Analyzer *analyzer, const Node *node);

/* table.c */
SettingReader read_lfo;

/* music.c */
SettingReader read_key, read_octave, read_volume, read_fader, read_fade;
SettingReader read_tempo, read_metre, read_pickup, read_sync, read_loop;
WordList settings_mode_word, settings_dynamic_word;

/* chords.c */
SettingReader read_voicing, read_strum, read_arpeggio, read_figure, read_pedal;
WordList settings_voicing_word;

/* sampled.c */
SettingReader read_drum_pitch, read_soundfont, read_sample, read_program, read_velocity;

/* master.c */
SettingReader read_whole, read_whole_64, read_bits, read_peaks, read_loudness, read_switch;
SettingReader read_compressor, read_reverb, read_echo;
WordList settings_peaks_word;
extern const ParameterList COMPRESSOR_PARAMETERS, REVERB_PARAMETERS, ECHO_PARAMETERS;

#endif
