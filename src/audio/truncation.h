/* libsndfile reads what is left of a file that was cut short, and does not say so. */
#ifndef AUDIO_TRUNCATION_H
#define AUDIO_TRUNCATION_H

#include "base/loader.h"

/* Whether its header promises more bytes than it has, or an Ogg stream lacks its last page. */
bool audio_is_truncated(Arena *arena, const LoadedFile *file);

#endif
