#include "dsp/pitch.h"

#include <math.h>

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "score/audio_length.h"

enum {
    BATCH_RUNS = 36 /* a whole block, at the longest runs */
};

/* A moving pitch fades out over this share of the rate, just below Nyquist. */
static const double FADE_WIDTH = 0.002;

/* A part of the tone in which the pitch is
 * step * 2^(octaves + slope * (t - start) + depth * sin(2 pi turns * (t - delay))). While a delayed
 * vibrato grows, its depth is in proportion to the turns. */
typedef struct PitchMotion {
    Frame start, end, delay;
    double step, octaves, slope, depth, turns;
    bool is_growing;
} PitchMotion;

static PitchMotion motion_at(const ToneBlock *block, Frame age) {
    const Sound *sound = block->sound;
    CurvePiece piece = curve_piece_at(block->context->score, block->tone->style->pitch, age);
    PitchMotion motion = {.start = piece.start,
                          .end = piece.end,
                          .step = piece.start_value / block->rate_hz,
                          .slope = curve_octave_slope(piece)};
    if (sound->vibrato.hz != 0) {
        LfoOnset onset = lfo_onset(&sound->vibrato, block->rate_hz);
        motion.depth = age < onset.start ? 0 : sound->vibrato.depth / 12;
        motion.turns = sound->vibrato.hz / block->rate_hz;
        motion.delay = onset.start;
        motion.is_growing = age < onset.end;
        if (motion.is_growing) {
            motion.end = frame_min(motion.end, age < onset.start ? onset.start : onset.end);
        }
    }
    Frame sweep_frames = frames_from_seconds(sound->sweep_seconds, block->rate_hz);
    if (sound->sweep_semitones != 0 && age < sweep_frames) {
        double sweep_slope = sound->sweep_semitones / 12 / (double)sweep_frames;
        motion.octaves = sweep_slope * (double)(sweep_frames - piece.start);
        motion.slope -= sweep_slope;
        motion.end = frame_min(motion.end, sweep_frames);
    }
    return motion;
}

/* Straight runs of h frames leave sidebands that grow with the frequency's curvature times h^3.
 * This holds them 94 dB under a partial at a quarter of the rate, and 114 dB in a glide. */
static uint32_t longest_run(const PitchMotion *motion) {
    double radians = 2 * PORTABLE_PI * motion->turns, depth = PORTABLE_LN2 * fabs(motion->depth);
    double speed = PORTABLE_LN2 * fabs(motion->slope) + depth * radians;
    double curvature = 10 * speed * speed + depth * radians * radians;
    uint32_t frames = STRIP_FRAMES;
    while (frames > 1 && curvature * (frames * frames * frames) > 3e-3) {
        frames /= 2;
    }
    return frames;
}

static void add_steady_run(PitchTrack *track, uint32_t first, uint32_t end, double step) {
    track->runs[track->run_count++] = (PitchRun){first, end - first, step, 0};
    track->fastest_step = step > track->fastest_step ? step : track->fastest_step;
}

/* The distance from a run's middle to its two Gauss points. A line through those has the right
 * mean, so the phase gathers no error. */
static double gauss_distance(uint32_t frames) {
    return sqrt((frames * frames - 1) / 12.0);
}

/* Adds up to a batch of runs from `first`, and returns where they end. They are split on a grid
 * that is fixed to the tone, so successive windows agree where they overlap. */
static uint32_t add_moving_runs(PitchTrack *track, const ToneBlock *block,
                                const PitchMotion *motion, uint32_t first, uint32_t end) {
    double ratios[2 * BATCH_RUNS] = {0}, turns[2 * BATCH_RUNS] = {0}, depths[2 * BATCH_RUNS] = {0};
    double reciprocals[BATCH_RUNS];
    PitchRun *runs = track->runs + track->run_count;
    uint32_t longest = longest_run(motion);
    double longest_distance = gauss_distance(longest), longest_reciprocal = 0;
    if (longest > 1) {
        longest_reciprocal = 0.5 / longest_distance;
    }
    size_t count = 0;
    for (; first < end && count < BATCH_RUNS; first += runs[count++].frames) {
        uint32_t frames = longest - ((first + (uint32_t)block->age) & (longest - 1));
        frames = frames < end - first ? frames : end - first;
        double distance = frames == longest ? longest_distance : gauss_distance(frames);
        reciprocals[count] = frames == longest ? longest_reciprocal
                             : frames > 1      ? 0.5 / distance
                                               : 0;
        double middle = (double)(block->age - BLEP_REACH + first) + (frames - 1) * 0.5;
        for (size_t side = 0; side < 2; side++) {
            double age = side ? middle + distance : middle - distance;
            ratios[2 * count + side] =
                motion->octaves + motion->slope * (age - (double)motion->start);
            double turn = turns[2 * count + side] = motion->turns * (age - (double)motion->delay);
            depths[2 * count + side] = motion->is_growing ? motion->depth * turn : motion->depth;
        }
        runs[count] = (PitchRun){.first = first, .frames = frames};
    }
    block->context->kernels->phase->pitch_ratios(ratios, turns, motion->depth != 0 ? depths : NULL,
                                                 2 * count);
    double fastest = track->fastest_step;
    for (size_t i = 0; i < count; i++) {
        double early = motion->step * ratios[2 * i], late = motion->step * ratios[2 * i + 1];
        runs[i].chirp = (late - early) * reciprocals[i];
        double mean = (early + late) * 0.5, swing = runs[i].chirp * ((runs[i].frames - 1) * 0.5);
        runs[i].step = mean - swing;
        fastest = mean + fabs(swing) > fastest ? mean + fabs(swing) : fastest;
    }
    track->fastest_step = fastest;
    track->run_count += count;
    return first;
}

void pitch_follow(PitchTrack *track, const ToneBlock *block) {
    Frame origin = block->age - BLEP_REACH, window_end = tone_block_end(block) + BLEP_REACH;
    track->run_count = 0;
    track->fastest_step = 0;
    for (Frame age = origin; age < window_end;) {
        PitchMotion motion = motion_at(block, frame_max(age, 0));
        uint32_t first = (uint32_t)(age - origin);
        uint32_t end = (uint32_t)(frame_min(motion.end, window_end) - origin);
        if (motion.slope == 0 && motion.depth == 0 && motion.octaves == 0) {
            add_steady_run(track, first, end, motion.step);
        } else if (age < 0) {
            /* Before its start, a tone has always been at its first pitch. */
            end = (uint32_t)-origin;
            add_steady_run(track, first, end, motion.step * portable_exp2(motion.octaves));
        } else {
            end = add_moving_runs(track, block, &motion, first, end);
        }
        age = origin + end;
    }
}

void pitch_hold(PitchTrack *track, const ToneBlock *block, double step) {
    track->run_count = 0;
    track->fastest_step = 0;
    add_steady_run(track, 0, (uint32_t)block->frames + BLEP_TAPS, step);
}

static double audibility(const PitchRun *run, double multiple, Frame frame) {
    double step = fabs((run->step + run->chirp * (double)frame) * multiple);
    if (run->chirp == 0 || step >= 0.5) {
        return step < 0.5;
    }
    return step > 0.5 - FADE_WIDTH ? (0.5 - step) / FADE_WIDTH : 1;
}

bool pitch_is_audible(const PitchTrack *track, double multiple) {
    return track->fastest_step * fabs(multiple) <= 0.5 - FADE_WIDTH;
}

bool pitch_is_silent(const PitchTrack *track, double multiple) {
    for (const PitchRun *run = track->runs; run < track->runs + track->run_count; run++) {
        if (audibility(run, multiple, 0) > 0 || audibility(run, multiple, run->frames - 1) > 0) {
            return false;
        }
    }
    return true;
}

void pitch_mute_inaudible(const PitchTrack *track, double multiple, const ToneBlock *block,
                          float *samples) {
    if (pitch_is_audible(track, multiple)) {
        return;
    }
    for (const PitchRun *run = track->runs; run < track->runs + track->run_count; run++) {
        Frame start = block->age - BLEP_REACH + run->first;
        Overlap part = tone_block_overlap(block, start, start + run->frames);
        if (part.count) {
            double from = audibility(run, multiple, part.elapsed);
            double to = audibility(run, multiple, part.elapsed + (Frame)part.count);
            LineSegment line = {(float)from, (float)((to - from) / (double)part.count), 0};
            float *first = samples + part.first;
            block->context->kernels->gain->scale_by_line(first, first, part.count, line);
        }
    }
}
