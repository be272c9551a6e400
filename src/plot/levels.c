#include "plot/levels.h"

#include <math.h>

enum {
    BLOCK_FRAMES = 16384,
    BLOCK_SAMPLES = BLOCK_FRAMES * MASTER_MAX_CHANNELS
};

typedef struct LevelScanner {
    const RenderPlan *plan;
    Score unlimited_score; /* the same score without limiting or clipping */
    double ceiling;
    Renderer *renderer;
    Renderer *unlimited_renderer; /* runs alongside from the first overload on */
    float *samples, *unlimited_samples;
    Frame block_frame, block_end_frame;
} LevelScanner;

static scorec_status read_block(LevelScanner *scanner) {
    Selection selection = scanner->plan->selection;
    Frame frame = scanner->block_frame = scanner->block_end_frame;
    double done = (double)(frame - selection.first_frame) /
                  (double)(selection.end_frame - selection.first_frame);
    if (!progress_report(scanner->plan->progress, done)) {
        return SCOREC_CANCELLED;
    }
    scanner->block_end_frame += BLOCK_FRAMES;
    renderer_read(scanner->renderer, scanner->samples, BLOCK_FRAMES);
    if (!scanner->unlimited_renderer && renderer_overload(scanner->renderer).peak > 0) {
        RenderPlan rest = {.selection = {frame, selection.end_frame, selection.paths},
                           .threads = scanner->plan->threads};
        scorec_status status =
            renderer_new(&scanner->unlimited_score, &rest, &scanner->unlimited_renderer);
        if (status != SCOREC_OK) {
            return status;
        }
    }
    if (scanner->unlimited_renderer) {
        renderer_read(scanner->unlimited_renderer, scanner->unlimited_samples, BLOCK_FRAMES);
    }
    return SCOREC_OK;
}

static scorec_status measure_column(LevelScanner *scanner, WaveformLevels *levels, Strip span,
                                    PixelColumn *column) {
    double weight = 1 / (double)(span.end_frame - span.first_frame);
    *column = (PixelColumn){.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
    for (Frame frame = span.first_frame; frame < span.end_frame; frame++) {
        scorec_status status = frame < scanner->block_end_frame ? SCOREC_OK : read_block(scanner);
        if (status != SCOREC_OK) {
            return status;
        }
        size_t at = (size_t)(frame - scanner->block_frame) * levels->channels;
        for (size_t channel = 0; channel < levels->channels; channel++, at++) {
            float sample = scanner->samples[at];
            column->low[channel] = sample < column->low[channel] ? sample : column->low[channel];
            column->high[channel] = sample > column->high[channel] ? sample : column->high[channel];
            column->mean_square[channel] += weight * sample * sample;
            column->is_overloaded |=
                fabsf(scanner->unlimited_samples[at]) > (float)scanner->ceiling;
        }
    }
    for (size_t channel = 0; channel < levels->channels; channel++) {
        levels->peak = fmaxf(levels->peak, fmaxf(-column->low[channel], column->high[channel]));
    }
    return SCOREC_OK;
}

static scorec_status measure_strip(LevelScanner *scanner, WaveformLevels *levels,
                                   const StripLevels *part) {
    scorec_status status = SCOREC_OK;
    for (size_t i = 0; i < part->column_count && status == SCOREC_OK; i++) {
        Strip span = strip_part(part->strip, i, part->column_count);
        status = measure_column(scanner, levels, span, &part->columns[i]);
    }
    return status;
}

scorec_status levels_measure(Arena *arena, const Score *score, const RenderPlan *plan,
                             size_t strip_count, WaveformLevels *levels) {
    *levels = (WaveformLevels){.strip_count = strip_count, .channels = score->master.channels};
    Strip whole = {plan->selection.first_frame, plan->selection.end_frame};
    for (size_t i = 0; i < strip_count; i++) {
        Strip strip = strip_part(whole, i, strip_count);
        Frame frames = strip.end_frame - strip.first_frame;
        size_t count = frames < STRIP_WIDTH ? (size_t)frames : STRIP_WIDTH;
        levels->strips[i] = (StripLevels){strip, ARENA_ARRAY(arena, PixelColumn, count), count};
    }
    LevelScanner scanner = {.plan = plan,
                            .unlimited_score = *score,
                            .ceiling = score->master.peaks.ceiling,
                            .samples = ARENA_ARRAY(arena, float, BLOCK_SAMPLES),
                            .unlimited_samples = ARENA_ARRAY(arena, float, BLOCK_SAMPLES),
                            .block_end_frame = whole.first_frame};
    scanner.unlimited_score.master.peaks = (Peaks){PEAKS_CLIP, 1};
    scanner.unlimited_score.master.depth = DEPTH_FLOAT;

    /* The arena is not used from here on, since running out of it would leak the renderers. */
    scorec_status status = renderer_new(score, plan, &scanner.renderer);
    if (status != SCOREC_OK) {
        return status;
    }
    for (size_t i = 0; i < strip_count && status == SCOREC_OK; i++) {
        status = measure_strip(&scanner, levels, &levels->strips[i]);
    }
    levels->overload = renderer_overload(scanner.renderer);
    renderer_free(scanner.renderer);
    renderer_free(scanner.unlimited_renderer);
    return status;
}
