/* Numbers the distinct sources among the tones that will be played, for the caches to plan by. */
#ifndef RENDER_SOURCE_NUMBERS_H
#define RENDER_SOURCE_NUMBERS_H

#include "render/schedule.h"
#include "render/sound_parts.h"

/* What it costs to touch new memory and fill it, and to read it in place of the core's own cache.
 * In the units of sound_cost. The first is that of a virtual machine, where it is highest. */
#define CACHE_FILLING_COST 10
#define CACHE_READING_COST 0.2

typedef uint16_t SourceNumber;

typedef struct SourceNumbers {
    SourceNumber *by_tone; /* from 1, or 0 for a tone that shares nothing */
    size_t count;          /* 1 more than the highest */
} SourceNumbers;

SourceNumbers source_numbers_find(Arena *arena, const Score *score, const Schedule *schedule,
                                  const SoundParts *parts);

#endif
