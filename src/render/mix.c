#include "render/mix.h"

#include <string.h>

Mix *mixes_new(Arena *arena, size_t count, const Master *master, const Schedule *schedule) {
    bool is_stereo = master->channels == 2;
    const bool is_needed[BUS_COUNT] = {[BUS_LEFT] = true,
                                       [BUS_RIGHT] = is_stereo,
                                       [BUS_ECHO_LEFT] = schedule->has_echo,
                                       [BUS_ECHO_RIGHT] = schedule->has_echo && is_stereo,
                                       [BUS_REVERB] = schedule->has_reverb};
    Mix *mixes = ARENA_ALIGNED(arena, Mix, count);
    for (Bus bus = 0; bus < BUS_COUNT; bus++) {
        float *blocks = is_needed[bus] ? blocks_new(arena, count) : NULL;
        for (size_t i = 0; blocks && i < count; i++) {
            mixes[i].samples[bus] = blocks + i * BLOCK_STRIDE;
        }
    }
    return mixes;
}

float *mix_bus(Mix *mix, Bus bus) {
    if (!(mix->used_buses >> bus & 1)) {
        memset(mix->samples[bus], 0, BLOCK_FRAMES * sizeof(float));
    }
    return mix->samples[bus];
}
