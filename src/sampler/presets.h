/* Which of a font's presets a sound plays. */
#ifndef SAMPLER_PRESETS_H
#define SAMPLER_PRESETS_H

#include "sampler/files.h"

/* If it is not the one that the sound names, `doubt` says so, and `near_name` may be set. */
const Preset *preset_choose(const Sound *sound, Text *doubt, const char **near_name);

#endif
