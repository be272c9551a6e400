#include "dsp/envelope.h"

#include <math.h>

#include "base/portable_math.h"
#include "dsp/curve.h"

/* Dividing by a sustain level below this would cost precision. */
static const double LEAST_DIVISOR = 0x1p-10;

Exponential envelope_fall(double from, double to, Frame frames) {
    const double remainder = 0.001;
    double amount = (from - to) * (1 / (1 - remainder));
    return (Exponential){to - amount * remainder, amount, 0, LOG2_OF_1000 / (double)frames};
}

static double level_at_gate(const EnvelopeStages *stages) {
    if (stages->gate < stages->attack_end) {
        return stages->peak * (double)stages->gate / (double)stages->attack_end;
    }
    if (stages->gate >= stages->decay_end) {
        return stages->sustain;
    }
    Exponential fall =
        envelope_fall(stages->peak, stages->sustain, stages->decay_end - stages->attack_end);
    return fall.offset + fall.amount * portable_exp2(-fall.log2_slope *
                                                     (double)(stages->gate - stages->attack_end));
}

static Ages choke_ages(const Tone *tone, uint32_t rate_hz) {
    Frame end = tone->end_frame - tone->start_frame;
    return (Ages){tone->style->is_choked ? end - frames_from_seconds(CHOKE_SECONDS, rate_hz) : end,
                  end};
}

static Ages flat_ages(const EnvelopeStages *stages, const Tone *tone, const Sound *sound) {
    if (stages->sustain != 1 || sound->tremolo.depth != 0 || tone->style->level.count > 1) {
        return (Ages){0, 0};
    }
    return (Ages){
        frame_max(frame_max(stages->decay_end, stages->fade_frames), stages->font.flat.start),
        frame_min(stages->held_end, stages->font.flat.end)};
}

EnvelopeStages envelope_stages(const Score *score, const Tone *tone) {
    const Sound *sound = &score->sounds[tone->style->sound];
    const Envelope *envelope = &sound->envelope;
    uint32_t rate_hz = score->master.rate_hz;
    Frame gate = tone->gate_frame - tone->start_frame;
    double divisor = fabs(envelope->sustain) >= LEAST_DIVISOR ? envelope->sustain : 1;
    EnvelopeStages stages = {.attack_end = frames_from_seconds(envelope->attack_seconds, rate_hz),
                             .end = tone_end_frame(sound, 0, gate, rate_hz),
                             .peak = 1 / divisor,
                             .sustain = envelope->sustain / divisor,
                             .font = font_stages(sound->layer, gate, rate_hz)};
    stages.decay_end =
        stages.attack_end +
        (envelope->sustain == 1 ? 0 : frames_from_seconds(envelope->decay_seconds, rate_hz));
    bool ignores_gate =
        (sound->is_drum && envelope->sustain == 0) || (sound->layer && sound->layer->has_release);
    stages.gate = ignores_gate ? stages.end : gate;
    stages.gate_level = level_at_gate(&stages);
    stages.fade_frames = frame_min(frames_from_seconds(sound->declick_seconds, rate_hz),
                                   stages.end > 1 ? stages.end / 2 : 1);
    stages.gain = divisor * stages.font.gain;
    stages.held_end = frame_min(frame_min(gate, stages.end - stages.fade_frames),
                                choke_ages(tone, rate_hz).start);
    stages.flat = flat_ages(&stages, tone, sound);
    return stages;
}

double envelope_level(const Score *score, const Tone *tone) {
    const ToneStyle *style = tone->style;
    return score->sounds[style->sound].gain *
           (style->level.count == 1 ? score->points[style->level.first].value : 1);
}

static void apply_stages(const EnvelopeStages *stages, Amplified *signal) {
    Ages attack = {0, frame_min(stages->attack_end, stages->gate)};
    Ages decay = {stages->attack_end, frame_min(stages->decay_end, stages->gate)};
    Ages held = {stages->decay_end, stages->gate}, release = {stages->gate, stages->end};
    if (amplified_meets(signal, attack)) {
        gain_by_line(signal, attack, 0, stages->peak / (double)stages->attack_end);
    }
    if (amplified_meets(signal, decay)) {
        gain_by_exponential(
            signal, decay,
            envelope_fall(stages->peak, stages->sustain, stages->decay_end - decay.start));
    }
    if (amplified_meets(signal, held)) {
        gain_by_line(signal, held, stages->sustain, 0);
    }
    if (amplified_meets(signal, release)) {
        gain_by_exponential(signal, release,
                            envelope_fall(stages->gate_level, 0, release.end - release.start));
    }
}

/* 1 - depth * (1 + cos(2 pi turns)) / 2 */
static Sinusoid raised_cosine(double depth, double turns, double turns_slope) {
    return (Sinusoid){1, depth / -2, 0, 1, turns + 0.25, turns_slope};
}

/* Half a cosine, which makes the first frame of a fade in silent, and the last of a fade out. */
static void fade(Amplified *signal, Ages ages, bool is_out) {
    if (amplified_meets(signal, ages)) {
        double speed = 0.5 / (double)(ages.end - ages.start);
        gain_by_sinusoid(signal, ages, raised_cosine(1, is_out ? 0.5 + speed : 0, speed));
    }
}

static void apply_tremolo(Amplified *signal) {
    const Lfo *tremolo = &signal->block->sound->tremolo;
    LfoOnset onset = lfo_onset(tremolo, signal->block->rate_hz);
    double speed = tremolo->hz / signal->block->rate_hz;
    Sinusoid growing = raised_cosine(0, 0.5, speed);
    growing.slope = tremolo->depth * speed / -2;
    gain_by_sinusoid(signal, (Ages){onset.start, onset.end}, growing);
    gain_by_sinusoid(
        signal, (Ages){onset.end, INT64_MAX},
        raised_cosine(tremolo->depth, 0.5 + speed * (double)(onset.end - onset.start), speed));
}

void envelope_apply(const EnvelopeStages *stages, Amplified *signal) {
    const ToneBlock *block = signal->block;
    const Sound *sound = block->sound;
    if (sound->layer) {
        font_envelope_apply(&stages->font, signal);
    }
    apply_stages(stages, signal);
    /* A recording brings its own start. */
    fade(signal, (Ages){0, sound->layer ? 0 : stages->fade_frames}, false);
    fade(signal, (Ages){stages->end - stages->fade_frames, stages->end}, true);
    if (block->tone->style->is_choked) {
        fade(signal, choke_ages(block->tone, block->rate_hz), true);
    }
    if (sound->tremolo.depth != 0) {
        apply_tremolo(signal);
    }
    for (Frame age = block->age;
         block->tone->style->level.count > 1 && age < tone_block_end(block);) {
        CurvePiece piece = curve_piece_at(block->context->score, block->tone->style->level, age);
        gain_by_line(signal, (Ages){piece.start, piece.end}, piece.start_value, curve_slope(piece));
        age = piece.end;
    }
}
