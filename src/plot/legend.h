/* A colour for each voice that has notes in the picture. */
#ifndef PLOT_LEGEND_H
#define PLOT_LEGEND_H

#include "plot/svg.h"
#include "score/score.h"

/* Past this many, colours cannot be told apart, so the other voices share the last entry. */
enum {
    LEGEND_MAX_ENTRIES = 49
};

typedef struct LegendEntry {
    Caption name;
    char colour[8];
} LegendEntry;

typedef struct Legend {
    LegendEntry entries[LEGEND_MAX_ENTRIES];
    size_t entry_count;
    uint8_t *entry_of_voice;
} Legend;

/* `is_shown` has a flag for each voice. */
Legend *legend_new(Arena *arena, const Score *score, const bool *is_shown);
/* Returns the bottom. */
double legend_draw(Text *svg, const Legend *legend, double top);

#endif
