/* The words that take values. To add one, give it a field, a row in settings.c and, unless it is
 * a plain number, a reader. */
#ifndef COMPILE_SETTINGS_H
#define COMPILE_SETTINGS_H

#include "compile/arguments.h"

/* Where a setting may stand, and what its field is a part of. */
typedef enum Home {
    HOME_SOUND,       /* Style.timbre; in music or an instrument */
    HOME_PERFORMANCE, /* Style; likewise */
    HOME_DRUM,        /* Instrument */
    HOME_SPELLING,    /* in music */
    HOME_TIMELINE,    /* in music */
    HOME_TAGS,        /* Tags */
    HOME_MASTER       /* MasterDraft */
} Home;

/* Room for any setting's field. */
typedef union Field {
    double number;
    double pair[2];
    Fraction fraction;
    uint32_t whole;
    uint64_t seed;
    bool flag;
    const char *text;
    Wave wave;
    Filter filter;
    Depth depth;
    Peaks peaks;
    CompressorSettings compressor;
    ReverbSettings reverb;
    EchoSettings echo;
} Field;

/* A setting as it stands in the score. */
typedef struct Phrase {
    const Setting *setting;
    Subject subject;
    const Node *node;
    Span span; /* with its values */
} Phrase;

/* Fills the field, if the setting has one, or else acts by itself. False after an error. */
typedef bool SettingReader(Speller *speller, const Phrase *phrase, Field *field);

struct Setting {
    const char *word;
    Form form;
    Home home;
    SettingReader *read;
    const Quantity *quantity; /* of its first number */
    size_t offset, size;      /* of its field, if any */
    const char *example;
};

/* The first with that word; for the master block, the first of its own if there is one. */
const Setting *settings_find(const char *word, bool is_in_master);
const Setting *settings_at(size_t index); /* NULL past the last */
WordUse settings_word_use(const Setting *setting);
void settings_spell(Speller *speller, const Node *node);
Style settings_default_style(void);

/* music_settings.c */
SettingReader read_key, read_octave, read_volume, read_pan;
SettingReader read_tempo, read_metre, read_pickup, read_sync, read_loop;
WordList settings_mode_word, settings_dynamic_word;
double settings_default_volume(void);

/* master_settings.c */
SettingReader read_whole, read_seed, read_bits, read_peaks, read_dither;
SettingReader read_compressor, read_reverb, read_echo;
WordList settings_peaks_word;
extern const Signature COMPRESSOR_SIGNATURE, REVERB_SIGNATURE, ECHO_SIGNATURE;
MasterDraft settings_default_master(void);

#endif
