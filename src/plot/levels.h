/* The minimum, maximum and mean square of the audio in each pixel column. */
#ifndef PLOT_LEVELS_H
#define PLOT_LEVELS_H

#include "plot/strip.h"
#include "render/renderer.h"

typedef struct PixelColumn {
    float low[MASTER_MAX_CHANNELS], high[MASTER_MAX_CHANNELS];
    double mean_square[MASTER_MAX_CHANNELS];
    bool is_overloaded; /* before the limiter or clipping */
} PixelColumn;

typedef struct StripLevels {
    Strip strip;
    PixelColumn
        *columns; /* equal parts of the strip: one a pixel, or one a frame if that is fewer */
    size_t column_count;
} StripLevels;

typedef struct WaveformLevels {
    StripLevels strips[MAX_STRIPS];
    size_t strip_count;
    uint32_t channels;
    float peak;
    RenderOverload overload;
} WaveformLevels;

/* Renders the selection. Returns SCOREC_OK, SCOREC_ERROR_MEMORY or SCOREC_CANCELLED. */
scorec_status levels_measure(Arena *arena, const Score *score, const RenderPlan *plan,
                             size_t strip_count, WaveformLevels *levels);

#endif
