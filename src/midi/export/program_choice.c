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
                   a->vibrato_semitones == b->vibrato_semitones &&
                   a->tremolo_depth == b->tremolo_depth && a->sweep_semitones == b->sweep_semitones;
    for (size_t i = 0; is_same && i < a->wave.step_count; i++) {
        is_same = is_same_step(&a->wave.steps[i], &b->wave.steps[i]);
    }
    return is_same;
}

/* The built-in that the sound derives from, or else the default sound, as it is untouched. */
static const Sound *compile_original(Arena *arena, const Sound *sound) {
    Text source = {.arena = arena};
    if (!sound->builtin) {
        text_add(&source, "c");
    } else {
        text_printf(&source, gm_drum_named(sound->builtin) ? "%s" : "use %s c", sound->builtin);
    }
    Score score;
    CompileRequest request = {.name = "", .bytes = source.bytes, .size = source.length};
    bool is_compiled = compile_score(arena, &request, &score, NULL) == SCOREC_OK;
    return is_compiled ? &score.sounds[score.notes->sound] : sound;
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

const Patch *export_patch(Export *export, const Note *note) {
    Patch *patch = &export->patches[note->sound];
    if (patch->is_chosen) {
        return patch;
    }
    const Sound *sound = &export->score->sounds[note->sound];
    Arena *arena = arena_new_child(export->arena);
    const Sound *original = compile_original(arena, sound);
    bool is_same = is_same_sound(sound, original);
    /* The gain of a sound that is made afresh only evens out its own loudness. */
    *patch = (Patch){true, sound->is_drum ? choose_drum(sound, note->hz) : choose_program(sound),
                     is_same || sound->builtin ? sound->gain / original->gain : 1};
    if (!is_same || sound->is_drum != original->is_drum) {
        export_lose(export, sound->is_drum ? LOSS_DRUM : LOSS_SOUND, note);
    }
    arena_free(arena);
    return patch;
}
