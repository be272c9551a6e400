#include "dsp/font_envelope.h"

#include <math.h>

#include "base/portable_math.h"
#include "score/audio_length.h"

static const double LOG2_PER_DB = LOG2_OF_1000 / 60;

FontStages font_stages(const Layer *layer, Frame gate, uint32_t rate_hz) {
    FontStages stages = {.gate = gate, .gain = 1, .flat = {0, INT64_MAX}};
    if (!layer || !layer->has_envelope) {
        return stages;
    }
    const Dahdsr *envelope = &layer->envelope;
    stages.delay_end = frames_from_seconds(envelope->delay_seconds, rate_hz);
    stages.attack_end = stages.delay_end + frames_from_seconds(envelope->attack_seconds, rate_hz);
    stages.hold_end = stages.attack_end + frames_from_seconds(envelope->hold_seconds, rate_hz);
    stages.decay_end =
        stages.hold_end +
        frames_from_seconds((1 - envelope->sustain) * envelope->decay_seconds, rate_hz);
    stages.sustain_db = envelope->sustain > 0 ? LAYER_FALL_DB * (1 - envelope->sustain) : 0;
    stages.gain = portable_exp2(-stages.sustain_db * LOG2_PER_DB);
    stages.gate_db = layer_fall_db(layer, (double)gate / rate_hz);
    stages.flat =
        (Ages){stages.decay_end, envelope->sustain > 0 && layer->tremolo_db == 0 ? gate : 0};
    return stages;
}

static void fall(Amplified *signal, Ages ages, double start_db, double slope_db) {
    gain_by_exponential(signal, ages,
                        (Exponential){0, 1, start_db * LOG2_PER_DB, slope_db * LOG2_PER_DB});
}

static void apply_stages(const FontStages *stages, Amplified *signal) {
    const Layer *layer = signal->block->sound->layer;
    double rate_hz = signal->block->rate_hz;
    Frame gate = stages->gate;
    Ages attack = {stages->delay_end, frame_min(stages->attack_end, gate)};
    Ages decay = {stages->hold_end, frame_min(stages->decay_end, gate)},
         release = {gate, INT64_MAX};
    if (signal->block->age < stages->hold_end) {
        gain_by_line(signal, (Ages){0, frame_min(stages->delay_end, gate)}, 0, 0);
        if (amplified_meets(signal, attack)) {
            gain_by_line(signal, attack, 0,
                         1 / stages->gain / (double)(stages->attack_end - attack.start));
        }
        gain_by_line(signal, (Ages){stages->attack_end, frame_min(stages->hold_end, gate)},
                     1 / stages->gain, 0);
    }
    if (amplified_meets(signal, decay)) {
        fall(signal, decay, -stages->sustain_db,
             LAYER_FALL_DB / (layer->envelope.decay_seconds * rate_hz));
    }
    if (amplified_meets(signal, release)) {
        fall(signal, release, stages->gate_db - stages->sustain_db,
             layer->has_release ? LAYER_FALL_DB / (layer->envelope.release_seconds * rate_hz) : 0);
    }
}

/* One side of the triangle at a time. Side 0 is the one that rises through the start. */
static void apply_tremolo(Amplified *signal) {
    const ToneBlock *block = signal->block;
    const Layer *layer = block->sound->layer;
    Frame start = frames_from_seconds(layer->tremolo.delay_seconds, block->rate_hz);
    double side_frames = block->rate_hz / layer->tremolo.hz / 2;
    int64_t side = (int64_t)((double)frame_max(block->age - start, 0) / side_frames);
    for (Frame from = 0; start + from < tone_block_end(block); side++) {
        from = frame_max((Frame)ceil(((double)side - 0.5) * side_frames), 0);
        Frame to = (Frame)ceil(((double)side + 0.5) * side_frames);
        double fall_db = (side % 2 ? 2 : -2) * layer->tremolo_db;
        fall(signal, (Ages){start + from, start + to},
             fall_db * ((double)from / side_frames - (double)side), fall_db / side_frames);
        from = to;
    }
}

void font_envelope_apply(const FontStages *stages, Amplified *signal) {
    const Layer *layer = signal->block->sound->layer;
    if (layer->has_envelope) {
        apply_stages(stages, signal);
    }
    if (layer->tremolo_db != 0) {
        apply_tremolo(signal);
    }
}
