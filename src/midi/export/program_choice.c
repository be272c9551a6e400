/* Which General MIDI program or drum stands in for a sound, and whether that loses anything. */
#include <string.h>

#include "compile/compile.h"
#include "midi/export/export.h"
#include "midi/general_midi.h"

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
           x->value_count == y->value_count && are_equal(x->values, y->values, x->value_count);
}

static bool is_same_sound(const Sound *a, const Sound *b) {
    bool is_same = a->wave.step_count == b->wave.step_count && a->filter.kind == b->filter.kind &&
                   a->filter.cutoff_hz == b->filter.cutoff_hz && a->filter.q == b->filter.q &&
                   a->envelope.attack_seconds == b->envelope.attack_seconds &&
                   a->envelope.decay_seconds == b->envelope.decay_seconds &&
                   a->envelope.sustain == b->envelope.sustain &&
                   a->envelope.release_seconds == b->envelope.release_seconds &&
                   a->vibrato.depth == b->vibrato.depth && a->tremolo.depth == b->tremolo.depth &&
                   a->sweep_semitones == b->sweep_semitones;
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

/* The remaining settings of two sounds that pass is_same_sound. A rate counts only with a depth. */
static bool has_same_details(const Sound *a, const Sound *b) {
    bool is_same =
        has_same_filter_motion(&a->filter, &b->filter) &&
        (a->vibrato.depth == 0 || a->vibrato.hz == b->vibrato.hz) &&
        (a->tremolo.depth == 0 || a->tremolo.hz == b->tremolo.hz) &&
        (a->sweep_semitones == 0 || a->sweep_seconds == b->sweep_seconds) &&
        (a->declick_seconds < AUDIBLE_FADE_SECONDS || a->declick_seconds == b->declick_seconds);
    for (size_t i = 0; is_same && i < a->wave.step_count; i++) {
        const Oscillator *x = &a->wave.steps[i].oscillator, *y = &b->wave.steps[i].oscillator;
        is_same = x->is_fixed == y->is_fixed && x->has_fm == y->has_fm && x->is_raw == y->is_raw &&
                  x->phase == y->phase;
    }
    return is_same;
}

/* The built-in that the sound derives from, or else the default sound, as it is untouched. `hz` is
 * set to the pitch of a built-in drum. */
static const Sound *compile_original(Arena *arena, const Sound *sound, double *hz) {
    Text source = {.arena = arena};
    if (!sound->builtin) {
        text_add(&source, "c");
    } else {
        text_printf(&source, gm_drum_named(sound->builtin) ? "%s" : "use %s c", sound->builtin);
    }
    Score score;
    CompileRequest request = {.name = "", .bytes = source.bytes, .size = source.length};

    if (compile_score(arena, &request, &score, NULL) != SCOREC_OK) {
        return sound;
    }
    *hz = score.notes->hz;
    return &score.sounds[score.notes->sound];
}

static uint8_t choose_program(const Sound *sound) {
    int program = sound->builtin ? gm_program(sound->builtin) : -1;
    if (program < 0 && sound->instrument) {
        program = gm_program(sound->instrument);
    }
    for (size_t i = 0; program < 0 && i < sound->wave.step_count; i++) {
        Shape shape = sound->wave.steps[i].oscillator.shape;
        if (shape == SHAPE_SQUARE || shape == SHAPE_PULSE || shape == SHAPE_SAW) {
            program = shape == SHAPE_SAW ? PROGRAM_SAW : PROGRAM_SQUARE;
        }
    }
    return program < 0 ? PROGRAM_OCARINA : (uint8_t)program;
}

static bool is_noisy(const Wave *wave) {
    bool has_noise = false;
    for (size_t i = 0; i < wave->step_count; i++) {
        Shape shape = wave->steps[i].oscillator.shape;
        has_noise |= shape >= SHAPE_NOISE && shape <= SHAPE_PINK;
    }
    return has_noise;
}

static uint8_t choose_drum(const Sound *sound, double hz) {
    const GmDrum *drum = sound->builtin ? gm_drum_named(sound->builtin) : NULL;
    if (!drum && sound->instrument) {
        drum = gm_drum_named(sound->instrument);
    }
    if (!drum) {
        const char *noisy = hz < 400 ? "snare" : "hat", *clear = hz < 400 ? "tom" : "rim";
        drum = gm_drum_named(hz < 80 ? "kick" : is_noisy(&sound->wave) ? noisy : clear);
    }
    return drum->key;
}

/* A sound that is built on the right kind of built-in has chosen its stand-in already. */
static void report_own_sound(Export *export, const Note *note, const Sound *sound) {
    bool is_on_drum = sound->builtin && gm_drum_named(sound->builtin);
    bool has_chosen = sound->builtin && is_on_drum == sound->is_drum;
    const char *help =
        sound->is_drum
            ? "to choose which, start its definition with a built-in drum, as in 'use snare'"
            : "to choose the program, put a built-in instrument before its settings, as in 'use "
              "flute'";
    export_lose_with_help(export, sound->is_drum ? LOSS_DRUM : LOSS_SOUND, note,
                          has_chosen ? NULL : help);
}

static Patch choose_patch(Export *export, const Note *note) {
    const Sound *sound = &export->score->sounds[note->sound];
    Arena *arena = arena_new_child(export->arena);
    double hz = 0;
    const Sound *original = compile_original(arena, sound, &hz);
    bool is_same = is_same_sound(sound, original);
    /* The gain of a sound that is made afresh only evens out its own loudness. */
    Patch patch = {true, sound->is_drum ? choose_drum(sound, note->hz) : choose_program(sound),
                   .gain = is_same || sound->builtin ? sound->gain / original->gain : 1};
    if (!is_same || sound->is_drum != original->is_drum) {
        report_own_sound(export, note, sound);
    } else if (!has_same_details(sound, original)) {
        export_lose(export, LOSS_DETAIL, note);
    } else if (sound->is_drum) {
        patch.drum_hz = hz;
    }
    arena_free(arena);
    return patch;
}

const Patch *export_patch(Export *export, const Note *note) {
    Patch *patch = &export->patches[note->sound];
    if (!patch->is_chosen) {
        *patch = choose_patch(export, note);
    }
    if (patch->drum_hz != 0 && patch->drum_hz != note->hz) {
        export_lose(export, LOSS_DETAIL, note);
    }
    return patch;
}
