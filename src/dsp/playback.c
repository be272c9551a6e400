#include "dsp/playback.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "dsp/filter.h"
#include "dsp/font_modulation.h"
#include "score/audio_length.h"
#include "score/lookup.h"

/* In semitones. A tone that moves no more, as with a vibrato, keeps to one table. */
static const Stretch NARROW_RANGE = 2;
static const double MOST_FORESEEN_RISE = 1.2;
static const uint64_t ONE_POINT = UINT64_C(1) << 32;
/* The range of a font's cutoff, which also stays below this share of the rate. */
static const double LOWEST_CUTOFF_HZ = 19.4454, HIGHEST_CUTOFF_HZ = 19912.1, HIGHEST_SHARE = 0.45;

/* ---- The steps ---- */

static double bounded_step(double step) {
    return step > LAYER_MAX_STEP ? LAYER_MAX_STEP : step > 0 ? step : 0;
}

/* Points a frame. */
typedef struct Steps {
    double at_knots[FONT_KNOTS], fastest;
    bool is_steady; /* then only the first knot is filled in */
} Steps;

static void find_steps(const ToneBlock *block, PitchTrack *track, Steps *found, size_t count) {
    const Playback *playback = &block->sound->layer->playback;
    double *steps = found->at_knots, fastest = 0;
    bool is_modulated = font_modulate(block, &playback->pitch, steps, count);
    if (is_modulated) {
        block->context->kernels->phase->pitch_ratios(steps, NULL, NULL, count);
    }
    pitch_follow(track, block);
    const PitchRun *run = track->runs;
    found->is_steady = !is_modulated && track->run_count == 1 && run->chirp == 0;
    count = found->is_steady ? 1 : count;
    for (uint32_t i = 0, frame = BLEP_REACH; i < count; i++, frame += FONT_KNOT_FRAMES) {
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

static int64_t point_at(const Playback *playback, const PlaybackState *state, int64_t position) {
    int64_t loop_points = playback->loop_end - playback->loop_start;
    return position >= state->loop_exit ? position - state->loop_exit + playback->loop_end
           : position < playback->loop_end
               ? position
               : playback->loop_start + (position - playback->loop_start) % loop_points;
}

/* The point up to which the recording plays straight on from a position. */
static int64_t piece_end(const Playback *playback, const PlaybackState *state, int64_t position) {
    return position < state->loop_exit ? playback->loop_end : playback->end;
}

/* Writes out the points from a position on, with the loop unrolled and silence around them. */
static void gather(const Playback *playback, const PlaybackState *state, int64_t position,
                   int64_t count, char *out) {
    size_t size = point_bytes(playback->recording);
    for (int64_t taken; count > 0; position += taken, out += (size_t)taken * size, count -= taken) {
        int64_t point = point_at(playback, state, position);
        int64_t end = piece_end(playback, state, position);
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
    Stretch least = stretch_for_step(steps.lowest), most = stretch_for_step(steps.highest);
    return (StretchRange){most - least > NARROW_RANGE ? least : most, most};
}

PointWindow playback_window_new(Arena *arena, const SincTable *longest, Stretch stretch) {
    size_t points =
        (size_t)(TONE_BLOCK_FRAMES * stretch_limit(stretch + 1)) + 2 + longest->short_count;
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

/* A block's runs, and the position after the last. */
typedef struct Runs {
    ResampleRun items[FONT_KNOTS];
    size_t count;
    uint64_t end;
} Runs;

static int64_t fixed_step(double step) {
    return (int64_t)(step * 0x1p32 + 0.5);
}

static void make_runs(const Steps *steps, size_t count, uint64_t position, Runs *runs) {
    int64_t step = fixed_step(steps->at_knots[0]);
    for (size_t i = 0; i < count; i++) {
        int64_t next = steps->is_steady ? step : fixed_step(steps->at_knots[i + 1]);
        int64_t chirp = (next - step) / FONT_KNOT_FRAMES;
        runs->items[i] = (ResampleRun){position, (uint64_t)step, (uint64_t)chirp};
        position += (uint64_t)(step * FONT_KNOT_FRAMES +
                               chirp * (FONT_KNOT_FRAMES * (FONT_KNOT_FRAMES - 1) / 2));
        step = next;
    }
    runs->count = count;
    runs->end = position;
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

static void resample(const ToneBlock *block, const PlaybackState *state, PointWindow window,
                     const Runs *runs, float *out) {
    const Playback *playback = &block->sound->layer->playback;
    const FirKernels *fir = block->context->kernels->fir;
    const SincTable *table = block->context->sincs[state->stretch];
    int64_t first = state->position + 1 - table->tap_count / 2;
    /* The kernel's places may be a hair past the true ones. */
    int64_t points = (int64_t)(runs->end >> 32) + 1 + table->tap_count;
    const SampleData *recording = playback->recording;
    if (recording->floats) {
        gather(playback, state, first, points, (char *)window.floats);
        fir->resample(out, window.floats, table, runs->items, runs->count);
        return;
    }
    int64_t point = point_at(playback, state, first), end = piece_end(playback, state, first);
    bool is_in_one_piece =
        first >= playback->start && point + points + MAX_LANES <= frame_min(end, recording->count);
    if (!is_in_one_piece) {
        gather(playback, state, first, points, (char *)window.shorts);
    }
    fir->resample_shorts(out, is_in_one_piece ? recording->shorts + point : window.shorts, table,
                         runs->items, runs->count);
}

/* Tables differ in their treble, so a change would click. It is faded, for as long as the old table
 * is enough for the steps. */
static void change_table(const ToneBlock *block, PlaybackState *state, PointWindow window,
                         const Runs *runs, Stretch stretch, float *out) {
    const GainKernels *gain = block->context->kernels->gain;
    double limit = stretch_limit(state->stretch) * 0x1p32;
    size_t count = 0;
    while (count < runs->count && (double)runs->items[count].step <= limit) {
        count++;
    }
    size_t frames = count * FONT_KNOT_FRAMES;
    float old[TONE_BLOCK_FRAMES];
    resample(block, state, window, runs, old);
    state->stretch = stretch;
    resample(block, state, window, runs, out);
    if (frames) {
        gain->combine(old, 1, out, -1, frames);
        gain->scale_by_line(old, old, frames, (LineSegment){1, -1 / (float)frames, 0});
        gain->mix(out, 1, old, frames);
    }
}

/* A rising pitch takes its next table a block early, which leaves time for the fade. */
static Stretch choose_stretch(const PlaybackState *state, const Steps *steps, size_t count) {
    const double *at = steps->at_knots;
    double rise = steps->is_steady || at[0] == 0 ? 1 : at[count] / at[0];
    Stretch stretch = stretch_for_step(steps->fastest * fmin(fmax(rise, 1), MOST_FORESEEN_RISE));
    return (Stretch)frame_min(frame_max(stretch, state->stretches.least), state->stretches.most);
}

void playback_render(const ToneBlock *block, PlaybackState *state, PitchTrack *track,
                     PointWindow window, float *out) {
    const Playback *playback = &block->sound->layer->playback;
    Steps steps;
    size_t count = block->frames / FONT_KNOT_FRAMES;
    find_steps(block, track, &steps, count + 1);
    if (block->age == 0) {
        start(block, steps.at_knots[0], state);
    }
    Runs runs;
    make_runs(&steps, count, state->fraction, &runs);
    Stretch stretch = choose_stretch(state, &steps, count);
    state->stretch = block->age == 0 ? stretch : state->stretch;
    Frame to_gate = block->tone->gate_frame - block->tone->start_frame - block->age;
    if (playback->loop_mode == LOOP_UNTIL_RELEASE && state->loop_exit == INT64_MAX &&
        to_gate < (Frame)block->frames) {
        uint64_t at_gate = to_gate > 0 ? runs.items[to_gate / FONT_KNOT_FRAMES].position : 0;
        uint32_t taps = block->context->sincs[frame_max(stretch, state->stretch)]->tap_count;
        leave_loop(playback, state->position + (int64_t)(at_gate >> 32) + taps, state);
    }
    if (steps.fastest > LAYER_MAX_STEP ||
        steps.fastest > stretch_limit(state->stretches.most + 1)) {
        memset(out, 0, block->frames * sizeof *out);
    } else if (state->fraction == 0 && runs.end == block->frames * ONE_POINT &&
               state->stretches.most == 0 && block->tone->style->pitch.count == 1) {
        copy_block(block, state, window, out);
    } else if (stretch == state->stretch) {
        resample(block, state, window, &runs, out);
    } else {
        change_table(block, state, window, &runs, stretch, out);
    }
    state->position += (int64_t)(runs.end >> 32);
    state->fraction = (uint32_t)runs.end;
}

/* ---- The filter ---- */

void playback_filter(const ToneBlock *block, FilterState *state, ScaledBuffer *signal) {
    const Playback *playback = &block->sound->layer->playback;
    size_t count = block->frames / FONT_KNOT_FRAMES + 1;
    double octaves[FONT_KNOTS], base = portable_log2(playback->cutoff_hz / block->rate_hz);
    float starts[FONT_KNOTS + MAX_LANES] = {0}, middles[FONT_KNOTS + MAX_LANES] = {0};
    font_modulate(block, &playback->cutoff, octaves, count);
    if (block->sound->filter.kind == FILTER_OFF) {
        filter_add_cutoff_curve(block, block->age, starts, count);
    }
    float lowest = (float)portable_log2(LOWEST_CUTOFF_HZ / block->rate_hz);
    float highest = (float)portable_log2(fmin(HIGHEST_CUTOFF_HZ / block->rate_hz, HIGHEST_SHARE));
    /* Loops of a fixed length are vectorised. */
    for (size_t i = 0; i < FONT_KNOTS; i++) {
        float cutoff = starts[i] + (float)(base + octaves[i]);
        cutoff = cutoff < lowest ? lowest : cutoff;
        starts[i] = cutoff > highest ? highest : cutoff;
    }
    for (size_t i = 0; i < FONT_KNOTS; i++) {
        middles[i] = (starts[i] + starts[i + 1]) / 2;
    }
    FilterSweep sweep = {OUTPUT_LOWPASS, (float)(1 / playback->q), starts, middles};
    filter_run(block, &sweep, state, signal);
}
