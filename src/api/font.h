#ifndef API_FONT_H
#define API_FONT_H

#include "api/call.h"

/* Gives each sound that plays a preset by its name the bank and number too, which MIDI needs. The
 * caller has set the arena's recovery point. */
scorec_status font_number_presets(Arena *arena, Loader loader, Score *score, scorec_log *log);

#endif
