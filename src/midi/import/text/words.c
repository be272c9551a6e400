#include "midi/import/text/words.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/fraction.h"
#include "base/portable_math.h"

enum {
    LOWEST_NAMED_KEY = 12, /* c0 */
    /* A bend can pass what the language, or the default sample rate, holds. */
    LOWEST_CENTS = -4800,
    HIGHEST_CENTS = 13600
};

static char letter_of(int fifths) {
    return "fcgdaeb"[(fifths + 1 + 70) % 7];
}

static int accidental_of(int fifths) {
    return (fifths + 1 + 70) / 7 - 10;
}

static const char *accidental_sign(int accidental) {
    static const char *const SIGNS[] = {"bb", "b", "n", "#", "##"};
    return SIGNS[accidental + 2];
}

void notation_pitch(Text *text, ImportSpelling *spelling, const PlayedNote *note, int cents) {
    int total = (int)fmin(fmax(note->key * 100 + note->cents + cents, LOWEST_CENTS), HIGHEST_CENTS);
    int key = note->key, fifths = (int)note->fifths;
    if (abs(total - key * 100) > 50) {
        key = (int)round(total / 100.0);
        fifths = key_spell(&spelling->key, key);
    }
    int accidental = accidental_of(fifths);
    if (key - accidental < LOWEST_NAMED_KEY || key - accidental >= LOWEST_NAMED_KEY + 11 * 12) {
        text_printf(text, "%shz",
                    decimal_short(440 * portable_exp2((total - 6900) / 1200.0), 4).digits);
        return;
    }
    bool is_in_key = fifths >= spelling->key.sharps - 1 && fifths <= spelling->key.sharps + 5;
    text_add_bytes(text, &(char){letter_of(fifths)}, 1);
    text_add(text, is_in_key ? "" : accidental_sign(accidental));
    int octave = (key - accidental) / 12 - 1;
    if (octave != spelling->octave) {
        text_printf(text, "%d", spelling->octave = octave);
    }
    if (total != key * 100) {
        text_printf(text, "%+dct", total - key * 100);
    }
}

void notation_drum(Text *text, uint8_t kit, uint8_t key) {
    if (gm_nearest_drum(key) == key) {
        text_add(text, gm_drum(key));
    } else {
        text_printf(text, "drum%d", key);
    }
    if (kit) {
        text_printf(text, "_kit%d", kit + 1);
    }
}

void notation_drum_definition(Text *text, uint8_t kit, uint8_t key) {
    bool has_name = gm_nearest_drum(key) == key;
    if (has_name && !kit) {
        return;
    }
    text_add(text, "instrument ");
    notation_drum(text, kit, key);
    /* A frequency would retune a built-in's key, so a key with no name starts from none. */
    if (key >= LOWEST_NAMED_KEY) {
        text_printf(text, " { use %s", gm_drum(key));
    } else {
        text_printf(text, " { bank %d", GM_KIT_BANK);
    }
    if (!has_name) {
        ImportSpelling spelling = {.octave = -1};
        PlayedNote note = {.key = key, .fifths = (int8_t)key_spell(&spelling.key, key)};
        text_add(text, "  pitch ");
        notation_pitch(text, &spelling, &note, 0);
    }
    text_printf(text, "  program %d }\n", kit + 1);
}

static bool is_power_of_two(int64_t value) {
    return __builtin_popcountll((uint64_t)value) == 1;
}

void notation_length(Text *text, SubTick length, SubTick whole, bool is_upbeat) {
    Fraction value = fraction_make(length, whole);
    int64_t count = value.numerator, unit = value.denominator;
    int64_t longer = (int64_t)1 << (63 - __builtin_clzll((uint64_t)count));
    bool is_binary = is_power_of_two(unit) && unit <= 128 && longer <= unit;
    if (count == 1) {
        text_printf(text, ":%" PRId64, unit);
    } else if (is_binary && (count == 3 || count == 7)) {
        text_printf(text, ":%" PRId64 "%s", unit / longer, count == 3 ? "." : "..");
    } else if (is_binary && count == longer + 1 && count < unit) {
        text_printf(text, ":%" PRId64 "+%" PRId64, is_upbeat ? unit : unit / longer,
                    is_upbeat ? unit / longer : unit);
    } else {
        text_add(text, ":");
        notation_span(text, length, whole);
    }
}

void notation_span(Text *text, SubTick length, SubTick whole) {
    Fraction value = fraction_make(length, whole);
    text_printf(text, "%" PRId64 "/%" PRId64, value.numerator, value.denominator);
}

void notation_key(Text *text, const ImportKey *key) {
    int tonic = key->sharps + (key->is_minor ? 3 : 0), accidental = accidental_of(tonic);
    text_printf(text, "key %c%s %s", letter_of(tonic),
                accidental ? accidental_sign(accidental) : "", key->is_minor ? "minor" : "major");
}

/* The roundest tempo that a program would have stored as this many microseconds. */
void notation_tempo(Text *text, const ImportTempo *tempo) {
    double exact = SMF_MICROSECONDS_A_MINUTE / tempo->microseconds, scale = 1;
    int places = 0;
    while (fabs(SMF_MICROSECONDS_A_MINUTE * scale / round(exact * scale) - tempo->microseconds) >=
           1) {
        scale *= 10;
        places++;
    }
    text_printf(text, "tempo %s", decimal_short(exact, places).digits);
}

void notation_volume(Text *text, int quarter_db) {
    static const char *const DYNAMICS[] = {"fff", "ff", "f", "mf", "mp", "p", "pp", "ppp"};
    int per_dynamic = 4 * GM_DB_PER_DYNAMIC, step = -quarter_db / per_dynamic;
    if (quarter_db <= NOTATION_SILENT) {
        text_add(text, "volume 0%");
    } else if (quarter_db % per_dynamic == 0 && step >= 0 && step < (int)ARRAY_COUNT(DYNAMICS)) {
        text_printf(text, "volume %s", DYNAMICS[step]);
    } else {
        text_printf(text, "volume %sdb", decimal_short(quarter_db / 4.0, 2).digits);
    }
}

/* At the rate that a font has by default. */
void notation_vibrato(Text *text, ImportVibrato vibrato) {
    text_printf(text, "vibrato %dct 8.2hz", vibrato.cents);
    if (vibrato.delay_ms) {
        text_printf(text, " after %dms", vibrato.delay_ms);
    }
}

void notation_pan(Text *text, int hundredths) {
    text_printf(text, "pan %s", decimal_short(hundredths / 100.0, 2).digits);
}
