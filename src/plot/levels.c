#include "plot/levels.h"

#include <math.h>

enum {
    BLOCK_FRAMES = 16384,
    BLOCK_SAMPLES = BLOCK_FRAMES * MASTER_MAX_CHANNELS
};

typedef struct Meter {
    const RenderPlan *plan;
    Score unlimited_score; /* the same music with nothing to hold its peaks down */
    double ceiling;
    Renderer *renderer;
    Renderer *unlimited_renderer; /* runs alongside from the first overload on */
    float *samples, *unlimited_samples;
    Frame block_frame, block_end_frame;
} Meter;

static scorec_status read_block(Meter *meter) {
    Selection selection = meter->plan->selection;
    Frame frame = meter->block_frame = meter->block_end_frame;
    double done = (double)(frame - selection.first_frame) /
                  (double)(selection.end_frame - selection.first_frame);
    if (!progress_report(meter->plan->progress, done)) {
        return SCOREC_CANCELLED;
    }
    meter->block_end_frame += BLOCK_FRAMES;
    renderer_read(meter->renderer, meter->samples, BLOCK_FRAMES);
    if (!meter->unlimited_renderer && renderer_overload(meter->renderer).peak > 0) {
        RenderPlan rest = {.selection = {frame, selection.end_frame, selection.voices},
                           .threads = meter->plan->threads};
        scorec_status status =
            renderer_new(&meter->unlimited_score, &rest, &meter->unlimited_renderer);
        if (status != SCOREC_OK) {
            return status;
        }
    }
    if (meter->unlimited_renderer) {
        renderer_read(meter->unlimited_renderer, meter->unlimited_samples, BLOCK_FRAMES);
    }
    return SCOREC_OK;
}

static scorec_status measure_column(Meter *meter, Levels *levels, Strip span, Column *column) {
    double weight = 1 / (double)(span.end_frame - span.first_frame);
    *column = (Column){.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
    for (Frame frame = span.first_frame; frame < span.end_frame; frame++) {
        scorec_status status = frame < meter->block_end_frame ? SCOREC_OK : read_block(meter);
        if (status != SCOREC_OK) {
            return status;
        }
        size_t at = (size_t)(frame - meter->block_frame) * levels->channels;
        for (size_t channel = 0; channel < levels->channels; channel++, at++) {
            float sample = meter->samples[at];
            column->low[channel] = sample < column->low[channel] ? sample : column->low[channel];
            column->high[channel] = sample > column->high[channel] ? sample : column->high[channel];
            column->mean_square[channel] += weight * sample * sample;
            column->is_overloaded |= fabsf(meter->unlimited_samples[at]) > (float)meter->ceiling;
        }
    }
    for (size_t channel = 0; channel < levels->channels; channel++) {
        levels->peak = fmaxf(levels->peak, fmaxf(-column->low[channel], column->high[channel]));
    }
    return SCOREC_OK;
}

static scorec_status measure_strip(Meter *meter, Levels *levels, const StripLevels *part) {
    scorec_status status = SCOREC_OK;
    for (size_t i = 0; i < part->column_count && status == SCOREC_OK; i++) {
        Strip span = strip_part(part->strip, i, part->column_count);
        status = measure_column(meter, levels, span, &part->columns[i]);
    }
    return status;
}

scorec_status levels_measure(Arena *arena, const Score *score, const RenderPlan *plan,
                             size_t strip_count, Levels *levels) {
    *levels = (Levels){.strip_count = strip_count, .channels = score->master.channels};
    Strip whole = {plan->selection.first_frame, plan->selection.end_frame};
    for (size_t i = 0; i < strip_count; i++) {
        Strip strip = strip_part(whole, i, strip_count);
        Frame frames = strip.end_frame - strip.first_frame;
        size_t count = frames < STRIP_WIDTH ? (size_t)frames : STRIP_WIDTH;
        levels->strips[i] = (StripLevels){strip, ARENA_ARRAY(arena, Column, count), count};
    }
    Meter meter = {.plan = plan,
                   .unlimited_score = *score,
                   .ceiling = score->master.peaks.ceiling,
                   .samples = ARENA_ARRAY(arena, float, BLOCK_SAMPLES),
                   .unlimited_samples = ARENA_ARRAY(arena, float, BLOCK_SAMPLES),
                   .block_end_frame = whole.first_frame};
    meter.unlimited_score.master.peaks = (Peaks){PEAKS_CLIP, 1};
    meter.unlimited_score.master.depth = DEPTH_FLOAT;

    /* The arena is not used from here on, since running out of it would leak the renderers. */
    scorec_status status = renderer_new(score, plan, &meter.renderer);
    if (status != SCOREC_OK) {
        return status;
    }
    for (size_t i = 0; i < strip_count && status == SCOREC_OK; i++) {
        status = measure_strip(&meter, levels, &levels->strips[i]);
    }
    levels->overload = renderer_overload(meter.renderer);
    renderer_free(meter.renderer);
    renderer_free(meter.unlimited_renderer);
    return status;
}
