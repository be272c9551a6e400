#include "dsp/pitch.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/random.h"
#include "dsp/curve.h"
#include "score/audio_length.h"

/* A moving pitch fades out over this share of the rate, just below Nyquist. */
static const double FADE_WIDTH = 0.002;

/* The motion from that frame of the window on, and the step that it multiplies. */
static PitchMotion motion_at(const ToneBlock *block, uint32_t first, double *step) {
    const Sound *sound = block->sound;
    Frame origin = block->age - BLEP_REACH, age = frame_max(origin + first, 0);
    CurvePiece piece = curve_piece_at(block->context->score, block->tone->style->pitch, age);
    PitchMotion motion = {block->age, piece.start, .slope = curve_octave_slope(piece),
                          .first = first};
    Frame end = frame_min(piece.end, tone_block_end(block) + BLEP_REACH);
    if (sound->vibrato.hz != 0) {
        LfoOnset onset = lfo_onset(&sound->vibrato, block->rate_hz);
        motion.depth = age < onset.start ? 0 : sound->vibrato.depth / 12;
        motion.turns = sound->vibrato.hz / block->rate_hz;
        motion.delay = onset.start;
        motion.grown = onset.end;
        if (age < onset.end) {
            end = frame_min(end, age < onset.start ? onset.start : onset.end);
        }
    }
    Frame sweep_frames = frames_from_seconds(sound->sweep_seconds, block->rate_hz);
    if (sound->sweep_semitones != 0 && age < sweep_frames) {
        double sweep_slope = sound->sweep_semitones / 12 / (double)sweep_frames;
        motion.octaves = sweep_slope * (double)(sweep_frames - piece.start);
        motion.slope -= sweep_slope;
        end = frame_min(end, sweep_frames);
    }
    motion.end = (uint32_t)(end - origin);
    *step = piece.start_value / block->rate_hz;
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

/* Runs are split on a grid that is fixed to the tone, so successive windows agree where they
 * overlap. */
static void find_runs(const Kernels *kernels, const PitchMotion *motion, RunBatch *batch) {
    enum {
        POINTS = 2 * PITCH_BATCH_RUNS
    };
    double ratios[POINTS] = {0}, turns[POINTS] = {0}, depths[POINTS] = {0};
    double reciprocals[PITCH_BATCH_RUNS];
    PitchRun *runs = batch->runs;
    uint32_t longest = longest_run(motion), first = motion->first, end = motion->end;
    bool is_growing = motion->age - BLEP_REACH + first < motion->grown;
    double longest_distance = gauss_distance(longest);
    double longest_reciprocal = longest > 1 ? 0.5 / longest_distance : 0;
    size_t count = 0;
    for (; first < end && count < PITCH_BATCH_RUNS; first += runs[count++].frames) {
        uint32_t frames = longest - ((first + (uint32_t)motion->age) & (longest - 1));
        frames = frames < end - first ? frames : end - first;
        double distance = frames == longest ? longest_distance : gauss_distance(frames);
        reciprocals[count] = frames == longest ? longest_reciprocal
                             : frames > 1      ? 0.5 / distance
                                               : 0;
        double middle = (double)(motion->age - BLEP_REACH + first) + (frames - 1) * 0.5;
        for (size_t side = 0; side < 2; side++) {
            double age = side ? middle + distance : middle - distance;
            ratios[2 * count + side] =
                motion->octaves + motion->slope * (age - (double)motion->start);
            double turn = turns[2 * count + side] = motion->turns * (age - (double)motion->delay);
            depths[2 * count + side] = is_growing ? motion->depth * turn : motion->depth;
        }
        runs[count] = (PitchRun){.first = first, .frames = frames};
    }
    kernels->phase->pitch_ratios(ratios, turns, motion->depth != 0 ? depths : NULL, 2 * count);
    double fastest = 0;
    for (size_t i = 0; i < count; i++) {
        double early = ratios[2 * i], late = ratios[2 * i + 1];
        runs[i].chirp = (late - early) * reciprocals[i];
        double mean = (early + late) * 0.5, swing = runs[i].chirp * ((runs[i].frames - 1) * 0.5);
        runs[i].step = mean - swing;
        fastest = mean + fabs(swing) > fastest ? mean + fabs(swing) : fastest;
    }
    batch->motion = *motion;
    batch->count = count;
    batch->fastest_step = fastest;
}

/* Adds up to a batch of runs, and returns where they end. */
static uint32_t add_moving_runs(PitchTrack *track, const Kernels *kernels,
                                const PitchMotion *motion, double step) {
    double speed = motion->slope + motion->depth * motion->turns;
    uint64_t bits;
    memcpy(&bits, &speed, sizeof bits);
    uint64_t place = random_at(bits, motion->first) + (uint64_t)motion->age / TONE_BLOCK_FRAMES;
    RunBatch *batch = &track->recent[place % PITCH_RECENT_BATCHES];
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits give the same runs */
    if (memcmp(&batch->motion, motion, sizeof *motion) != 0) {
        find_runs(kernels, motion, batch);
    }
    PitchRun *runs = track->runs + track->run_count;
    for (size_t i = 0; i < batch->count; i++) {
        PitchRun run = batch->runs[i];
        runs[i] = (PitchRun){run.first, run.frames, run.step * step, run.chirp * step};
    }
    track->run_count += batch->count;
    double fastest = batch->fastest_step * step;
    track->fastest_step = fastest > track->fastest_step ? fastest : track->fastest_step;
    return runs[batch->count - 1].first + runs[batch->count - 1].frames;
}

void pitch_follow(PitchTrack *track, const ToneBlock *block) {
    track->run_count = 0;
    track->fastest_step = 0;
    for (uint32_t first = 0, end; first < block->frames + BLEP_TAPS; first = end) {
        double step;
        PitchMotion motion = motion_at(block, first, &step);
        if (motion.slope == 0 && motion.depth == 0 && motion.octaves == 0) {
            add_steady_run(track, first, end = motion.end, step);
        } else if (block->age + first < BLEP_REACH) {
            /* Before its start, a tone has always been at its first pitch. */
            end = (uint32_t)(BLEP_REACH - block->age);
            add_steady_run(track, first, end, step * portable_exp2(motion.octaves));
        } else {
            end = add_moving_runs(track, block->context->kernels, &motion, step);
        }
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
