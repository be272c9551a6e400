/* Which General MIDI program or drum stands in for a sound, and whether that loses anything. */
#include "compile/compile.h"
#include "compile/instruments/builtins.h"
#include "midi/export/export.h"
#include "midi/general_midi.h"
#include "score/lookup.h"

enum {
    PROGRAM_OCARINA = 79, /* the nearest to a sine */
    PROGRAM_SQUARE = 80,
    PROGRAM_SAW = 81
};

static const double AUDIBLE_FADE_SECONDS = 0.02;

static bool are_equal(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i]) {
            return false;
        }
    }
    return true;
}

static bool is_same_step(const WaveStep *a, const WaveStep *b) {
    const Oscillator *x = &a->oscillator, *y = &b->oscillator;
    return a->operation == b->operation && a->number == b->number && x->shape == y->shape &&
           x->ratio == y->ratio && x->width == y->width && x->decay_seconds == y->decay_seconds &&
           x->attack_seconds == y->attack_seconds && x->value_count == y->value_count &&
           are_equal(x->values, y->values, x->value_count);
}

static bool is_same_sound(const Sound *a, const Sound *b) {
    bool is_same = a->wave.step_count == b->wave.step_count && a->filter.kind == b->filter.kind &&
                   a->filter.cutoff_hz == b->filter.cutoff_hz && a->filter.q == b->filter.q &&
                   a->envelope.attack_seconds == b->envelope.attack_seconds &&
                   a->envelope.decay_seconds == b->envelope.decay_seconds &&
                   a->envelope.sustain == b->envelope.sustain &&
                   a->envelope.release_seconds == b->envelope.release_seconds &&
                   a->vibrato.depth == b->vibrato.depth && a->tremolo.depth == b->tremolo.depth &&
                   a->sweep_semitones == b->sweep_semitones && a->drive == b->drive;
    for (size_t i = 0; is_same && i < a->wave.step_count; i++) {
        is_same = is_same_step(&a->wave.steps[i], &b->wave.steps[i]);
    }
    return is_same;
}

static bool has_same_filter_motion(const Filter *a, const Filter *b) {
    return a->kind == FILTER_OFF ||
           (a->envelope_semitones == b->envelope_semitones && a->tracking == b->tracking &&
            (a->envelope_semitones == 0 || a->decay_seconds == b->decay_seconds));
}

static bool has_same_timing(Lfo a, Lfo b) {
    return a.depth == 0 || (a.hz == b.hz && a.delay_seconds == b.delay_seconds);
}

/* The remaining settings of two sounds that pass is_same_sound. A rate counts only with a depth. */
static bool has_same_details(const Sound *a, const Sound *b) {
    bool is_same =
        has_same_filter_motion(&a->filter, &b->filter) && has_same_timing(a->vibrato, b->vibrato) &&
        has_same_timing(a->tremolo, b->tremolo) &&
        (a->sweep_semitones == 0 || a->sweep_seconds == b->sweep_seconds) &&
        (a->declick_seconds < AUDIBLE_FADE_SECONDS || a->declick_seconds == b->declick_seconds);
    for (size_t i = 0; is_same && i < a->wave.step_count; i++) {
        const Oscillator *x = &a->wave.steps[i].oscillator, *y = &b->wave.steps[i].oscillator;
        is_same = x->is_fixed == y->is_fixed && x->has_fm == y->has_fm && x->is_raw == y->is_raw &&
                  x->phase == y->phase;
    }
    return is_same;
}

/* NULL unless the name is that of a built-in of this kind. */
static const scorec_instrument *find_builtin(const char *name, bool is_drum) {
    const scorec_instrument *builtin = name ? builtins_find(name) : NULL;
    return builtin && builtin->is_drum == is_drum ? builtin : NULL;
}

/* The built-in that the sound derives from, or else the default sound, as it is untouched.
 * `set_by_score` tells neither a value that is only restated nor the gain that was replaced. */
static const Sound *compile_original(Arena *arena, const Sound *sound) {
    Text source = {.arena = arena};
    if (!sound->builtin) {
        text_add(&source, "c");
    } else {
        text_printf(&source, find_builtin(sound->builtin, true) ? "%s" : "use %s c",
                    sound->builtin);
    }
    Score score;
    CompileRequest request = {.name = "", .bytes = source.bytes, .size = source.length};
    bool is_compiled = compile_score(arena, &request, &score, NULL) == SCOREC_OK;
    return is_compiled ? &score.sounds[score.notes->style->sound] : sound;
}

/* Whether the score adds to what a font's preset does. */
static bool changes_preset(const Sound *sound) {
    const uint64_t envelope =
        SOUND_FIELD(envelope.attack_seconds) | SOUND_FIELD(envelope.release_seconds);
    uint64_t audible =
        envelope | (sound->envelope.sustain != 1 ? SOUND_FIELD(envelope.sustain) : 0) |
        (sound->filter.kind != FILTER_OFF ? SOUND_FIELD(filter) : 0) |
        (sound->drive != 0 ? SOUND_FIELD(drive) : 0) |
        (sound->vibrato.depth != 0 ? SOUND_FIELD(vibrato) : 0) |
        (sound->tremolo.depth != 0 ? SOUND_FIELD(tremolo) : 0) |
        (sound->sweep_semitones != 0 ? SOUND_FIELD(sweep_semitones) : 0) |
        (sound->declick_seconds >= AUDIBLE_FADE_SECONDS ? SOUND_FIELD(declick_seconds) : 0);
    return sound->set_by_score & audible;
}

/* The built-in that it is made from, or else named after, or NULL. */
static const scorec_instrument *find_model(const Sound *sound) {
    const scorec_instrument *builtin = find_builtin(sound->builtin, sound->is_drum);
    return builtin ? builtin : find_builtin(sound->instrument, sound->is_drum);
}

static int guess_program(const Sound *sound) {
    const scorec_instrument *model = find_model(sound);
    int program = model ? (int)model->midi_number - 1 : -1;
    for (size_t i = 0; program < 0 && i < sound->wave.step_count; i++) {
        Shape shape = sound->wave.steps[i].oscillator.shape;
        if (shape == SHAPE_SQUARE || shape == SHAPE_PULSE || shape == SHAPE_SAW) {
            program = shape == SHAPE_SAW ? PROGRAM_SAW : PROGRAM_SQUARE;
        }
    }
    return program < 0 ? PROGRAM_OCARINA : program;
}

static bool is_noisy(const Wave *wave) {
    bool has_noise = false;
    for (size_t i = 0; i < wave->step_count; i++) {
        Shape shape = wave->steps[i].oscillator.shape;
        has_noise |= shape >= SHAPE_NOISE && shape <= SHAPE_PINK;
    }
    return has_noise;
}

static int guess_drum(const Sound *sound, double hz) {
    const scorec_instrument *model = find_model(sound);
    uint32_t key = sound->drum_key.key;
    if (find_builtin(sound->builtin, true) || (!model && gm_nearest_drum((uint8_t)key) == key)) {
        return (int)key;
    }
    if (!model) {
        const char *noisy = hz < 400 ? "snare" : "hat", *clear = hz < 400 ? "tom" : "rim";
        model = builtins_find(hz < 80 ? "kick" : is_noisy(&sound->wave) ? noisy : clear);
    }
    return (int)model->midi_number;
}

/* Whether a font plays its program, or the score has set that itself. */
static bool states_program(const Sound *sound) {
    return sound->preset.number &&
           (sound->font || (sound->set_by_score & (SOUND_FIELD(preset) | SOUND_FIELD(bank))));
}

bool export_is_on_kit(const Sound *sound) {
    return states_program(sound) ? sound->bank == GM_KIT_BANK : sound->is_drum;
}

static Patch choose_numbers(Export *export, const Note *note, const Sound *sound) {
    Patch patch = {true, .key = -1};
    if (!states_program(sound)) {
        patch.key = sound->is_drum ? guess_drum(sound, note->style->hz) : -1;
        patch.program = sound->is_drum ? 0 : guess_program(sound);
        return patch;
    }
    patch.program = (int)sound->preset.number - 1;
    if (sound->bank > GM_KIT_BANK || sound->bank == GM2_BANK_DRUMS ||
        sound->bank == GM2_BANK_MELODY) {
        export_lose(export, LOSS_BANK, note);
    } else if (sound->bank != GM_KIT_BANK) {
        patch.bank = (int)sound->bank;
    }
    if (sound->drum_key.hz > 0) {
        patch.key = (int)sound->drum_key.key;
        patch.semitones = patch.key - key_of_hz(sound->drum_key.hz);
    }
    return patch;
}

/* A sound that has a program, or is built on the right kind of built-in, has chosen its stand-in
 * already. */
static void report_own_sound(Export *export, const Note *note, const Sound *sound) {
    bool has_chosen = states_program(sound) || find_builtin(sound->builtin, sound->is_drum);
    const char *help =
        sound->is_drum
            ? "to choose which, start its definition with a built-in drum, as in 'use snare'"
            : "to choose the program, put a built-in instrument before its settings, as in 'use "
              "flute'";
    Loss loss = sound->sample.file && !sound->font ? LOSS_SAMPLE
                : sound->is_drum                   ? LOSS_DRUM
                                                   : LOSS_SOUND;
    export_lose_with_help(export, loss, note, has_chosen ? NULL : help);
}

/* Sets the gain, and returns whether MIDI holds all of the sound. */
static bool compare_with_preset(Export *export, const Note *note, const Sound *sound,
                                Patch *patch) {
    patch->gain = sound->set_by_score & SOUND_FIELD(gain) ? sound->gain : 1;
    if (changes_preset(sound)) {
        report_own_sound(export, note, sound);
    }
    return !changes_preset(sound);
}

/* Likewise. */
static bool compare_with_original(Export *export, const Note *note, const Sound *sound,
                                  Patch *patch) {
    Arena *arena = arena_new_child(export->arena);
    const Sound *original = compile_original(arena, sound);
    bool is_same = is_same_sound(sound, original), is_whole = false;
    /* The gain of a sound that is made afresh only evens out its own loudness. */
    patch->gain = is_same || sound->builtin ? sound->gain / original->gain : 1;
    if (!is_same || sound->sample.file ||
        (sound->is_drum != original->is_drum && !states_program(sound))) {
        report_own_sound(export, note, sound);
    } else if (!has_same_details(sound, original)) {
        export_lose(export, LOSS_DETAIL, note);
    } else {
        is_whole = true;
    }
    arena_free(arena);
    return is_whole;
}

static Patch choose_patch(Export *export, const Note *note) {
    const Sound *sound = &export->score->sounds[note->style->sound];
    Patch patch = choose_numbers(export, note, sound);
    bool is_whole =
        (sound->font ? compare_with_preset : compare_with_original)(export, note, sound, &patch);
    patch.drum_hz = is_whole && export_is_on_kit(sound) ? sound->drum_key.hz : 0;
    return patch;
}

const Patch *export_patch(Export *export, const Note *note) {
    Patch *patch = &export->patches[note->style->sound];
    if (!patch->is_chosen) {
        *patch = choose_patch(export, note);
    }
    if (patch->drum_hz != 0 && patch->drum_hz != note->style->hz) {
        export_lose(export, LOSS_DETAIL, note);
    }
    return patch;
}
