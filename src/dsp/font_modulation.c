#include "dsp/font_modulation.h"

#include <math.h>

#include "base/portable_math.h"
#include "score/audio_length.h"

static double held_envelope_at(const Dahdsr *envelope, double seconds) {
    double rising = seconds - envelope->delay_seconds;
    if (rising >= envelope->attack_seconds) {
        return dahdsr_held_value(envelope, seconds);
    }
    /* The attack is convex. */
    return rising > 0 ? fmax(1 + portable_db_from_level(rising / envelope->attack_seconds) / 48, 0)
                      : 0;
}

static void add_envelope(const ToneBlock *block, double depth, double *octaves, size_t count) {
    const Dahdsr *envelope = &block->sound->layer->playback.envelope;
    double period = 1.0 / block->rate_hz;
    Frame gate = block->tone->gate_frame - block->tone->start_frame, age = block->age;
    double peaked = envelope->delay_seconds + envelope->attack_seconds + envelope->hold_seconds;
    size_t i = 0;
    for (; i < count && age < gate && (double)age * period <= peaked;
         i++, age += FONT_KNOT_FRAMES) {
        octaves[i] += depth * held_envelope_at(envelope, (double)age * period);
    }
    for (double fall = 1 / envelope->decay_seconds; i < count && age < gate;
         i++, age += FONT_KNOT_FRAMES) {
        double value = 1 - ((double)age * period - peaked) * fall;
        octaves[i] += depth * (value > envelope->sustain ? value : envelope->sustain);
    }
    double from = i < count ? held_envelope_at(envelope, (double)gate * period) : 0;
    double slope = period / envelope->release_seconds;
    for (; i < count; i++, age += FONT_KNOT_FRAMES) {
        double value = from - (double)(age - gate) * slope;
        octaves[i] += value > 0 ? depth * value : 0;
    }
}

static void add_lfo(const ToneBlock *block, TriangleLfo lfo, double depth, double *octaves,
                    size_t count) {
    Frame age = block->age - frames_from_seconds(lfo.delay_seconds, block->rate_hz);
    Phase step = phase_from_cycles(lfo.hz / block->rate_hz);
    for (size_t i = 0; i < count; i++, age += FONT_KNOT_FRAMES) {
        int32_t from_peak = (int32_t)(phase_for_lane(step * (Phase)age) - LANE_QUARTER_CYCLE);
        octaves[i] += age > 0 ? depth * (1 - fabs((double)from_peak) * 0x1p-30) : 0;
    }
}

bool font_modulate(const ToneBlock *block, const Depths *depths, double *octaves, size_t count) {
    const Playback *playback = &block->sound->layer->playback;
    memset(octaves, 0, FONT_KNOTS * sizeof *octaves);
    if (depths->envelope_octaves != 0) {
        add_envelope(block, depths->envelope_octaves, octaves, count);
    }
    if (depths->lfo_octaves != 0) {
        add_lfo(block, playback->lfo, depths->lfo_octaves, octaves, count);
    }
    if (depths->vibrato_octaves != 0) {
        add_lfo(block, playback->vibrato, depths->vibrato_octaves, octaves, count);
    }
    return depths->envelope_octaves != 0 || depths->lfo_octaves != 0 ||
           depths->vibrato_octaves != 0;
}
