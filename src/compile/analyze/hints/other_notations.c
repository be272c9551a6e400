#include "compile/analyze/hints/other_notations.h"

#include <stdbool.h>
#include <string.h>

#include "base/vector.h"

#define DIGITS "0123456789"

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
    {" vol amp amplitude level dynamic dynamics ", "'volume 0.5' or 'volume mf'"},
    {" cresc crescendo ", "'volume ff over 2 bars'"},
    {" decresc decrescendo dim diminuendo ", "'volume pp over 2 bars'"},
    {" fadeout ", "'fade 0 over 2 bars'"},
    {" fadein ", "'fade 0 fade 1 over 2 bars'"},
    {" rit ritard ritardando rall rallentando ",
     "'tempo 72 over 2 bars', with a tempo below the present one"},
    {" accel accelerando ", "'tempo 160 over 2 bars', with a tempo above the present one"},
    {" acciaccatura appoggiatura gracenote ", "'grace d c:4'"},
    {" flam ", "'grace snare? snare'"},
    {" staccato stacc ", "'c-.' for one note, or 'gate 50%' for a passage"},
    {" quant quantize ", "'gate 50%'"},
    {" accent marcato ", "'c!'"},
    {" ghost ", "'snare?'"},
    {" tr shake ", "'trill c:2'"},
    {" pralltriller ", "'prall c'"},
    {" gruppetto ", "'turn c'"},
    {" hold ", "'fermata c:2'"},
    {" atempo ", "'tempo resume'"},
    {" ped ", "'pedal on' and 'pedal off', or 'pedal 1 bar'"},
    {" arp arpeggiate ", "'arpeggio 1/48' for the chip effect, 'figure { 1:8 2 3 2 }' for a broken "
                         "chord, or 'strum 40ms' for a rolled one"},
    {" dc ds dacapo segno coda fine ",
     "the passage as a pattern, and play it again: 'pattern verse { ... } verse r verse'"},
    {" nc ", "'\"N.C.\"' or 'r'"},
    {" drums beat steps ", "'grid 1/8 { kick \"x... x...\" }'"},
    {" all ", "'figure { all:8 }' before the chords, since 'all' stands only in a figure"},
    {" legato slur ", "'(c d e)' for a slur"},
    {" triplet times ", "'tuplet 3/2 { c d e }'"},
    {" chord ", "'[c e g]' or '\"Am7\"' for a chord"},
    {" track part channel staff ", "'voice lead { ... }'"},
    {" section def define let var function macro phrase ", "'pattern riff { ... }'"},
    {" play note notes ", "the notes, or a pattern's name, alone"},
    {" import require load ", "'include \"drums.sc\"'"},
    {" osc oscillator waveform shape ", "'wave saw'"},
    {" synth patch preset sound ", "'use piano', or 'instrument reed { ... }'"},
    {" font sf2 sf3 sfz ", "'soundfont \"piano.sf2\"'"},
    {" distortion overdrive fuzz saturation ", "'drive 18db'"},
    {" adsr envelope ", "'attack 15ms decay 200ms sustain 0.6 release 120ms'"},
    {" resonance lpf ", "'filter lowpass(800hz, q 2)'"},
    {" delay ", "'echo 30%' for repeats, or 'vibrato 20ct 5hz after 300ms'"},
    {" glide slide gliss glissando bend ", "'c4->g4' for a glide, or 'portamento 50ms'"},
    {" author artist ", "'composer \"...\"'"},
    {" volta alternative ", "'ending 1 { ... }' inside 'repeat 2 { ... }'"},
    {" samplerate sample_rate sr ", "'master { rate 48000 }'"},
    {" stereo mono ", "'master { channels 2 }', or 1"},
    {" hihat hh ", "'hat'"},
    {" cymbal ", "'crash' or 'ride'"},
    {" bd bassdrum ", "'kick'"},
    {" sn sd ", "'snare'"},
    {" bongo bongos ", "'high_bongo' or 'low_bongo'"},
    {" conga congas ", "'high_conga', 'low_conga' or 'muted_conga'"},
    {" timbale timbales ", "'high_timbale' or 'low_timbale'"},
    {" guiro ", "'short_guiro' or 'long_guiro'"},
    {" shaker ", "'maracas' or 'cabasa'"},
};

static const Synonym UNITS[] = {
    {" bpm ", "a tempo needs no unit: 'tempo 120'"},
    {" m min mins minute minutes ", "give the time in seconds, as in '90s'"},
    {" b beat beats ", "give a span as a note value: three quarter notes are '3/4'"},
    {" measure measures ", "write '2 bars'"},
    {" oct octave octaves ", "give the interval in semitones: an octave is '12st'"},
    {" lufs lu lkfs ", "write 'master { loudness -16lufs }'"},
};

/* Each may have an octave after it. */
static const Synonym NOTE_NAMES[] = {
    {" h si ti ", "b"}, {" his ", "b#"},   {" hes ", "bb"},  {" es ", "eb"},
    {" as ", "ab"},     {" do ut ", "c"},  {" re ré ", "d"}, {" mi ", "e"},
    {" fa ", "f"},      {" sol so ", "g"}, {" la ", "a"},
};

static const Synonym ACCIDENTALS[] = {
    {" is s sharp ", "#"}, {" es flat ", "b"}, {" isis ss x ", "##"}, {" eses ", "bb"}};

/* MML's commands, each a letter and a number, which takes the place of N. */
static const Synonym COMMANDS[] = {
    {" o ", "write 'octave N', or the octave after a note: 'cN'"},
    {" l ", "write the length on a note, 'c:N', and the next notes keep it"},
    {" t ", "write 'tempo N'"},
    {" v ", "write 'volume mf' or 'volume 0.5' for a level, or 'voice N { ... }' for a voice"},
    {" q ", "write 'gate 50%'"},
    {" x ", "to play something several times, write its count after it: 'c*N'"},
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

const char *other_notation_unit_advice(const char *unit) {
    char lower[16] = {0};
    for (size_t i = 0; unit[i] && i + 1 < sizeof lower; i++) {
        lower[i] = (char)(unit[i] | 0x20);
    }
    return LOOK_UP(UNITS, lower, strlen(lower));
}

/* The length of the letter and accidental at the start, or 0. */
static size_t pitch_length(const char *word) {
    return *word >= 'a' && *word <= 'g' ? 1 + strspn(word + 1, word[1] == '#' ? "#" : "b") : 0;
}

/* `cde` and `c4d4`. A `b` is taken as a flat only if an octave follows it. */
bool other_notation_split_notes(const char *word, Text *help) {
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
static bool explain_stem(const char *word, size_t length, const char *number, Text *help) {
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
        for (; *command; command++) {
            text_add_bytes(help, *command == 'N' ? number : command,
                           *command == 'N' ? strlen(number) : 1);
        }
    } else if (has_word(" r z ", word, length)) {
        text_printf(help, "a rest is 'r', and its length follows a colon: 'r:%s'",
                    *number && *word == 'r' ? number : "4");
    } else if (pitch == length && *number && pitch <= 3) {
        text_printf(help, "octaves go from 0 to 10; for a length, write '%.*s:%s'", (int)length,
                    word, number);
    } else {
        return false;
    }
    return true;
}

bool other_notation_explain_note(const char *word, Text *help) {
    size_t stem = strcspn(word, DIGITS), digits = strspn(word + stem, DIGITS);
    const char *rest = word + stem + digits;
    if (!*rest && explain_stem(word, stem, word + stem, help)) {
        return true;
    }
    if (stem == 1 && pitch_length(word) && has_word(" # b ", rest, strlen(rest))) {
        text_printf(help, "the accidental comes before the octave: '%c%s%.*s'", *word, rest,
                    (int)digits, word + stem);
        return true;
    }
    if (pitch_length(word) && word[strspn(word + 1, "#" DIGITS) + 1] == '\0') {
        text_add(help, "a note is a letter, up to two sharps or flats, then an octave: 'c##4'");
        return true;
    }
    return false;
}
