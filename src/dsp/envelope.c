#include "dsp/envelope.h"

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "score/extent.h"

Fall envelope_fall(double from, double to, Frame frames, Frame elapsed) {
    const double remainder = 0.001;
    double amount = (from - to) / (1 - remainder);
    double halvings_per_frame = HALVINGS_IN_60_DB / (double)frames;
    return (Fall){(float)(to - amount * remainder), (float)amount,
                  (float)(halvings_per_frame * (double)elapsed), (float)halvings_per_frame};
}

static double level_at_gate(const Stages *stages, double sustain) {
    if (stages->gate < stages->attack_end) {
        return (double)stages->gate / (double)stages->attack_end;
    }
    if (stages->gate >= stages->decay_end) {
        return sustain;
    }
    Fall fall = envelope_fall(1, sustain, stages->decay_end - stages->attack_end,
                              stages->gate - stages->attack_end);
    return fall.offset + fall.amount * portable_exp2(-fall.halvings);
}

Stages envelope_stages(const Score *score, const Tone *tone) {
    const Sound *sound = &score->sounds[tone->sound];
    const Envelope *envelope = &sound->envelope;
    uint32_t rate_hz = score->master.rate_hz;
    Stages stages = {.attack_end = extent_frames(envelope->attack_seconds, rate_hz),
                     .end = tone->end_frame - tone->start_frame};
    stages.decay_end = stages.attack_end + extent_frames(envelope->decay_seconds, rate_hz);
    bool ignores_gate = sound->is_drum && envelope->sustain == 0;
    stages.gate = ignores_gate ? stages.end : tone->gate_frame - tone->start_frame;
    stages.gate_level = level_at_gate(&stages, envelope->sustain);
    stages.fade_frames = frame_min(extent_frames(sound->declick_seconds, rate_hz),
                                   stages.end > 1 ? stages.end / 2 : 1);
    return stages;
}

static inline void apply_line(const Slice *slice, Signal *signal, Overlap part, double start,
                              double slope) {
    if (slope == 0 && part.count == slice->frames) {
        signal->gain *= start;
    } else if (part.count && (slope != 0 || start != 1)) {
        slice->studio->kernels->gain->scale_by_line(signal->samples + part.first, part.count,
                                                    (float)(start + slope * (double)part.elapsed),
                                                    (float)slope);
    }
}

static inline void apply_fall(const Slice *slice, Signal *signal, Overlap part, double from,
                              double to, Frame frames) {
    if (part.count) {
        slice->studio->kernels->gain->scale_by_fall(signal->samples + part.first, part.count,
                                                    envelope_fall(from, to, frames, part.elapsed));
    }
}

static void apply_stages(const Slice *slice, const Stages *stages, Signal *signal) {
    double sustain = slice->sound->envelope.sustain;
    Frame gate = stages->gate;
    if (slice->age < stages->attack_end) {
        apply_line(slice, signal, slice_overlap(slice, 0, frame_min(stages->attack_end, gate)), 0,
                   1 / (double)stages->attack_end);
    }
    apply_fall(slice, signal,
               slice_overlap(slice, stages->attack_end, frame_min(stages->decay_end, gate)), 1,
               sustain, stages->decay_end - stages->attack_end);
    apply_line(slice, signal, slice_overlap(slice, stages->decay_end, gate), sustain, 0);
    apply_fall(slice, signal, slice_overlap(slice, gate, stages->end), stages->gate_level, 0,
               stages->end - gate);
}

/* Multiplies by 1 - depth * (1 + cos(2 pi turns)) / 2: a dip that is deepest at 0 turns. */
static void apply_dip(const Slice *slice, Signal *signal, Overlap part, double depth, double turns,
                      double turns_per_frame) {
    Swell swell = {(float)(1 - depth / 2), (float)(-depth / 2),
                   phase_for_lane(phase_from_cycles(turns)) + LANE_QUARTER_CYCLE,
                   lane_step_from_cycles(turns_per_frame)};
    slice->studio->kernels->gain->scale_by_swell(signal->samples + part.first, part.count, swell);
}

/* Half a cosine at each end, which makes the first and the last frame silent. */
static void apply_declick(const Slice *slice, const Stages *stages, Signal *signal) {
    Frame end = stages->end, fade = stages->fade_frames;
    Overlap in = slice_overlap(slice, 0, fade), out = slice_overlap(slice, end - fade, end);
    if (in.count) {
        double speed = 0.5 / (double)fade;
        apply_dip(slice, signal, in, 1, speed * (double)in.elapsed, speed);
    }
    if (out.count) {
        double speed = 0.5 / (double)fade;
        apply_dip(slice, signal, out, 1, 0.5 + speed * (double)(out.elapsed + 1), speed);
    }
}

void envelope_apply(const Slice *slice, const Stages *stages, Signal *signal) {
    const Sound *sound = slice->sound;
    apply_stages(slice, stages, signal);
    apply_declick(slice, stages, signal);
    if (sound->tremolo_depth != 0) {
        double speed = sound->tremolo_hz / slice->rate_hz;
        apply_dip(slice, signal, (Overlap){.count = slice->frames}, sound->tremolo_depth,
                  0.5 + speed * (double)slice->age, speed);
    }
    for (Frame age = slice->age; age < slice_end(slice);) {
        CurvePiece piece = curve_piece_at(slice->studio->score, slice->tone->level, age);
        apply_line(slice, signal, slice_overlap(slice, piece.start, piece.end), piece.start_value,
                   curve_slope(piece));
        age = piece.end;
    }
    signal->gain *= sound->gain;
}
