#include "render/mixer.h"

#include <string.h>

Mixer *mixer_new(Arena *arena, const Kernels *kernels) {
    Mixer *mixer = ARENA_ALIGNED(arena, Mixer, 1);
    *mixer = (Mixer){.kernels = kernels, .slots = blocks_new(arena, MIX_BATCH)};
    return mixer;
}

void mixer_add(Mixer *mixer, MixInput input) {
    memcpy(mixer->gains[mixer->count], input.gains, sizeof *mixer->gains);
    mixer->waiting[mixer->count] = input;
    if (++mixer->count == MIX_BATCH) {
        mixer_flush(mixer);
    }
}

/* `bus_count` is 2 for a left bus and its right. Adding silence changes no bit, so an input that
 * has no gain here can be left out. */
static void add_to_buses(const Mixer *mixer, Bus bus, size_t bus_count, size_t first, size_t end) {
    MixBatch batch;
    batch.count = 0;
    for (size_t i = 0; i < mixer->count; i++) {
        float left = mixer->gains[i][bus], right = mixer->gains[i][bus + bus_count - 1];
        batch.samples[batch.count] = mixer->waiting[i].samples;
        batch.gains[batch.count][0] = left;
        batch.gains[batch.count][1] = right;
        batch.count += left != 0 || right != 0;
    }
    if (batch.count) {
        Mix *mix = mixer->mix;
        bool replaces = !(mix->used_buses >> bus & 1) && end - first == BLOCK_FRAMES;
        mix->used_buses |= replaces ? (2 * (unsigned)bus_count - 1) << bus : 0;
        float *left = mix_use(mix, bus, mixer->kernels);
        float *right = bus_count == 2 ? mix_use(mix, bus + 1, mixer->kernels) : NULL;
        mixer->kernels->gain->mix_batch(left, right, &batch, first, end, replaces);
    }
}

void mixer_flush(Mixer *mixer) {
    size_t first = BLOCK_FRAMES, end = 0;
    for (const MixInput *input = mixer->waiting; input < mixer->waiting + mixer->count; input++) {
        first = input->first < first ? input->first : first;
        end = input->end > end ? input->end : end;
    }
    first -= first % MAX_LANES;
    end += -end % MAX_LANES;
    for (size_t i = 0; i < mixer->count; i++) {
        MixInput input = mixer->waiting[i];
        float *slot = mixer->slots + i * BLOCK_STRIDE;
        if (input.samples == slot && input.end - input.first < end - first) {
            memset(slot + first, 0, (input.first - first) * sizeof(float));
            memset(slot + input.end, 0, (end - input.end) * sizeof(float));
        }
    }
    size_t channels = mixer->mix->samples[BUS_RIGHT] ? 2 : 1;
    add_to_buses(mixer, BUS_LEFT, channels, first, end);
    if (mixer->mix->samples[BUS_ECHO_LEFT]) {
        add_to_buses(mixer, BUS_ECHO_LEFT, channels, first, end);
    }
    if (mixer->mix->samples[BUS_REVERB]) {
        add_to_buses(mixer, BUS_REVERB, 1, first, end);
    }
    mixer->count = 0;
}
