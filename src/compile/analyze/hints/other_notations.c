#include "compile/analyze/hints/other_notations.h"

#include <stdbool.h>
#include <string.h>

#include "base/vector.h"

#define DIGITS "0123456789"

static const char NO_NOTE[] = "is not a note";

typedef struct Synonym {
    const char *words; /* each between spaces */
    const char *ours;
} Synonym;

static const Synonym SYNONYMS[] = {
    {" rest pause silence wait sleep ", "'r' for a rest"},
    {" bpm speed ", "'tempo 120', with no unit"},
    {" whole half quarter eighth sixteenth dotted ",
     "a length after its note: 'c:2' is a half, and 'c:4.' a dotted quarter"},
    {" to ", "'volume 1 volume 0 over 2 bars' for a ramp, or 'c->g' for a glide"},
    {" meter metre signature timesig ", "'time 3/4'"},
    {" partial anacrusis upbeat ", "'pickup 1/4'"},
    {" vol amp amplitude velocity level dynamic dynamics ", "'volume 0.5' or 'volume mf'"},
    {" cresc crescendo decresc dim diminuendo fade fadein fadeout ", "'volume ff over 2 bars'"},
    {" rit ritardando rall rallentando accel accelerando ", "'tempo 72 over 2 bars'"},
    {" staccato quant quantize ", "'gate 50%'"},
    {" legato slur ", "'(c d e)' for a slur"},
    {" triplet times ", "'tuplet 3/2 { c d e }'"},
    {" chord ", "'[c e g]' for a chord"},
    {" track part channel staff ", "'voice lead { ... }'"},
    {" section def define let var function macro phrase ", "'pattern riff { ... }'"},
    {" play note notes ", "the notes, or a pattern's name, alone"},
    {" import require load ", "'include \"drums.sc\"'"},
    {" osc oscillator waveform shape ", "'wave saw'"},
    {" synth patch program preset sound ", "'use piano', or 'instrument reed { ... }'"},
    {" adsr envelope ", "'attack 15ms decay 200ms sustain 0.6 release 120ms'"},
    {" cutoff resonance lpf ", "'filter lowpass(800hz, q 2)'"},
    {" delay ", "'echo 30%'"},
    {" glide slide gliss glissando bend ", "'c4->g4' for a glide, or 'portamento 50ms'"},
    {" author artist ", "'composer \"...\"'"},
    {" volta alternative ", "'ending 1 { ... }' inside 'repeat 2 { ... }'"},
    {" samplerate sample_rate sr ", "'master { rate 48000 }'"},
    {" stereo mono ", "'master { channels 2 }', or 1"},
    {" hihat hh ", "'hat'"},
    {" cymbal ", "'crash' or 'ride'"},
    {" bd bassdrum ", "'kick'"},
    {" sn sd ", "'snare'"},
};

/* Each may have an octave after it. */
static const Synonym NOTE_NAMES[] = {
    {" h si ti ", "b"}, {" his ", "b#"},   {" hes ", "bb"},  {" es ", "eb"},
    {" as ", "ab"},     {" do ut ", "c"},  {" re ré ", "d"}, {" mi ", "e"},
    {" fa ", "f"},      {" sol so ", "g"}, {" la ", "a"},
};

static const Synonym ACCIDENTALS[] = {
    {" is s sharp ", "#"}, {" es flat ", "b"}, {" isis ss x ", "##"}, {" eses ", "bb"}};

static const char CHORD_SYMBOLS[] = " m min maj dim aug sus add ";

/* MML's commands, each a letter and a number. */
static const Synonym COMMANDS[] = {
    {" o ", "write 'octave 5', or the octave after a note: 'c5'"},
    {" l ", "write the length on a note, 'c:8', and the next notes keep it"},
    {" t ", "write 'tempo 120'"},
    {" v ", "write 'volume mf' or 'volume 0.5' for a level, or 'voice 1 { ... }' for a voice"},
    {" q ", "write 'gate 50%'"},
    {" x ", "to play something twice, write 'verse*2'"},
};

static bool has_word(const char *words, const char *word, size_t length) {
    for (const char *at = words; at[1]; at = strchr(at + 1, ' ')) {
        if (strncmp(at + 1, word, length) == 0 && at[1 + length] == ' ') {
            return true;
        }
    }
    return false;
}

static const char *look_up(const Synonym *table, size_t count, const char *word, size_t length) {
    for (size_t i = 0; i < count; i++) {
        if (has_word(table[i].words, word, length)) {
            return table[i].ours;
        }
    }
    return NULL;
}

#define LOOK_UP(table, word, length) look_up(table, ARRAY_COUNT(table), word, length)

const char *other_notation_equivalent(const char *word) {
    return LOOK_UP(SYNONYMS, word, strlen(word));
}

/* The length of the letter and accidental at the start, or 0. */
static size_t pitch_length(const char *word) {
    return *word >= 'a' && *word <= 'g' ? 1 + strspn(word + 1, word[1] == '#' ? "#" : "b") : 0;
}

/* `cde` and `c4d4`. A `b` is taken as a flat only if an octave follows it. */
static bool add_run_of_notes(const char *word, Text *help) {
    if (word[strspn(word, "abcdefgr#" DIGITS)] || !strchr("abcdefgr", *word)) {
        return false;
    }
    text_add(help, "put spaces between them: '");
    for (const char *at = word; *at; at++) {
        bool is_flat = at > word && *at == 'b' && at[-1] >= 'a' && at[1] && strchr(DIGITS, at[1]);
        text_printf(help, "%s%c", at > word && *at >= 'a' && !is_flat ? " " : "", *at);
    }
    text_add(help, "'");
    return true;
}

/* A word with no digits but those at its end, which `number` has. */
static const char *explain_stem(const char *word, size_t length, const char *number, Text *help) {
    size_t pitch = pitch_length(word);
    const char *ours = LOOK_UP(NOTE_NAMES, word, length);
    const char *accidental = pitch ? LOOK_UP(ACCIDENTALS, word + 1, length - 1) : NULL;
    const char *command = *number ? LOOK_UP(COMMANDS, word, length) : NULL;
    if (ours) {
        text_printf(help, "write '%s%s'%s", ours, number,
                    *word == 'h' ? "; the German b is 'bb'" : "");
    } else if (accidental) {
        text_printf(help, "write '%c%s%s'", *word, accidental, number);
    } else if (command) {
        text_add(help, command);
    } else if (has_word(" r z ", word, length)) {
        text_printf(help, "a rest is 'r', and its length follows a colon: 'r:%s'",
                    *number && *word == 'r' ? number : "4");
    } else if (pitch == length && *number && pitch <= 3) {
        text_printf(help, "octaves go from 0 to 10; for a length, write '%.*s:%s'", (int)length,
                    word, number);
    } else if (pitch && has_word(CHORD_SYMBOLS, word + pitch, length - pitch)) {
        text_add(help, "write a chord's notes out: '[a3 c4 e]'");
    } else {
        return NULL;
    }
    return NO_NOTE;
}

const char *other_notation_explain_note(const char *word, Text *help) {
    size_t stem = strcspn(word, DIGITS), digits = strspn(word + stem, DIGITS);
    const char *rest = word + stem + digits;
    if (!*rest && explain_stem(word, stem, word + stem, help)) {
        return NO_NOTE;
    }
    if (stem == 1 && pitch_length(word) && has_word(" # b ", rest, strlen(rest))) {
        text_printf(help, "the accidental comes before the octave: '%c%s%.*s'", *word, rest,
                    (int)digits, word + stem);
        return NO_NOTE;
    }
    if (pitch_length(word) && word[strspn(word + 1, "#" DIGITS) + 1] == '\0') {
        text_add(help, "a note is a letter, up to two sharps or flats, then an octave: 'c##4'");
        return NO_NOTE;
    }
    return add_run_of_notes(word, help) ? "is several notes run together" : NULL;
}
