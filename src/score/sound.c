#include "score/sound.h"

#include <string.h>

/* Clears the names, and the values that have no effect. */
static void clear_idle_values(Sound *sound) {
    sound->wave.steps = NULL;
    sound->instrument = sound->builtin = NULL;
    if (!sound->font) {
        sound->set_by_score = sound->bank = 0;
        memset(&sound->preset, 0, sizeof sound->preset);
        memset(&sound->drum_key, 0, sizeof sound->drum_key);
    }
    if (sound->vibrato.depth == 0 || sound->vibrato.hz == 0) {
        sound->vibrato = (Lfo){0};
    }
    if (sound->tremolo.depth == 0) {
        sound->tremolo = (Lfo){0};
    }
    if (sound->sweep_semitones == 0 || sound->sweep_seconds == 0) {
        sound->sweep_semitones = sound->sweep_seconds = 0;
    }
    if (sound->envelope.sustain == 1) {
        sound->envelope.decay_seconds = 0;
    }
}

/* The compiler zeroes the padding of sounds and waves, so they can be compared as bytes. */
bool sound_is_alike(const Sound *a, const Sound *b) {
    Sound left, right;
    clear_idle_values(memcpy(&left, a, sizeof left));
    clear_idle_values(memcpy(&right, b, sizeof right));
    return memcmp((const char *)&left, (const char *)&right, sizeof left) == 0 &&
           memcmp((const char *)a->wave.steps, (const char *)b->wave.steps,
                  a->wave.step_count * sizeof(WaveStep)) == 0;
}
