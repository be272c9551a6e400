/* The settings of fonts and samples, and a drum's pitch. */
#include <math.h>
#include <string.h>

#include "compile/analyze/settings/table.h"
#include "compile/pitch.h"
#include "score/lookup.h"

static const char *file_of(const Analyzer *analyzer, const SettingUse *use) {
    return sources_find(analyzer->sources, use->span.start)->name;
}

static bool is_string(const Node *node) {
    return node && node->kind == NODE_STRING;
}

/* A frequency, or a note at the usual tuning. */
static bool read_hz(Analyzer *analyzer, ErrorContext where, const Node *node, double *hz) {
    if (!node || node->kind != NODE_NOTE) {
        return value_read(analyzer, where, &VALUE_FREQUENCY, node, hz);
    }
    NoteName note = node->note;
    Pitch pitch = {PITCH_NOTE, note.letter, note.accidental, note.octave, .cents = note.cents};
    *hz = pitch_hz(&pitch, (Intonation){0, default_voice_settings().tuning_hz});
    return (note.octave != NO_OCTAVE && *hz >= SOUND_MIN_HZ && *hz <= SOUND_MAX_HZ) ||
           value_refuse(analyzer, where, "a frequency, or a note with its octave", node);
}

/* A frequency after a note in one definition is the pitch of the drum's wave. In a drum that is
 * built on it, a frequency retunes both the wave and the key. */
bool read_drum_pitch(Analyzer *analyzer, const SettingUse *use, Field *field) {
    Instrument *drum = analyzer->context.instrument;
    DrumKey *key = &drum->instrument_settings.sound.drum_key;
    if (!read_hz(analyzer, use->where, use->node->parts, &field->number)) {
        return false;
    }
    if (use->node->parts->kind == NODE_NOTE) {
        key->key = (uint32_t)fmin(fmax(round(key_of_hz(field->number)), 0), 127);
        key->hz = hz_of_key(key->key);
        drum->gives_drum_key = true;
    } else if (drum->gives_drum_key) {
        key->hz = field->number;
    }
    return true;
}

bool read_soundfont(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *value = use->node->parts;
    if (!is_string(value)) {
        return value_is_word(analyzer, value, "off") ||
               value_refuse(analyzer, use->where, "a file's name in quotation marks, or off",
                            value);
    }
    field->font = media_open_font(analyzer, value->string, file_of(analyzer, use), value->span);
    return field->font;
}

bool read_sample(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *value = use->node->parts;
    if (!is_string(value)) {
        return value_refuse(analyzer, use->where, "a file's name in quotation marks", value);
    }
    const Node *at = value->next;
    if (at && !read_hz(analyzer, (ErrorContext){"at", "at a3", at->span}, at->parts,
                       &field->sample.root_hz)) {
        return false;
    }
    field->sample.file =
        media_open_sample(analyzer, value->string, file_of(analyzer, use), value->span);
    return field->sample.file;
}

bool read_program(Analyzer *analyzer, const SettingUse *use, Field *field) {
    const Node *value = use->node->parts;
    int64_t number = 0;
    if (is_string(value)) {
        field->preset.name = analyzer_share(analyzer, value->string, strlen(value->string));
        return true;
    }
    bool is_valid = value_whole(analyzer, use->where, use->setting->quantity, value, &number);
    field->preset.number = (uint32_t)number;
    return is_valid;
}

bool read_velocity(Analyzer *analyzer, const SettingUse *use, Field *field) {
    return value_is_word(analyzer, use->node->parts, "auto") || read_whole(analyzer, use, field);
}
