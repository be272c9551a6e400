#include "audio/frame_source.h"

#include <math.h>

#include "render/pcm.h"

static float clamp_to_full_scale(float sample) {
    return isnan(sample) ? 0 : sample < -1 ? -1 : sample > 1 ? 1 : sample;
}

bool audio_source_read_pcm(AudioSource source, const AudioDescription *description, ByteOrder order,
                           uint8_t *bytes, size_t frames) {
    if (source.read_pcm) {
        return source.read_pcm(source.context, order, bytes, frames) == frames;
    }
    Master master = {.channels = description->channels, .depth = description->depth};
    for (size_t done = 0; done < frames; done += BLOCK_FRAMES) {
        float samples[PCM_MAX_SAMPLES] = {0};
        size_t count = frames - done < BLOCK_FRAMES ? frames - done : BLOCK_FRAMES;
        if (master.depth == DEPTH_FLOAT
                ? source.read(source.context, samples, count) != count
                : !audio_source_read_clamped(source, description, samples, count)) {
            return false;
        }
        pcm_pack(&master, kernels_choose(), order, 0, samples, count,
                 bytes + done * audio_frame_bytes(description));
    }
    return true;
}

bool audio_source_read_clamped(AudioSource source, const AudioDescription *description,
                               float *samples, size_t frames) {
    if (source.read(source.context, samples, frames) != frames) {
        return false;
    }
    for (size_t i = 0; i < frames * description->channels; i++) {
        samples[i] = clamp_to_full_scale(samples[i]);
    }
    return true;
}
