#include "dsp/playback.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "dsp/filter.h"
#include "score/audio_length.h"
#include "score/lookup.h"

enum {
    STRIDE = RESAMPLE_RUN_FRAMES,
    KNOTS = TONE_BLOCK_FRAMES / STRIDE + MAX_LANES /* one more than the runs, in whole vectors */
};
_Static_assert((int)STRIDE == (int)FILTER_KNOT_FRAMES, "pitch and cutoff share their knots");

static const uint64_t ONE_POINT = UINT64_C(1) << 32;
/* The range of a font's cutoff, which also stays below this share of the rate. */
static const double LOWEST_CUTOFF_HZ = 19.4454, HIGHEST_CUTOFF_HZ = 19912.1, HIGHEST_SHARE = 0.45;

/* ---- Modulation, at a knot every STRIDE frames ---- */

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
    for (; i < count && age < gate && (double)age * period <= peaked; i++, age += STRIDE) {
        octaves[i] += depth * held_envelope_at(envelope, (double)age * period);
    }
    for (double fall = 1 / envelope->decay_seconds; i < count && age < gate; i++, age += STRIDE) {
        double value = 1 - ((double)age * period - peaked) * fall;
        octaves[i] += depth * (value > envelope->sustain ? value : envelope->sustain);
    }
    double from = i < count ? held_envelope_at(envelope, (double)gate * period) : 0;
    double slope = period / envelope->release_seconds;
    for (; i < count; i++, age += STRIDE) {
        double value = from - (double)(age - gate) * slope;
        octaves[i] += value > 0 ? depth * value : 0;
    }
}

static void add_lfo(const ToneBlock *block, TriangleLfo lfo, double depth, double *octaves,
                    size_t count) {
    Frame age = block->age - frames_from_seconds(lfo.delay_seconds, block->rate_hz);
    Phase step = phase_from_cycles(lfo.hz / block->rate_hz);
    for (size_t i = 0; i < count; i++, age += STRIDE) {
        int32_t from_peak = (int32_t)(phase_for_lane(step * (Phase)age) - LANE_QUARTER_CYCLE);
        octaves[i] += age > 0 ? depth * (1 - fabs((double)from_peak) * 0x1p-30) : 0;
    }
}

/* False if nothing moves. */
static bool modulate(const ToneBlock *block, const Depths *depths, double *octaves, size_t count) {
    const Playback *playback = &block->sound->layer->playback;
    memset(octaves, 0, KNOTS * sizeof *octaves);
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

static double bounded_step(double step) {
    return step > LAYER_MAX_STEP ? LAYER_MAX_STEP : step > 0 ? step : 0;
}

/* Points a frame. */
typedef struct Steps {
    double at_knots[KNOTS], fastest;
    bool is_steady; /* then only the first knot is filled in */
} Steps;

static void find_steps(const ToneBlock *block, PitchTrack *track, Steps *found, size_t count) {
    const Playback *playback = &block->sound->layer->playback;
    double *steps = found->at_knots, fastest = 0;
    bool is_modulated = modulate(block, &playback->pitch, steps, count);
    if (is_modulated) {
        block->context->kernels->phase->pitch_ratios(steps, NULL, NULL, count);
    }
    pitch_follow(track, block);
    const PitchRun *run = track->runs;
    found->is_steady = !is_modulated && track->run_count == 1 && run->chirp == 0;
    count = found->is_steady ? 1 : count;
    for (uint32_t i = 0, frame = BLEP_REACH; i < count; i++, frame += STRIDE) {
        while (frame >= run->first + run->frames) {
            run++;
        }
        double step = (run->step + run->chirp * (frame - run->first)) * playback->points_per_cycle;
        step = is_modulated ? step * steps[i] : step;
        fastest = step > fastest ? step : fastest;
        steps[i] = bounded_step(step);
    }
    found->fastest = fastest;
}

/* ---- The recording ---- */

static size_t point_bytes(const SampleData *recording) {
    return recording->floats ? sizeof *recording->floats : sizeof *recording->shorts;
}

static void copy_points(const SampleData *recording, int64_t first, int64_t count, char *out) {
    size_t size = point_bytes(recording);
    size_t known = (size_t)frame_max(frame_min(count, recording->count - first), 0);
    if (known && recording->floats) {
        memcpy(out, recording->floats + first, known * size);
    } else if (known) {
        memcpy(out, recording->shorts + first, known * size);
    }
    memset(out + known * size, 0, ((size_t)count - known) * size);
}

/* Writes out the points from a position on, with the loop unrolled and silence around them. */
static void gather(const Playback *playback, const PlaybackState *state, int64_t position,
                   int64_t count, char *out) {
    int64_t loop_points = playback->loop_end - playback->loop_start;
    size_t size = point_bytes(playback->recording);
    for (int64_t taken; count > 0; position += taken, out += (size_t)taken * size, count -= taken) {
        bool is_looping = position < state->loop_exit;
        int64_t point =
            !is_looping ? position - state->loop_exit + playback->loop_end
            : position < playback->loop_end
                ? position
                : playback->loop_start + (position - playback->loop_start) % loop_points;
        int64_t end = is_looping ? playback->loop_end : playback->end;
        if (position < playback->start || point >= end) {
            taken =
                position < playback->start ? frame_min(count, playback->start - position) : count;
            memset(out, 0, (size_t)taken * size);
        } else {
            taken = frame_min(count, end - point);
            copy_points(playback->recording, point, taken, out);
        }
    }
}

StretchRange playback_stretches(const Score *score, const Tone *tone) {
    Extremes steps = tone_step_extremes(score->points, tone, &score->sounds[tone->style->sound],
                                        score->master.rate_hz);
    return (StretchRange){stretch_for_step(steps.lowest), stretch_for_step(steps.highest)};
}

PointWindow playback_window_new(Arena *arena, const SincTable *longest, Stretch stretch) {
    size_t points = (size_t)((TONE_BLOCK_FRAMES + 1) * portable_exp2((stretch + 1) / 12.0));
    points += longest->short_count;
    return (PointWindow){ARENA_ALIGNED(arena, int16_t, points),
                         ARENA_ALIGNED(arena, float, points)};
}

static void start(const ToneBlock *block, double step, PlaybackState *state) {
    const Playback *playback = &block->sound->layer->playback;
    Frame delay = frames_from_seconds(playback->delay_seconds, block->rate_hz);
    *state = (PlaybackState){.position = playback->start - (int64_t)((double)delay * step),
                             .loop_exit = playback->loop_mode == LOOP_NONE ? 0 : INT64_MAX,
                             .stretches = playback_stretches(block->context->score, block->tone)};
}

/* At the first end of the loop that no frame before the gate has looked past. */
static void leave_loop(const Playback *playback, int64_t furthest, PlaybackState *state) {
    int64_t points = playback->loop_end - playback->loop_start;
    int64_t rounds = (frame_max(furthest - playback->loop_end, 0) + points - 1) / points;
    state->loop_exit = playback->loop_end + rounds * points;
}

/* Returns the position after the last run. */
static uint64_t make_runs(const Steps *found, size_t count, uint64_t position, ResampleRun *runs) {
    const double *steps = found->at_knots;
    int64_t step = (int64_t)(steps[0] * 0x1p32 + 0.5);
    for (size_t i = 0; found->is_steady && i < count; i++, position += (uint64_t)step * STRIDE) {
        runs[i] = (ResampleRun){position, (uint64_t)step, 0};
    }
    for (size_t i = 0; !found->is_steady && i < count; i++) {
        int64_t next = (int64_t)(steps[i + 1] * 0x1p32 + 0.5), chirp = (next - step) / STRIDE;
        runs[i] = (ResampleRun){position, (uint64_t)step, (uint64_t)chirp};
        position += (uint64_t)(step * STRIDE + chirp * (STRIDE * (STRIDE - 1) / 2));
        step = next;
    }
    return position;
}

static void copy_block(const ToneBlock *block, const PlaybackState *state, PointWindow window,
                       float *out) {
    const Playback *playback = &block->sound->layer->playback;
    if (playback->recording->floats) {
        gather(playback, state, state->position, (int64_t)block->frames, (char *)out);
    } else {
        gather(playback, state, state->position, (int64_t)block->frames, (char *)window.shorts);
        block->context->kernels->fir->widen(out, window.shorts, block->frames);
    }
}

void playback_render(const ToneBlock *block, PlaybackState *state, PitchTrack *track,
                     PointWindow window, float *out) {
    const Playback *playback = &block->sound->layer->playback;
    size_t count = block->frames / STRIDE;
    Steps steps;
    find_steps(block, track, &steps, count + 1);
    if (block->age == 0) {
        start(block, steps.at_knots[0], state);
    }
    ResampleRun runs[KNOTS];
    uint64_t end = make_runs(&steps, count, state->fraction, runs);
    Stretch stretch = stretch_for_step(steps.fastest);
    const SincTable *table =
        block->context
            ->sincs[frame_min(frame_max(stretch, state->stretches.least), state->stretches.most)];
    Frame to_gate = block->tone->gate_frame - block->tone->start_frame - block->age;
    if (playback->loop_mode == LOOP_UNTIL_RELEASE && state->loop_exit == INT64_MAX &&
        to_gate < (Frame)block->frames) {
        uint64_t at_gate = to_gate > 0 ? runs[to_gate / STRIDE].position : 0;
        leave_loop(playback, state->position + (int64_t)(at_gate >> 32) + table->tap_count, state);
    }
    const FirKernels *fir = block->context->kernels->fir;
    int64_t first = state->position + 1 - table->tap_count / 2;
    int64_t points = (int64_t)(end >> 32) + table->tap_count;
    if (steps.fastest > LAYER_MAX_STEP || stretch > state->stretches.most + 1) {
        memset(out, 0, block->frames * sizeof *out);
    } else if (state->fraction == 0 && end == block->frames * ONE_POINT && stretch == 0 &&
               state->stretches.most == 0 && block->tone->style->pitch.count == 1) {
        copy_block(block, state, window, out);
    } else if (playback->recording->floats) {
        gather(playback, state, first, points, (char *)window.floats);
        fir->resample(out, window.floats, table, runs, count);
    } else {
        gather(playback, state, first, points, (char *)window.shorts);
        fir->resample_shorts(out, window.shorts, table, runs, count);
    }
    state->position += (int64_t)(end >> 32);
    state->fraction = (uint32_t)end;
}

/* ---- The filter ---- */

void playback_filter(const ToneBlock *block, FilterState *state, ScaledBuffer *signal) {
    const Playback *playback = &block->sound->layer->playback;
    size_t count = block->frames / STRIDE + 1;
    double octaves[KNOTS], base = portable_log2(playback->cutoff_hz / block->rate_hz);
    float starts[KNOTS + MAX_LANES] = {0}, middles[KNOTS + MAX_LANES] = {0};
    modulate(block, &playback->cutoff, octaves, count);
    if (block->sound->filter.kind == FILTER_OFF) {
        filter_add_cutoff_curve(block, block->age, starts, count);
    }
    float lowest = (float)portable_log2(LOWEST_CUTOFF_HZ / block->rate_hz);
    float highest = (float)portable_log2(fmin(HIGHEST_CUTOFF_HZ / block->rate_hz, HIGHEST_SHARE));
    /* Loops of a fixed length are vectorised. */
    for (size_t i = 0; i < KNOTS; i++) {
        float cutoff = starts[i] + (float)(base + octaves[i]);
        cutoff = cutoff < lowest ? lowest : cutoff;
        starts[i] = cutoff > highest ? highest : cutoff;
    }
    for (size_t i = 0; i < KNOTS; i++) {
        middles[i] = (starts[i] + starts[i + 1]) / 2;
    }
    FilterSweep sweep = {OUTPUT_LOWPASS, (float)(1 / playback->q), starts, middles};
    filter_run(block, &sweep, state, signal);
}
