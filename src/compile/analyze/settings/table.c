#include "compile/analyze/settings/table.h"

#include <string.h>

#include "compile/analyze/settings/wave.h"

#define SHARE (DIMENSION_PLAIN | DIMENSION_PERCENT)

static const Quantity TEMPO = {DIMENSION_PLAIN, 0.01, 1e6, "a number of beats a minute",
                               "0.01 to 1000000"};
static const Quantity OCTAVE = {DIMENSION_PLAIN, 0, 10, "a number", "0 to 10"};
static const Quantity SEMITONES = {DIMENSION_PLAIN | DIMENSION_INTERVAL, -240, 240,
                                   "a number of semitones", "-240 to 240"};
static const Quantity PAN = {SHARE, -1, 1, "a number", "-1 (left) to 1 (right)"};
static const Quantity GATE = {SHARE, 0, 10, "a share", "0% to 1000%"};
static const Quantity SWING = {SHARE, 0.01, 0.99, "a share", "1% to 99%, where 50% is straight"};
static const Quantity STRUM = {DIMENSION_TIME, -10, 10, "a time", "-10s to 10s"};
static const Quantity BARS = {.dimensions = DIMENSION_BARS};
static const Quantity LFO_RATE = {DIMENSION_FREQUENCY, 0, SOUND_MAX_LFO_HZ,
                                  "a rate after its depth", "0hz to 1000hz in rate"};
static const Quantity DRIVE = {DIMENSION_DECIBELS, 1, 1000, "a gain in decibels", "0db to 60db"};
static const Quantity PROGRAM = {DIMENSION_PLAIN, 1, 128, "a number or a preset's name",
                                 "1 to 128"};
static const Quantity BANK = {DIMENSION_PLAIN, 0, 16383, "a number", "0 to 16383"};
static const Quantity VELOCITY = {DIMENSION_PLAIN, 1, 127, "a number or auto", "1 to 127"};
static const Quantity RATE = {DIMENSION_PLAIN | DIMENSION_FREQUENCY, MASTER_MIN_RATE_HZ,
                              MASTER_MAX_RATE_HZ, "a sample rate", "8000 to 192000"};
static const Quantity CHANNELS = {DIMENSION_PLAIN, 1, MASTER_MAX_CHANNELS, "1 or 2", "1 to 2"};
static const Quantity LOUDNESS = {DIMENSION_LOUDNESS, -70, 0, "a loudness", "-70lufs to 0lufs"};
static const Quantity SEED = {DIMENSION_PLAIN, 0, 9e18, "a whole number",
                              "0 to 9000000000000000000"};

static bool read_number(Analyzer *analyzer, const SettingUse *use, Field *field) {
    return value_read(analyzer, use->where, use->setting->quantity, use->node->parts,
                      &field->number);
}

static bool read_fraction(Analyzer *analyzer, const SettingUse *use, Field *field) {
    return value_exact(analyzer, use->where, use->setting->quantity, use->node->parts,
                       &field->fraction);
}

static bool read_pair(Analyzer *analyzer, const SettingUse *use, const Quantity *second,
                      Field *field) {
    const Node *first = use->node->parts;
    return value_is_word(analyzer, first, "off") ||
           (value_read(analyzer, use->where, use->setting->quantity, first, &field->pair[0]) &&
            value_read(analyzer, use->where, second, first->next, &field->pair[1]));
}

bool read_lfo(Analyzer *analyzer, const SettingUse *use, Field *field) {
    if (!read_pair(analyzer, use, &LFO_RATE, field)) {
        return false;
    }
    const Node *after = use->node->parts;
    while (after && after->kind != NODE_AFTER) {
        after = after->next;
    }
    return !after || value_read(analyzer, (ErrorContext){"after", "after 300ms", after->span},
                                &VALUE_TIME, after->parts, &field->lfo.delay_seconds);
}

static bool read_drive(Analyzer *analyzer, const SettingUse *use, Field *field) {
    return value_is_word(analyzer, use->node->parts, "off") || read_number(analyzer, use, field);
}

static bool read_sweep(Analyzer *analyzer, const SettingUse *use, Field *field) {
    return read_pair(analyzer, use, &VALUE_TIME, field);
}

static bool read_wave(Analyzer *analyzer, const SettingUse *use, Field *field) {
    return wave_read(analyzer, use->where, use->node->parts, &field->wave);
}

static bool read_filter(Analyzer *analyzer, const SettingUse *use, Field *field) {
    return filter_read(analyzer, use->where, use->node->parts, &field->filter);
}

static bool read_text(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *value = use->node->parts;
    if (!value || value->kind != NODE_STRING) {
        return value_refuse(analyzer, use->where, "a text in quotation marks", value);
    }
    field->text = unicode_compose(analyzer->score_arena, value->string, strlen(value->string));
    return true;
}

#define FIELD(Type, member) offsetof(Type, member), sizeof(((Type *)0)->member)
#define VOICE(member) FIELD(VoiceSettings, member)
#define SOUND(member) FIELD(VoiceSettings, instrument_settings.sound.member)
#define SOUND_PAIR(first)                                                                          \
    offsetof(VoiceSettings, instrument_settings.sound.first), 2 * sizeof(double)
#define SOUND_UP_TO_BANK(first)                                                                    \
    offsetof(Sound, first), offsetof(Sound, bank) - offsetof(Sound, first)
#define MASTER(member) FIELD(MasterDraft, master.member)
#define NO_FIELD 0, 0

static const SettingRule SETTINGS[] = {
    {"wave", SYNTAX_WAVE, SCOPE_SOUND, read_wave, NULL, SOUND_UP_TO_BANK(wave), "wave saw"},
    {"sample", SYNTAX_VALUE, SCOPE_SOUND, read_sample, NULL, SOUND_UP_TO_BANK(sample),
     "'sample \"thud.wav\"', or with its pitch 'sample \"thud.wav\" at a3'"},
    {"program", SYNTAX_VALUE, SCOPE_SOUND, read_program, &PROGRAM, SOUND(preset),
     "'program 41' or 'program \"Violin\"'"},
    {"bank", SYNTAX_VALUE, SCOPE_SOUND, read_whole_64, &BANK, SOUND(bank), "bank 8"},
    {"attack", SYNTAX_VALUE, SCOPE_SOUND, read_number, &VALUE_TIME, SOUND(envelope.attack_seconds),
     "attack 15ms"},
    {"decay", SYNTAX_VALUE, SCOPE_SOUND, read_number, &VALUE_TIME, SOUND(envelope.decay_seconds),
     "decay 200ms"},
    {"sustain", SYNTAX_VALUE, SCOPE_SOUND, read_number, &VALUE_LEVEL, SOUND(envelope.sustain),
     "sustain 0.6"},
    {"release", SYNTAX_VALUE, SCOPE_SOUND, read_number, &VALUE_TIME,
     SOUND(envelope.release_seconds), "release 120ms"},
    {"declick", SYNTAX_VALUE, SCOPE_SOUND, read_number, &VALUE_TIME, SOUND(declick_seconds),
     "declick 5ms"},
    {"gain", SYNTAX_VALUE, SCOPE_SOUND, read_number, &VALUE_LEVEL, SOUND(gain), "gain -6db"},
    {"vibrato", SYNTAX_PAIR, SCOPE_SOUND, read_lfo, &VALUE_INTERVAL, SOUND(vibrato),
     "vibrato 20ct 5hz"},
    {"tremolo", SYNTAX_PAIR, SCOPE_SOUND, read_lfo, &VALUE_SHARE, SOUND(tremolo),
     "tremolo 30% 4hz"},
    {"sweep", SYNTAX_PAIR, SCOPE_SOUND, read_sweep, &VALUE_INTERVAL, SOUND_PAIR(sweep_semitones),
     "sweep 24st 60ms"},
    {"portamento", SYNTAX_VALUE, SCOPE_SOUND, read_number, &VALUE_TIME,
     VOICE(instrument_settings.portamento_seconds), "portamento 50ms"},
    {"filter", SYNTAX_WAVE, SCOPE_SOUND, read_filter, NULL, SOUND(filter),
     "filter lowpass(800hz, q 2)"},
    {"drive", SYNTAX_VALUE, SCOPE_SOUND, read_drive, &DRIVE, SOUND(drive), "drive 18db"},
    {"pitch", SYNTAX_VALUE, SCOPE_DRUM, read_drum_pitch, &VALUE_FREQUENCY,
     FIELD(Instrument, drum_hz), "pitch 55hz"},

    {"key", SYNTAX_KEY, SCOPE_PERFORMANCE, read_key, NULL, NO_FIELD, "key g major"},
    {"transpose", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_number, &SEMITONES,
     VOICE(transpose_semitones), "transpose -12"},
    {"tuning", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_number, &VALUE_FREQUENCY, VOICE(tuning_hz),
     "tuning 442hz"},
    {"volume", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_volume, &VALUE_LEVEL, NO_FIELD,
     "'volume 0.5', 'volume 50%', 'volume -6db' or 'volume mf'"},
    {"pan", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_fader, &PAN, NO_FIELD,
     "'pan -1' is left, and 'pan 1' is right"},
    {"cutoff", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_fader, &VALUE_INTERVAL, NO_FIELD,
     "'cutoff 24st over 2 bars' moves a filter, and 'filter lowpass(800hz, q 2)' makes one"},
    {"choke", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_switch, NULL, VOICE(chokes), "choke on"},
    {"soundfont", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_soundfont, NULL,
     offsetof(VoiceSettings, font), sizeof(FontFile *),
     "'soundfont \"piano.sf2\"' or 'soundfont off'"},
    {"velocity", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_velocity, &VELOCITY, VOICE(velocity),
     "'velocity 96' is how hard a font is struck; the level is set by 'volume mf'"},
    {"gate", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_number, &GATE, VOICE(gate), "gate 50%"},
    {"swing", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_fraction, &SWING, VOICE(swing), "swing 66%"},
    {"reverb", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_number, &VALUE_LEVEL, VOICE(reverb_send),
     "reverb 20%"},
    {"echo", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_number, &VALUE_LEVEL, VOICE(echo_send),
     "'echo 30%' is the amount; the delay is set by 'master { echo(time 3/16) }'"},

    {"pedal", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_pedal, &BARS, NO_FIELD,
     "'pedal on', 'pedal off' or 'pedal 1 bar'"},
    {"voicing", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_voicing, NULL, VOICE(voicing),
     "voicing close"},
    {"strum", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_strum, &STRUM, VOICE(strum_seconds),
     "'strum 12ms' is from the bottom, and 'strum -12ms' from the top"},
    {"arpeggio", SYNTAX_VALUE, SCOPE_PERFORMANCE, read_arpeggio, &VALUE_TIME, VOICE(arpeggio),
     "'arpeggio 1/48', 'arpeggio 20ms' or 'arpeggio off'; a rolled chord is 'strum 40ms'"},
    {"figure", SYNTAX_BLOCK, SCOPE_PERFORMANCE, read_figure, NULL, VOICE(figure),
     "figure { 1:8 3 2 3 }"},

    {"octave", SYNTAX_VALUE, SCOPE_SPELLING, read_octave, &OCTAVE, NO_FIELD, "octave 5"},
    {"tempo", SYNTAX_VALUE, SCOPE_TIMELINE, read_tempo, &TEMPO, NO_FIELD, "tempo 96"},
    {"fade", SYNTAX_VALUE, SCOPE_TIMELINE, read_fade, &VALUE_LEVEL, NO_FIELD,
     "'fade 0 over 2 bars' fades out, and 'fade 0 fade 1 over 2 bars' in"},
    {"time", SYNTAX_VALUE, SCOPE_TIMELINE, read_metre, NULL, NO_FIELD, "time 3/4"},
    {"pickup", SYNTAX_VALUE, SCOPE_TIMELINE, read_pickup, NULL, NO_FIELD, "pickup 1/4"},
    {"sync", SYNTAX_BARE, SCOPE_TIMELINE, read_sync, NULL, NO_FIELD, "sync"},
    {"loop", SYNTAX_BARE, SCOPE_TIMELINE, read_loop, NULL, NO_FIELD, "loop"},

    {"title", SYNTAX_VALUE, SCOPE_TAGS, read_text, NULL, FIELD(Tags, title), "title \"Night Bus\""},
    {"composer", SYNTAX_VALUE, SCOPE_TAGS, read_text, NULL, FIELD(Tags, composer),
     "composer \"J. S. Bach\""},
    {"comment", SYNTAX_VALUE, SCOPE_TAGS, read_text, NULL, FIELD(Tags, comment),
     "comment \"Level 1\""},

    {"rate", SYNTAX_VALUE, SCOPE_MASTER, read_whole, &RATE, MASTER(rate_hz), "rate 48000"},
    {"channels", SYNTAX_VALUE, SCOPE_MASTER, read_whole, &CHANNELS, MASTER(channels), "channels 2"},
    {"bits", SYNTAX_VALUE, SCOPE_MASTER, read_bits, NULL, MASTER(depth), "bits 24"},
    {"peaks", SYNTAX_MODE, SCOPE_MASTER, read_peaks, &VALUE_LEVEL, MASTER(peaks),
     "peaks limit -1db"},
    {"loudness", SYNTAX_VALUE, SCOPE_MASTER, read_loudness, &LOUDNESS, MASTER(loudness),
     "loudness -16lufs"},
    {"compressor", SYNTAX_VALUE, SCOPE_MASTER, read_compressor, NULL, MASTER(compressor),
     "compressor(threshold -18db, ratio 3)"},
    {"reverb", SYNTAX_VALUE, SCOPE_MASTER, read_reverb, NULL, MASTER(reverb),
     "reverb(decay 2s, damping 50%)"},
    {"echo", SYNTAX_VALUE, SCOPE_MASTER, read_echo, NULL, MASTER(echo),
     "echo(time 3/16, feedback 40%)"},
    {"dither", SYNTAX_VALUE, SCOPE_MASTER, read_switch, NULL, MASTER(dither), "dither on"},
    {"seed", SYNTAX_VALUE, SCOPE_MASTER, read_whole_64, &SEED, MASTER(seed), "seed 7"},
};

const SettingRule *settings_at(size_t index) {
    return index < ARRAY_COUNT(SETTINGS) ? &SETTINGS[index] : NULL;
}

const SettingRule *settings_find(const char *word, bool is_in_master) {
    const SettingRule *found = NULL;
    for (const SettingRule *setting = SETTINGS; setting < SETTINGS + ARRAY_COUNT(SETTINGS);
         setting++) {
        if (*word == *setting->word && strcmp(word, setting->word) == 0 &&
            (!found || is_in_master)) {
            found = setting;
        }
    }
    return found;
}

WordUse settings_word_use(const SettingRule *setting) {
    unsigned dimensions = setting->quantity ? setting->quantity->dimensions : DIMENSION_PLAIN;
    return (WordUse){.syntax = setting->syntax,
                     .takes_level = (dimensions & DIMENSION_DECIBELS) != 0,
                     .needs_unit =
                         !(dimensions & DIMENSION_PLAIN) || setting->syntax == SYNTAX_PAIR};
}
