/* How General MIDI's programs, drums and velocities answer to the score language's. */
#ifndef MIDI_GENERAL_MIDI_H
#define MIDI_GENERAL_MIDI_H

#include <stdbool.h>
#include <stdint.h>

enum {
    GM_DB_PER_DYNAMIC = 4,
    GM_VELOCITIES_PER_DB = 4
};

typedef struct GmDrum {
    const char *name;
    uint8_t key;
    bool is_cymbal;
} GmDrum;

/* What the program is called, as a voice's name. */
const char *gm_program_name(uint8_t program);
/* The nearest built-in instrument. */
const char *gm_instrument(uint8_t program);
/* -1 if it is not the name of a built-in instrument. */
int gm_program(const char *instrument);

/* The nearest built-in drum. */
const GmDrum *gm_drum_of_key(uint8_t key);
/* NULL if there is none. */
const GmDrum *gm_drum_named(const char *name);

/* Notation programs put ppp to fff at velocities 16 to 127, in even steps. */
double gm_db_of_velocity(double velocity);
double gm_velocity_of_db(double db);

#endif
