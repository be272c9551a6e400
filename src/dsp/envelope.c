#include "dsp/envelope.h"

#include <math.h>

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
    Frame gate = tone->gate_frame - tone->start_frame;
    EnvelopeStages stages = {.attack_end = frames_from_seconds(envelope->attack_seconds, rate_hz),
                             .end = tone_end_frame(sound, 0, gate, rate_hz)};
    stages.decay_end = stages.attack_end + frames_from_seconds(envelope->decay_seconds, rate_hz);
    const Layer *layer = sound->layer;
    bool ignores_gate = (sound->is_drum && envelope->sustain == 0) || (layer && layer->has_release);
    stages.gate = ignores_gate ? stages.end : gate;
    if (layer && layer->has_envelope) {
        stages.font_gate_db = layer_fall_db(layer, (double)gate / rate_hz);
    }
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

/* ---- A font's envelope and tremolo, which are lines in decibels ---- */

static void apply_fall(const ToneBlock *block, ScaledBuffer *signal, Overlap part, double start_db,
                       double slope_db) {
    const double log2_per_db = LOG2_OF_1000 / 60;
    if (part.count && slope_db == 0) {
        apply_line(block, signal, part, portable_exp2(-start_db * log2_per_db), 0);
    } else if (part.count) {
        double db = start_db + slope_db * (double)part.elapsed;
        block->context->kernels->gain->scale_by_exp(
            signal->samples + part.first, part.count,
            (ExpSegment){0, 1, (float)(db * log2_per_db), (float)(slope_db * log2_per_db)});
    }
}

static void apply_font_envelope(const ToneBlock *block, const EnvelopeStages *stages,
                                ScaledBuffer *signal) {
    const Layer *layer = block->sound->layer;
    const Dahdsr *envelope = &layer->envelope;
    uint32_t rate_hz = block->rate_hz;
    Frame gate = block->tone->gate_frame - block->tone->start_frame;
    Frame attack = frames_from_seconds(envelope->attack_seconds, rate_hz);
    Frame start = frames_from_seconds(envelope->delay_seconds, rate_hz);
    Frame peaked = start + attack + frames_from_seconds(envelope->hold_seconds, rate_hz);
    Frame decayed =
        peaked + frames_from_seconds((1 - envelope->sustain) * envelope->decay_seconds, rate_hz);
    apply_line(block, signal, tone_block_overlap(block, 0, frame_min(start, gate)), 0, 0);
    if (attack) {
        apply_line(block, signal, tone_block_overlap(block, start, frame_min(start + attack, gate)),
                   0, 1 / (double)attack);
    }
    apply_fall(block, signal, tone_block_overlap(block, peaked, frame_min(decayed, gate)), 0,
               LAYER_FALL_DB / (envelope->decay_seconds * rate_hz));
    apply_fall(block, signal, tone_block_overlap(block, decayed, gate),
               LAYER_FALL_DB * (1 - envelope->sustain), 0);
    apply_fall(block, signal, tone_block_overlap(block, gate, INT64_MAX), stages->font_gate_db,
               layer->has_release ? LAYER_FALL_DB / (envelope->release_seconds * rate_hz) : 0);
}

/* One side of the triangle at a time. Side 0 is the one that rises through the start. */
static void apply_font_tremolo(const ToneBlock *block, ScaledBuffer *signal) {
    const Layer *layer = block->sound->layer;
    Frame start = frames_from_seconds(layer->tremolo.delay_seconds, block->rate_hz);
    double side_frames = block->rate_hz / layer->tremolo.hz / 2;
    for (Frame age = frame_max(block->age, start), end; age < tone_block_end(block); age = end) {
        double sides = (double)(age - start) / side_frames, side = floor(sides + 0.5);
        double rise_db = (int64_t)side % 2 ? -2 * layer->tremolo_db : 2 * layer->tremolo_db;
        end = frame_max(start + (Frame)ceil((side + 0.5) * side_frames), age + 1);
        apply_fall(block, signal, tone_block_overlap(block, age, end), -rise_db * (sides - side),
                   -rise_db / side_frames);
    }
}

/* ---- Fades and tremolo, which are raised cosines ---- */

/* 1 - depth * (1 + cos(2 pi turns)) / 2, whose depth and turns may each follow a line. */
typedef struct RaisedCosine {
    double depth, depth_slope, turns, turns_slope;
} RaisedCosine;

static void apply_cosine(const ToneBlock *block, ScaledBuffer *signal, Overlap part,
                         RaisedCosine curve) {
    if (part.count) {
        double elapsed = (double)part.elapsed;
        Phase phase = phase_from_cycles(curve.turns + curve.turns_slope * elapsed);
        SineGain sine = {1,
                         (float)((curve.depth + curve.depth_slope * elapsed) / -2),
                         (float)(curve.depth_slope / -2),
                         1,
                         phase_for_lane(phase) + LANE_QUARTER_CYCLE,
                         lane_step_from_cycles(curve.turns_slope)};
        block->context->kernels->gain->scale_by_sine(signal->samples + part.first, part.count,
                                                     sine);
    }
}

/* Its last frame is silent. */
static void fade_out(const ToneBlock *block, ScaledBuffer *signal, Frame end, Frame frames) {
    if (frames && tone_block_end(block) > end - frames) {
        double speed = 0.5 / (double)frames;
        apply_cosine(block, signal, tone_block_overlap(block, end - frames, end),
                     (RaisedCosine){1, 0, 0.5 + speed, speed});
    }
}

/* A recording brings its own start. */
static void apply_fades(const ToneBlock *block, const EnvelopeStages *stages,
                        ScaledBuffer *signal) {
    const Tone *tone = block->tone;
    Frame fade = stages->fade_frames;
    if (block->age < fade && !block->sound->layer) {
        apply_cosine(block, signal, tone_block_overlap(block, 0, fade),
                     (RaisedCosine){1, 0, 0, 0.5 / (double)fade});
    }
    fade_out(block, signal, stages->end, fade);
    if (tone->is_choked) {
        fade_out(block, signal, tone->end_frame - tone->start_frame,
                 frames_from_seconds(CHOKE_SECONDS, block->rate_hz));
    }
}

static void apply_tremolo(const ToneBlock *block, ScaledBuffer *signal) {
    const Lfo *tremolo = &block->sound->tremolo;
    LfoOnset onset = lfo_onset(tremolo, block->rate_hz);
    double speed = tremolo->hz / block->rate_hz, grown = speed * (double)(onset.end - onset.start);
    apply_cosine(block, signal, tone_block_overlap(block, onset.start, onset.end),
                 (RaisedCosine){0, tremolo->depth * speed, 0.5, speed});
    apply_cosine(block, signal, tone_block_overlap(block, onset.end, INT64_MAX),
                 (RaisedCosine){tremolo->depth, 0, 0.5 + grown, speed});
}

void envelope_apply(const ToneBlock *block, const EnvelopeStages *stages, ScaledBuffer *signal) {
    const Sound *sound = block->sound;
    apply_stages(block, stages, signal);
    apply_fades(block, stages, signal);
    if (sound->tremolo.depth != 0) {
        apply_tremolo(block, signal);
    }
    if (sound->layer && sound->layer->has_envelope) {
        apply_font_envelope(block, stages, signal);
    }
    if (sound->layer && sound->layer->tremolo_db != 0) {
        apply_font_tremolo(block, signal);
    }
    for (Frame age = block->age; age < tone_block_end(block);) {
        CurvePiece piece = curve_piece_at(block->context->score, block->tone->level, age);
        apply_line(block, signal, tone_block_overlap(block, piece.start, piece.end),
                   piece.start_value, curve_slope(piece));
        age = piece.end;
    }
    signal->gain *= sound->gain;
}
