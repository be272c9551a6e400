#include "render/mixer.h"

Mixer *mixer_new(Arena *arena, const Kernels *kernels) {
    Mixer *mixer = ARENA_ALIGNED(arena, Mixer, 1);
    *mixer = (Mixer){.kernels = kernels, .slots = blocks_new(arena, MIX_BATCH)};
    return mixer;
}

/* Kernels take whole vectors, so each input is filled out to those with silence. */
static void pad_with_silence(Mixer *mixer) {
    for (size_t i = 0; i < mixer->count; i++) {
        MixInput *input = &mixer->waiting[i];
        size_t before = input->first % MAX_LANES, after = -input->end % MAX_LANES;
        float *slot = mixer->slots + i * BLOCK_STRIDE;
        if (input->samples == slot && before + after > 0) {
            memset(slot + input->first - MAX_LANES, 0, MAX_LANES * sizeof(float));
            memset(slot + input->end, 0, MAX_LANES * sizeof(float));
        }
        input->first -= before;
        input->end += after;
    }
}

/* Gathers the inputs that are heard at `first`, and returns where that next changes. Adding silence
 * changes no sample, so one that has no gain here is left out. */
static size_t gather_batch(const Mixer *mixer, Bus left, Bus right, size_t first, MixBatch *batch) {
    size_t end = BLOCK_FRAMES, count = 0;
    for (size_t i = 0; i < mixer->count; i++) {
        const MixInput *input = &mixer->waiting[i];
        const float *gains = mixer->gains[i];
        if ((gains[left] != 0 || gains[right] != 0) && input->end > first) {
            size_t change = input->first > first ? input->first : input->end;
            end = change < end ? change : end;
            batch->samples[count] = input->samples;
            batch->gains[count][0] = gains[left];
            batch->gains[count][1] = gains[right];
            count += input->first <= first;
        }
    }
    batch->count = count;
    return end;
}

/* With one bus, `right` is the same as `left`. */
static void add_to_buses(const Mixer *mixer, Bus left, Bus right) {
    Mix *mix = mixer->mix;
    bool replaces = !(mix->used_buses >> left & 1);
    MixBatch batch;
    for (size_t first = 0, end; first < BLOCK_FRAMES; first = end) {
        end = gather_batch(mixer, left, right, first, &batch);
        if (batch.count || (replaces && end - first < BLOCK_FRAMES)) {
            mixer->kernels->gain->mix_batch(mix->samples[left],
                                            right != left ? mix->samples[right] : NULL, &batch,
                                            first, end, replaces);
            mix->used_buses |= 1U << left | 1U << right;
        }
    }
}

void mixer_flush(Mixer *mixer) {
    if (!mixer->count) {
        return;
    }
    pad_with_silence(mixer);
    float *const *buses = mixer->mix->samples;
    add_to_buses(mixer, BUS_LEFT, buses[BUS_RIGHT] ? BUS_RIGHT : BUS_LEFT);
    if (buses[BUS_ECHO_LEFT]) {
        add_to_buses(mixer, BUS_ECHO_LEFT, buses[BUS_RIGHT] ? BUS_ECHO_RIGHT : BUS_ECHO_LEFT);
    }
    if (buses[BUS_REVERB]) {
        add_to_buses(mixer, BUS_REVERB, BUS_REVERB);
    }
    mixer->count = 0;
}
