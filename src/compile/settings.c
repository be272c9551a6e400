#include "compile/settings.h"

#include <string.h>

#include "compile/wave.h"

#define SHARE (DIMENSION_PLAIN | DIMENSION_PERCENT)

static const Quantity TEMPO = {DIMENSION_PLAIN, 0.01, 1e6, "a number of beats a minute",
                               "0.01 to 1000000"};
static const Quantity OCTAVE = {DIMENSION_PLAIN, 0, 10, "a number", "0 to 10"};
static const Quantity SEMITONES = {DIMENSION_PLAIN | DIMENSION_INTERVAL, -240, 240,
                                   "a number of semitones", "-240 to 240"};
static const Quantity PAN = {SHARE, -1, 1, "a number", "-1 (left) to 1 (right)"};
static const Quantity GATE = {SHARE, 0, 10, "a share", "0% to 1000%"};
static const Quantity SWING = {SHARE, 0.01, 0.99, "a share", "1% to 99%, where 50% is straight"};
static const Quantity WOBBLE = {DIMENSION_FREQUENCY, 0, SOUND_MAX_WOBBLE_HZ,
                                "a rate after its depth", "0hz to 1000hz in rate"};
static const Quantity RATE = {DIMENSION_PLAIN | DIMENSION_FREQUENCY, MASTER_MIN_RATE_HZ,
                              MASTER_MAX_RATE_HZ, "a sample rate", "8000 to 192000"};
static const Quantity CHANNELS = {DIMENSION_PLAIN, 1, MASTER_MAX_CHANNELS, "1 or 2", "1 to 2"};
static const Quantity SEED = {DIMENSION_PLAIN, 0, 9e18, "a whole number",
                              "0 to 9000000000000000000"};

static bool read_number(Speller *speller, const Phrase *phrase, Field *field) {
    return value_read(speller, phrase->subject, phrase->setting->quantity, phrase->node->parts,
                      &field->number);
}

static bool read_fraction(Speller *speller, const Phrase *phrase, Field *field) {
    return value_exact(speller, phrase->subject, phrase->setting->quantity, phrase->node->parts,
                       &field->fraction);
}

static bool read_pair(Speller *speller, const Phrase *phrase, const Quantity *second,
                      Field *field) {
    const Node *first = phrase->node->parts;
    return value_is_word(speller, first, "off") ||
           (value_read(speller, phrase->subject, phrase->setting->quantity, first,
                       &field->pair[0]) &&
            value_read(speller, phrase->subject, second, first->next, &field->pair[1]));
}

static bool read_wobble(Speller *speller, const Phrase *phrase, Field *field) {
    return read_pair(speller, phrase, &WOBBLE, field);
}

static bool read_sweep(Speller *speller, const Phrase *phrase, Field *field) {
    return read_pair(speller, phrase, &VALUE_TIME, field);
}

static bool read_wave(Speller *speller, const Phrase *phrase, Field *field) {
    return wave_read(speller, phrase->subject, phrase->node->parts, &field->wave);
}

static bool read_filter(Speller *speller, const Phrase *phrase, Field *field) {
    return filter_read(speller, phrase->subject, phrase->node->parts, &field->filter);
}

static bool read_text(Speller *speller, const Phrase *phrase, Field *field) {
    const Node *value = phrase->node->parts;
    if (!value || value->kind != NODE_STRING) {
        return value_refuse(speller, phrase->subject, "a text in quotation marks", value);
    }
    field->text = name_compose(speller->lasting, value->string, strlen(value->string));
    return true;
}

#define FIELD(Type, member) offsetof(Type, member), sizeof(((Type *)0)->member)
#define STYLE(member) FIELD(Style, member)
#define SOUND(member) FIELD(Style, timbre.sound.member)
#define SOUND_PAIR(first) offsetof(Style, timbre.sound.first), 2 * sizeof(double)
#define MASTER(member) FIELD(MasterDraft, master.member)
#define NO_FIELD 0, 0

static const Setting SETTINGS[] = {
    {"wave", FORM_WAVE, HOME_SOUND, read_wave, NULL, SOUND(wave), "wave saw"},
    {"attack", FORM_VALUE, HOME_SOUND, read_number, &VALUE_TIME, SOUND(envelope.attack_seconds),
     "attack 15ms"},
    {"decay", FORM_VALUE, HOME_SOUND, read_number, &VALUE_TIME, SOUND(envelope.decay_seconds),
     "decay 200ms"},
    {"sustain", FORM_VALUE, HOME_SOUND, read_number, &VALUE_LEVEL, SOUND(envelope.sustain),
     "sustain 0.6"},
    {"release", FORM_VALUE, HOME_SOUND, read_number, &VALUE_TIME, SOUND(envelope.release_seconds),
     "release 120ms"},
    {"declick", FORM_VALUE, HOME_SOUND, read_number, &VALUE_TIME, SOUND(declick_seconds),
     "declick 5ms"},
    {"gain", FORM_VALUE, HOME_SOUND, read_number, &VALUE_LEVEL, SOUND(gain), "gain -6db"},
    {"vibrato", FORM_PAIR, HOME_SOUND, read_wobble, &VALUE_INTERVAL, SOUND_PAIR(vibrato_semitones),
     "vibrato 20ct 5hz"},
    {"tremolo", FORM_PAIR, HOME_SOUND, read_wobble, &VALUE_SHARE, SOUND_PAIR(tremolo_depth),
     "tremolo 30% 4hz"},
    {"sweep", FORM_PAIR, HOME_SOUND, read_sweep, &VALUE_INTERVAL, SOUND_PAIR(sweep_semitones),
     "sweep 24st 60ms"},
    {"portamento", FORM_VALUE, HOME_SOUND, read_number, &VALUE_TIME,
     STYLE(timbre.portamento_seconds), "portamento 50ms"},
    {"filter", FORM_WAVE, HOME_SOUND, read_filter, NULL, SOUND(filter),
     "filter lowpass(800hz, q 2)"},
    {"pitch", FORM_VALUE, HOME_DRUM, read_number, &VALUE_FREQUENCY, FIELD(Instrument, drum_hz),
     "pitch 55hz"},

    {"key", FORM_KEY, HOME_PERFORMANCE, read_key, NULL, NO_FIELD, "key g major"},
    {"transpose", FORM_VALUE, HOME_PERFORMANCE, read_number, &SEMITONES, STYLE(transpose_semitones),
     "transpose -12"},
    {"tuning", FORM_VALUE, HOME_PERFORMANCE, read_number, &VALUE_FREQUENCY, STYLE(tuning_hz),
     "tuning 442hz"},
    {"volume", FORM_VALUE, HOME_PERFORMANCE, read_volume, &VALUE_LEVEL, NO_FIELD,
     "'volume 0.5', 'volume 50%', 'volume -6db' or 'volume mf'"},
    {"pan", FORM_VALUE, HOME_PERFORMANCE, read_pan, &PAN, NO_FIELD,
     "'pan -1' is left, and 'pan 1' is right"},
    {"gate", FORM_VALUE, HOME_PERFORMANCE, read_number, &GATE, STYLE(gate), "gate 50%"},
    {"swing", FORM_VALUE, HOME_PERFORMANCE, read_fraction, &SWING, STYLE(swing), "swing 66%"},
    {"reverb", FORM_VALUE, HOME_PERFORMANCE, read_number, &VALUE_LEVEL, STYLE(reverb_send),
     "reverb 20%"},
    {"echo", FORM_VALUE, HOME_PERFORMANCE, read_number, &VALUE_LEVEL, STYLE(echo_send),
     "'echo 30%' is the amount; the delay is set by 'master { echo(time 3/16) }'"},

    {"octave", FORM_VALUE, HOME_SPELLING, read_octave, &OCTAVE, NO_FIELD, "octave 5"},
    {"tempo", FORM_VALUE, HOME_TIMELINE, read_tempo, &TEMPO, NO_FIELD, "tempo 96"},
    {"time", FORM_VALUE, HOME_TIMELINE, read_metre, NULL, NO_FIELD, "time 3/4"},
    {"pickup", FORM_VALUE, HOME_TIMELINE, read_pickup, NULL, NO_FIELD, "pickup 1/4"},
    {"sync", FORM_BARE, HOME_TIMELINE, read_sync, NULL, NO_FIELD, "sync"},
    {"loop", FORM_BARE, HOME_TIMELINE, read_loop, NULL, NO_FIELD, "loop"},

    {"title", FORM_VALUE, HOME_TAGS, read_text, NULL, FIELD(Tags, title), "title \"Night Bus\""},
    {"composer", FORM_VALUE, HOME_TAGS, read_text, NULL, FIELD(Tags, composer),
     "composer \"J. S. Bach\""},
    {"comment", FORM_VALUE, HOME_TAGS, read_text, NULL, FIELD(Tags, comment),
     "comment \"Level 1\""},

    {"rate", FORM_VALUE, HOME_MASTER, read_whole, &RATE, MASTER(rate_hz), "rate 48000"},
    {"channels", FORM_VALUE, HOME_MASTER, read_whole, &CHANNELS, MASTER(channels), "channels 2"},
    {"bits", FORM_VALUE, HOME_MASTER, read_bits, NULL, MASTER(depth), "bits 24"},
    {"peaks", FORM_MODE, HOME_MASTER, read_peaks, &VALUE_LEVEL, MASTER(peaks), "peaks limit -1db"},
    {"compressor", FORM_VALUE, HOME_MASTER, read_compressor, NULL, MASTER(compressor),
     "compressor(threshold -18db, ratio 3)"},
    {"reverb", FORM_VALUE, HOME_MASTER, read_reverb, NULL, MASTER(reverb),
     "reverb(decay 2s, damping 50%)"},
    {"echo", FORM_VALUE, HOME_MASTER, read_echo, NULL, MASTER(echo),
     "echo(time 3/16, feedback 40%)"},
    {"dither", FORM_VALUE, HOME_MASTER, read_dither, NULL, MASTER(dither), "dither on"},
    {"seed", FORM_VALUE, HOME_MASTER, read_seed, &SEED, MASTER(seed), "seed 7"},
};

const Setting *settings_at(size_t index) {
    return index < ARRAY_COUNT(SETTINGS) ? &SETTINGS[index] : NULL;
}

const Setting *settings_find(const char *word, bool is_in_master) {
    const Setting *found = NULL;
    for (const Setting *setting = SETTINGS; setting < SETTINGS + ARRAY_COUNT(SETTINGS); setting++) {
        if (*word == *setting->word && strcmp(word, setting->word) == 0 &&
            (!found || is_in_master)) {
            found = setting;
        }
    }
    return found;
}

WordUse settings_word_use(const Setting *setting) {
    unsigned dimensions = setting->quantity ? setting->quantity->dimensions : DIMENSION_PLAIN;
    return (WordUse){.form = setting->form,
                     .takes_level = (dimensions & DIMENSION_DECIBELS) != 0,
                     .needs_unit = !(dimensions & DIMENSION_PLAIN) || setting->form == FORM_PAIR};
}

Style settings_default_style(void) {
    static const WaveStep sine = {.operation = WAVE_OSCILLATOR,
                                  .oscillator = {.shape = SHAPE_SINE, .ratio = 1, .width = 0.25}};
    static const Style style = {
        .timbre.sound = {.wave = {&sine, 1},
                         .envelope.sustain = 1,
                         .declick_seconds = 0.005,
                         .gain = 1},
        .tuning_hz = 440,
        .gate = 1,
        .swing = {1, 2},
    };
    return style;
}

static bool is_call(const Node *node) {
    return node->parts && (node->parts->kind == NODE_LABEL || node->parts->kind == NODE_UNLABELLED);
}

static bool is_at_home(Speller *speller, const Setting *setting, const Node *node) {
    const Context *context = &speller->context;
    const Setting *of_master = speller_binding(speller, node->name)->master_setting;
    bool is_for_master = setting->home == HOME_MASTER || (of_master != setting && is_call(node));
    Report *report = NULL;
    if (is_for_master && !context->is_in_master) {
        report = reporter_error(speller->reporter, node->span, "'%s%s' belongs in the master block",
                                setting->word, is_call(node) ? "(...)" : "");
        report_help(report, "write 'master { %s }' at the top level", of_master->example);
    } else if (!is_for_master && context->is_in_master) {
        report = reporter_doubt(speller->reporter, node->span,
                                "'%s' does not belong in the master block", setting->word);
        report_help(report, "move it out of the braces");
    } else if (setting->home == HOME_DRUM && !context->instrument) {
        report = reporter_error(speller->reporter, node->span, "'pitch' belongs in an instrument");
        report_help(report,
                    "it makes a drum: 'instrument thud { pitch 55hz }'; to move notes up or "
                    "down, write 'transpose 2'");
    } else if (context->instrument && setting->home > HOME_DRUM) {
        report = reporter_doubt(speller->reporter, node->span,
                                "'%s' does not belong in an instrument", setting->word);
        report_help(report,
                    setting->home == HOME_SPELLING
                        ? "to make an instrument sound an octave lower, write 'transpose -12'"
                        : "move it out of the braces");
    } else if (is_call(node) && setting->read != read_compressor && setting->read != read_reverb &&
               setting->read != read_echo) {
        report = reporter_error(speller->reporter, node->span, "'%s' takes no parentheses",
                                setting->word);
        value_help_with_example(report, setting->example);
    } else {
        return true;
    }
    return false;
}

/* Only `volume`, `pan` and `tempo` go on past their value. */
static bool has_stray_tail(Speller *speller, const Setting *setting, const Node *node) {
    bool is_tempo = setting->read == read_tempo;
    bool has_ramp = is_tempo || setting->read == read_volume || setting->read == read_pan;
    NodeKind previous = NODE_BROKEN;
    for (const Node *part = node->parts; part; previous = part->kind, part = part->next) {
        if (part->kind != NODE_OVER && part->kind != NODE_PER) {
            continue;
        }
        bool is_taken = part->kind == NODE_OVER ? has_ramp : is_tempo;
        if (!is_taken || previous == NODE_OVER || previous == part->kind) {
            report_help(reporter_error(speller->reporter, part->span, "'%s' cannot take '%s' here",
                                       setting->word, part->kind == NODE_OVER ? "over" : "per"),
                        "write 'volume 0 over 2 bars', 'pan 1 over 1/2' or "
                        "'tempo 60 per 3/8 over 1 bar'");
            return true;
        }
    }
    return false;
}

static void store(Speller *speller, const Phrase *phrase, const Field *field) {
    const Setting *setting = phrase->setting;
    Instrument *instrument = speller->context.instrument;
    char *place = setting->home == HOME_MASTER                ? (char *)&speller->program.master
                  : setting->home == HOME_TAGS                ? (char *)&speller->program.tags
                  : setting->home == HOME_DRUM                ? (char *)instrument
                  : setting->home == HOME_SOUND && instrument ? (char *)&instrument->timbre
                                                              : NULL;
    _Static_assert(offsetof(Style, timbre) == 0, "a sound's field is as far into either");
    if (place) {
        memcpy(place + setting->offset, field, setting->size);
        return;
    }
    Step *step = sequence_step(speller, STEP_CHANGE, phrase->span);
    step->change =
        (Change){setting->offset, setting->size, speller_share(speller, field, setting->size)};
    sequence_add(speller, step, (Cost){0});
}

static Span whole_span(const Node *node) {
    Span span = node->span;
    for (const Node *part = node->parts; part; part = part->next) {
        bool is_tail = part->kind == NODE_OVER || part->kind == NODE_PER;
        Offset end = is_tail ? part->parts->span.end : part->span.end;
        span.end = end > span.end ? end : span.end;
    }
    return span;
}

void settings_spell(Speller *speller, const Node *node) {
    const Binding *binding = speller_binding(speller, node->name);
    const Setting *setting =
        speller->context.is_in_master ? binding->master_setting : binding->setting;
    Phrase phrase = {
        setting, {setting->word, setting->example, node->span}, node, whole_span(node)};
    size_t errors_before = speller->reporter->error_count;
    Field field;
    memset(&field, 0, sizeof field);
    if (is_at_home(speller, setting, node) && !has_stray_tail(speller, setting, node) &&
        setting->read(speller, &phrase, &field)) {
        if (setting->size) {
            store(speller, &phrase, &field);
        }
    } else if (setting->home == HOME_TIMELINE) {
        sequence_add_broken(speller, node->span);
    } else {
        speller->harmless_errors += speller->reporter->error_count - errors_before;
        speller->program.has_gaps =
            speller->program.has_gaps || (node->parts && node->parts->kind == NODE_NOTE);
    }
}
