/* Like printed music, a long score is cut into strips that stand one under another. */
#ifndef PLOT_STRIP_H
#define PLOT_STRIP_H

#include "plot/svg.h"
#include "score/score.h"

enum {
    PAGE_WIDTH = 1200,
    STRIP_LEFT = 80,
    STRIP_WIDTH = 1100,
    STRIP_RIGHT = STRIP_LEFT + STRIP_WIDTH,
    MAX_STRIPS = 6
};

#define PANEL_COLOUR "#f8f9fb"
#define GRID_COLOUR "#ccd1d9"

typedef struct Strip {
    Frame first_frame, end_frame;
} Strip;

/* The `index`th of `count` equal parts. */
Strip strip_part(Strip whole, size_t index, size_t count);
double strip_x(Strip strip, double frame);

/* A label left of the strip, level with `y`. */
void strip_label_row(Text *svg, double y, const char *string);
/* Bar lines from `top` to `bottom`, with their numbers above. */
void strip_draw_bars(Text *svg, const Score *score, Strip strip, double top, double bottom);
/* The clock times under `top`. */
void strip_draw_clock(Text *svg, const Score *score, Strip strip, double top);
/* The file's loop points, if it has any. */
void strip_draw_loop(Text *svg, const Score *score, Strip strip, double top, double bottom);

#endif
