#include "midi/general_midi.h"

#include <string.h>

#include "base/vector.h"
#include "midi/smf/constants.h"

/* Each row holds up to the next row's program. Programs count from 0. */
static const struct {
    uint8_t first_program;
    const char *name, *instrument;
} PROGRAMS[] = {{0, "piano", "piano"},         {4, "epiano", "epiano"},
                {6, "harpsichord", "pluck"},   {7, "clavinet", "pluck"},
                {8, "celesta", "bell"},        {9, "glockenspiel", "bell"},
                {10, "music_box", "bell"},     {11, "vibraphone", "epiano"},
                {12, "marimba", "marimba"},    {13, "xylophone", "marimba"},
                {14, "bells", "bell"},         {15, "dulcimer", "pluck"},
                {16, "organ", "organ"},        {21, "accordion", "organ"},
                {22, "harmonica", "organ"},    {23, "bandoneon", "organ"},
                {24, "guitar", "guitar"},      {29, "guitar", "lead"},
                {31, "guitar", "guitar"},      {32, "bass", "bass"},
                {38, "bass", "synthbass"},     {40, "violin", "strings"},
                {41, "viola", "strings"},      {42, "cello", "strings"},
                {43, "contrabass", "strings"}, {44, "strings", "strings"},
                {45, "pizzicato", "pluck"},    {46, "harp", "pluck"},
                {47, "timpani", "marimba"},    {48, "strings", "strings"},
                {52, "choir", "pad"},          {55, "orchestra", "brass"},
                {56, "trumpet", "brass"},      {57, "trombone", "brass"},
                {58, "tuba", "brass"},         {59, "trumpet", "brass"},
                {60, "horn", "brass"},         {61, "brass", "brass"},
                {64, "saxophone", "brass"},    {68, "oboe", "flute"},
                {69, "cor_anglais", "flute"},  {70, "bassoon", "flute"},
                {71, "clarinet", "flute"},     {72, "piccolo", "flute"},
                {73, "flute", "flute"},        {74, "recorder", "flute"},
                {75, "pipes", "flute"},        {78, "whistle", "flute"},
                {79, "ocarina", "flute"},      {80, "square", "chip"},
                {81, "lead", "lead"},          {88, "pad", "pad"},
                {98, "crystal", "bell"},       {99, "pad", "pad"},
                {104, "sitar", "pluck"},       {105, "banjo", "pluck"},
                {106, "shamisen", "pluck"},    {107, "koto", "pluck"},
                {108, "kalimba", "marimba"},   {109, "bagpipe", "organ"},
                {110, "fiddle", "strings"},    {111, "shehnai", "brass"},
                {112, "bells", "bell"},        {114, "steel_drum", "bell"},
                {115, "blocks", "marimba"},    {116, "toms", "marimba"},
                {119, "effects", "pad"}};

static const struct {
    const char *instrument;
    uint8_t program;
} INSTRUMENTS[] = {{"piano", 0},    {"epiano", 4}, {"organ", 16},  {"bell", 14},
                   {"marimba", 12}, {"pluck", 46}, {"guitar", 24}, {"bass", 33},
                   {"lead", 81},    {"pad", 89},   {"brass", 61},  {"synthbass", 38},
                   {"strings", 48}, {"flute", 73}, {"chip", 80}};

/* `stands_for` lists the other keys of General MIDI 2 that each drum is nearest to. */
static const struct {
    GmDrum drum;
    uint8_t stands_for[12];
} DRUMS[] = {{{"rim", 37, false}, {31, 32, 33, 75, 76, 77, 85}},
             {{"kick", 36, false}, {35}},
             {{"snare", 38, false}, {40}},
             {{"clap", 39, false}, {27, 28, 29, 30, 58}},
             {{"lowtom", 43, false}, {41, 45, 64, 86, 87}},
             {{"tom", 47, false}, {61, 63, 66, 79}},
             {{"hightom", 50, false}, {48, 60, 62, 65, 78}},
             {{"hat", 42, true}, {44, 54, 69, 70, 73, 80, 82}},
             {{"openhat", 46, true}, {74, 83}},
             {{"crash", 49, true}, {52, 55, 57}},
             {{"ride", 51, true}, {53, 59, 81, 84}},
             {{"cowbell", 56, true}, {34, 67, 68, 71, 72}}};

static size_t program_row(uint8_t program) {
    size_t row = ARRAY_COUNT(PROGRAMS) - 1;
    while (PROGRAMS[row].first_program > program) {
        row--;
    }
    return row;
}

const char *gm_program_name(uint8_t program) {
    return PROGRAMS[program_row(program)].name;
}

const char *gm_instrument(uint8_t program) {
    return PROGRAMS[program_row(program)].instrument;
}

int gm_program(const char *instrument) {
    for (size_t i = 0; i < ARRAY_COUNT(INSTRUMENTS); i++) {
        if (strcmp(INSTRUMENTS[i].instrument, instrument) == 0) {
            return INSTRUMENTS[i].program;
        }
    }
    return -1;
}

const GmDrum *gm_drum_of_key(uint8_t key) {
    for (size_t i = 0; i < ARRAY_COUNT(DRUMS); i++) {
        if (DRUMS[i].drum.key == key ||
            memchr(DRUMS[i].stands_for, key, sizeof DRUMS[i].stands_for)) {
            return &DRUMS[i].drum;
        }
    }
    return &DRUMS[0].drum;
}

const GmDrum *gm_drum_named(const char *name) {
    for (size_t i = 0; i < ARRAY_COUNT(DRUMS); i++) {
        if (strcmp(DRUMS[i].drum.name, name) == 0) {
            return &DRUMS[i].drum;
        }
    }
    return NULL;
}

double gm_db_of_velocity(double velocity) {
    return (velocity - SMF_MAX_VALUE) / GM_VELOCITIES_PER_DB;
}

double gm_velocity_of_db(double db) {
    return SMF_MAX_VALUE + db * GM_VELOCITIES_PER_DB;
}
