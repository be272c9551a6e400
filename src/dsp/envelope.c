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

/* A piece of the envelope or of the volume, cut off at `until`. */
static void apply_line(const Slice *slice, Signal *signal, CurvePiece line, Frame until) {
    Overlap part = slice_overlap(slice, line.start, frame_min(line.end, until));
    bool is_flat = line.start_value == line.end_value;
    if (is_flat && part.count == slice->frames) {
        signal->gain *= line.start_value;
    } else if (part.count && !(is_flat && line.start_value == 1)) {
        slice->studio->kernels->gain->scale_by_line(
            signal->samples + part.first, part.count,
            (float)curve_value_at(line, line.start + part.elapsed), (float)curve_slope(line));
    }
}

static void apply_fall(const Slice *slice, Signal *signal, CurvePiece fall, Frame until) {
    Overlap part = slice_overlap(slice, fall.start, frame_min(fall.end, until));
    if (part.count) {
        slice->studio->kernels->gain->scale_by_fall(
            signal->samples + part.first, part.count,
            envelope_fall(fall.start_value, fall.end_value, fall.end - fall.start, part.elapsed));
    }
}

static double level_reached(CurvePiece attack, CurvePiece decay, Frame age) {
    if (age < attack.end) {
        return curve_value_at(attack, age);
    }
    if (age >= decay.end) {
        return decay.end_value;
    }
    Fall fall = envelope_fall(1, decay.end_value, decay.end - decay.start, age - decay.start);
    return fall.offset + fall.amount * portable_exp2(-fall.halvings);
}

static void apply_stages(const Slice *slice, Signal *signal) {
    const Envelope *envelope = &slice->sound->envelope;
    const Tone *tone = slice->tone;
    Frame end = tone->end_frame - tone->start_frame;
    bool ignores_gate = slice->sound->is_drum && envelope->sustain == 0;
    Frame gate = ignores_gate ? end : tone->gate_frame - tone->start_frame;
    CurvePiece attack = {0, extent_frames(envelope->attack_seconds, slice->rate_hz), 0, 1};
    CurvePiece decay = {attack.end,
                        attack.end + extent_frames(envelope->decay_seconds, slice->rate_hz), 1,
                        envelope->sustain};
    apply_line(slice, signal, attack, gate);
    apply_fall(slice, signal, decay, gate);
    apply_line(slice, signal, (CurvePiece){decay.end, gate, envelope->sustain, envelope->sustain},
               gate);
    if (slice_end(slice) > gate) {
        apply_fall(slice, signal, (CurvePiece){gate, end, level_reached(attack, decay, gate), 0},
                   end);
    }
}

/* Multiplies by 1 - depth * (1 + cos(2 pi turns)) / 2: a dip that is deepest at 0 turns. */
static void apply_dip(const Slice *slice, Signal *signal, Overlap part, double depth, double turns,
                      double turns_per_frame) {
    Swell swell = {(float)(1 - depth / 2), (float)(-depth / 2),
                   phase_for_lane(phase_from_cycles(turns)) + LANE_QUARTER_CYCLE,
                   phase_for_lane(phase_from_cycles(turns_per_frame))};
    slice->studio->kernels->gain->scale_by_swell(signal->samples + part.first, part.count, swell);
}

/* Half a cosine at each end, which makes the first and the last frame silent. */
static void apply_declick(const Slice *slice, Signal *signal) {
    Frame end = slice->tone->end_frame - slice->tone->start_frame;
    Frame fade = extent_frames(slice->sound->declick_seconds, slice->rate_hz);
    fade = frame_min(fade, end > 1 ? end / 2 : 1);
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

void envelope_apply(const Slice *slice, Signal *signal) {
    const Sound *sound = slice->sound;
    apply_stages(slice, signal);
    apply_declick(slice, signal);
    if (sound->tremolo_depth != 0) {
        double speed = sound->tremolo_hz / slice->rate_hz;
        apply_dip(slice, signal, (Overlap){.count = slice->frames}, sound->tremolo_depth,
                  0.5 + speed * (double)slice->age, speed);
    }
    for (Frame age = slice->age; age < slice_end(slice);) {
        CurvePiece piece = curve_piece_at(slice->studio->score, slice->tone->level, age);
        apply_line(slice, signal, piece, piece.end);
        age = piece.end;
    }
    signal->gain *= sound->gain;
}
