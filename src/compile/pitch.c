#include "compile/pitch.h"

#include <math.h>

#include "base/portable_math.h"

enum {
    A4_SEMITONES = 4 * 12 + 9 /* above c0 */
};

static const char LETTERS[] = "cdefgab";
static const int LETTER_SEMITONES[] = {0, 2, 4, 5, 7, 9, 11};
static const char *const ACCIDENTALS[] = {"bb", "b", "", "#", "##"};
static const char *const TWELVE_NAMES[2][12] = {
    {"c", "c#", "d", "d#", "e", "f", "f#", "g", "g#", "a", "a#", "b"},
    {"c", "db", "d", "eb", "e", "f", "gb", "g", "ab", "a", "bb", "b"},
};

int pitch_letter_sharps(int8_t letter) {
    return (2 * letter + 1) % 7 - 1;
}

int8_t pitch_key_accidental(Key key, int8_t letter) {
    int order = pitch_letter_sharps(letter) + 1; /* of the sharps: f c g d a e b */
    return (int8_t)((order < key.sharps) - (6 - order < -key.sharps));
}

static int semitones_above_c0(const Pitch *pitch) {
    return 12 * pitch->octave + LETTER_SEMITONES[pitch->letter] + pitch->accidental;
}

int pitch_key(const Pitch *pitch) {
    return semitones_above_c0(pitch) + 12;
}

static int floor_divide(int a, int b) {
    return a / b - (a % b < 0);
}

void pitch_move_into(Pitch *pitch, int lowest_key) {
    pitch_add_octaves(pitch, -floor_divide(pitch_key(pitch) - lowest_key, 12));
}

void pitch_add_octaves(Pitch *pitch, int octaves) {
    if (pitch->kind == PITCH_FREQUENCY) {
        pitch->hz = ldexp(pitch->hz, octaves);
    } else {
        pitch->octave = (int8_t)(pitch->octave + octaves);
    }
}

Pitch pitch_add_letters(Pitch pitch, int letters) {
    int octaves = floor_divide(pitch.letter + letters, 7);
    pitch.letter = (int8_t)(pitch.letter + letters - 7 * octaves);
    pitch.accidental = 0;
    pitch_add_octaves(&pitch, octaves);
    return pitch;
}

double pitch_hz(const Pitch *pitch, Intonation intonation) {
    if (pitch->kind == PITCH_DRUM) {
        return pitch->drum->drum_hz;
    }
    if (pitch->kind == PITCH_FREQUENCY) {
        return pitch->hz * portable_exp2(intonation.transpose_semitones / 12);
    }
    double semitones = semitones_above_c0(pitch) - A4_SEMITONES + intonation.transpose_semitones;
    return intonation.tuning_hz * portable_exp2((semitones + pitch->cents / 100) / 12);
}

static void add_octave(Text *name, int octave) {
    if (octave >= 0 && octave <= 9) {
        text_add_bytes(name, &"0123456789"[octave], 1);
    } else {
        text_printf(name, "%d", octave);
    }
}

static void add_note_name(Text *name, const Pitch *pitch, double transpose_semitones, Key key) {
    int shift = (int)round(transpose_semitones);
    if (shift % 12 == 0) {
        text_add_bytes(name, &LETTERS[pitch->letter], 1);
        text_add(name, ACCIDENTALS[pitch->accidental + 2]);
        add_octave(name, pitch->octave + shift / 12);
    } else {
        int semitones = semitones_above_c0(pitch) + shift, degree = (semitones % 12 + 12) % 12;
        text_add(name, TWELVE_NAMES[key.sharps < 0][degree]);
        add_octave(name, (semitones - degree) / 12);
    }
    double cents = pitch->cents + 100 * (transpose_semitones - shift);
    if (fabs(cents) >= 0.0005) {
        text_printf(name, "%s%sct", cents > 0 ? "+" : "", decimal_short(cents, 3).digits);
    }
}

void pitch_add_name(Text *name, const Pitch *pitch, Intonation intonation, Key key) {
    if (pitch->kind == PITCH_DRUM) {
        text_add(name, pitch->drum->name);
    } else if (pitch->kind == PITCH_FREQUENCY) {
        text_printf(name, "%shz", decimal_short(pitch_hz(pitch, intonation), 3).digits);
    } else {
        add_note_name(name, pitch, intonation.transpose_semitones, key);
    }
}
