#include "dsp/envelope.h"

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "score/audio_length.h"

ExpSegment envelope_segment(double from, double to, Frame frames, Frame elapsed) {
    const double remainder = 0.001;
    double amount = (from - to) / (1 - remainder);
    double log2_slope = LOG2_OF_1000 / (double)frames;
    return (ExpSegment){(float)(to - amount * remainder), (float)amount,
                        (float)(log2_slope * (double)elapsed), (float)log2_slope};
}

static double level_at_gate(const EnvelopeStages *stages, double sustain) {
    if (stages->gate < stages->attack_end) {
        return (double)stages->gate / (double)stages->attack_end;
    }
    if (stages->gate >= stages->decay_end) {
        return sustain;
    }
    ExpSegment segment = envelope_segment(1, sustain, stages->decay_end - stages->attack_end,
                                          stages->gate - stages->attack_end);
    return segment.offset + segment.amount * portable_exp2(-segment.log2_attenuation);
}

EnvelopeStages envelope_stages(const Score *score, const Tone *tone) {
    const Sound *sound = &score->sounds[tone->sound];
    const Envelope *envelope = &sound->envelope;
    uint32_t rate_hz = score->master.rate_hz;
    EnvelopeStages stages = {.attack_end = frames_from_seconds(envelope->attack_seconds, rate_hz),
                             .end = tone->end_frame - tone->start_frame};
    stages.decay_end = stages.attack_end + frames_from_seconds(envelope->decay_seconds, rate_hz);
    bool ignores_gate = sound->is_drum && envelope->sustain == 0;
    stages.gate = ignores_gate ? stages.end : tone->gate_frame - tone->start_frame;
    stages.gate_level = level_at_gate(&stages, envelope->sustain);
    stages.fade_frames = frame_min(frames_from_seconds(sound->declick_seconds, rate_hz),
                                   stages.end > 1 ? stages.end / 2 : 1);
    return stages;
}

static inline void apply_line(const ToneBlock *block, ScaledBuffer *signal, Overlap part,
                              double start, double slope) {
    if (slope == 0 && part.count == block->frames) {
        signal->gain *= start;
    } else if (part.count && (slope != 0 || start != 1)) {
        block->context->kernels->gain->scale_by_line(signal->samples + part.first, part.count,
                                                     (float)(start + slope * (double)part.elapsed),
                                                     (float)slope);
    }
}

static inline void apply_segment(const ToneBlock *block, ScaledBuffer *signal, Overlap part,
                                 double from, double to, Frame frames) {
    if (part.count) {
        block->context->kernels->gain->scale_by_exp(
            signal->samples + part.first, part.count,
            envelope_segment(from, to, frames, part.elapsed));
    }
}

static void apply_stages(const ToneBlock *block, const EnvelopeStages *stages,
                         ScaledBuffer *signal) {
    double sustain = block->sound->envelope.sustain;
    Frame gate = stages->gate;
    if (block->age < stages->attack_end) {
        apply_line(block, signal, tone_block_overlap(block, 0, frame_min(stages->attack_end, gate)),
                   0, 1 / (double)stages->attack_end);
    }
    apply_segment(block, signal,
                  tone_block_overlap(block, stages->attack_end, frame_min(stages->decay_end, gate)),
                  1, sustain, stages->decay_end - stages->attack_end);
    apply_line(block, signal, tone_block_overlap(block, stages->decay_end, gate), sustain, 0);
    apply_segment(block, signal, tone_block_overlap(block, gate, stages->end), stages->gate_level,
                  0, stages->end - gate);
}

/* Multiplies by 1 - depth * (1 + cos(2 pi turns)) / 2: a raised cosine, lowest at 0 turns. */
static void apply_raised_cosine(const ToneBlock *block, ScaledBuffer *signal, Overlap part,
                                double depth, double turns, double turns_per_frame) {
    SineGain sine = {(float)(1 - depth / 2), (float)(-depth / 2),
                     phase_for_lane(phase_from_cycles(turns)) + LANE_QUARTER_CYCLE,
                     lane_step_from_cycles(turns_per_frame)};
    block->context->kernels->gain->scale_by_sine(signal->samples + part.first, part.count, sine);
}

/* Half a cosine at each end, which makes the first and the last frame silent. */
static void apply_declick(const ToneBlock *block, const EnvelopeStages *stages,
                          ScaledBuffer *signal) {
    Frame end = stages->end, fade = stages->fade_frames;
    Overlap in = tone_block_overlap(block, 0, fade),
            out = tone_block_overlap(block, end - fade, end);
    if (in.count) {
        double speed = 0.5 / (double)fade;
        apply_raised_cosine(block, signal, in, 1, speed * (double)in.elapsed, speed);
    }
    if (out.count) {
        double speed = 0.5 / (double)fade;
        apply_raised_cosine(block, signal, out, 1, 0.5 + speed * (double)(out.elapsed + 1), speed);
    }
}

void envelope_apply(const ToneBlock *block, const EnvelopeStages *stages, ScaledBuffer *signal) {
    const Sound *sound = block->sound;
    apply_stages(block, stages, signal);
    apply_declick(block, stages, signal);
    if (sound->tremolo_depth != 0) {
        double speed = sound->tremolo_hz / block->rate_hz;
        apply_raised_cosine(block, signal, (Overlap){.count = block->frames}, sound->tremolo_depth,
                            0.5 + speed * (double)block->age, speed);
    }
    for (Frame age = block->age; age < tone_block_end(block);) {
        CurvePiece piece = curve_piece_at(block->context->score, block->tone->level, age);
        apply_line(block, signal, tone_block_overlap(block, piece.start, piece.end),
                   piece.start_value, curve_slope(piece));
        age = piece.end;
    }
    signal->gain *= sound->gain;
}
