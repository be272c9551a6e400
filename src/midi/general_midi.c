#include "midi/general_midi.h"

#include "base/vector.h"
#include "compile/instruments/builtins.h"
#include "midi/smf/constants.h"

enum {
    FIRST_GM2_DRUM = 27,
    KEY_RIM = 37
};

/* Stand-ins for the keys that GS and General MIDI 2 add at either end. */
static const uint8_t BELOW_FIRST_DRUM[] = {39, 39, 39, 39, 37, 37, 37, 56};
static const uint8_t ABOVE_LAST_DRUM[] = {42, 46, 51, 37, 43, 43};

/* Hi-hats, whistles, guiros, cuicas, triangles, surdos and scratches. */
static const uint8_t CLASSES[GM_CLASS_COUNT][3] = {{42, 44, 46}, {71, 72}, {73, 74}, {78, 79},
                                                   {80, 81},     {86, 87}, {29, 30}};

static const char *name_of(bool is_drum, uint32_t midi_number) {
    const scorec_instrument *builtin = builtins_at(0);
    for (size_t i = 1; builtin->is_drum != is_drum || builtin->midi_number != midi_number; i++) {
        builtin = builtins_at(i);
    }
    return builtin->name;
}

const char *gm_instrument(uint8_t program) {
    return name_of(false, program + 1U);
}

uint8_t gm_nearest_drum(uint8_t key) {
    if (key < FIRST_GM2_DRUM || key > GM_LAST_DRUM + ARRAY_COUNT(ABOVE_LAST_DRUM)) {
        return KEY_RIM;
    }
    return key < GM_FIRST_DRUM  ? BELOW_FIRST_DRUM[key - FIRST_GM2_DRUM]
           : key > GM_LAST_DRUM ? ABOVE_LAST_DRUM[key - GM_LAST_DRUM - 1]
                                : key;
}

const char *gm_drum(uint8_t key) {
    return name_of(true, gm_nearest_drum(key));
}

int gm_exclusive_class(uint8_t key) {
    for (int i = 0; key > 0 && i < GM_CLASS_COUNT; i++) {
        if (CLASSES[i][0] == key || CLASSES[i][1] == key || CLASSES[i][2] == key) {
            return i + 1;
        }
    }
    return 0;
}

double gm_db_of_velocity(double velocity) {
    return (velocity - SMF_MAX_VALUE) / GM_VELOCITIES_PER_DB;
}

double gm_velocity_of_db(double db) {
    return SMF_MAX_VALUE + db * GM_VELOCITIES_PER_DB;
}
