/* How General MIDI's programs, drums and velocities answer to the score language's. The numbers are
 * those in the built-ins' definitions. */
#ifndef MIDI_GENERAL_MIDI_H
#define MIDI_GENERAL_MIDI_H

#include "scorec.h"

enum {
    GM_DB_PER_DYNAMIC = 4,
    GM_VELOCITIES_PER_DB = 4,
    GM_FIRST_DRUM = 35,
    GM_LAST_DRUM = 81,
    GM_CLASS_COUNT = 7,
    GM_KIT_BANK = 128, /* in a font */
    GM2_BANK_DRUMS = 120,
    GM2_BANK_MELODY = 121
};

/* The built-in of a program, which counts from 0. */
const char *gm_instrument(uint8_t program);
/* The key itself if a built-in drum has it, or else that of the drum that sounds most like it. */
uint8_t gm_nearest_drum(uint8_t key);
/* The built-in drum of that key. */
const char *gm_drum(uint8_t key);
/* Drums of one class end one another, as hi-hats do. From 1, or 0 for a key in none. */
int gm_exclusive_class(uint8_t key);

/* Notation programs put ppp to fff at velocities 16 to 127, in even steps. */
double gm_db_of_velocity(double velocity);
double gm_velocity_of_db(double db);

#endif
