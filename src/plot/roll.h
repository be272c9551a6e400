/* The piano roll: a row for each semitone, and under those a row for each drum. */
#ifndef PLOT_ROLL_H
#define PLOT_ROLL_H

#include "plot/legend.h"
#include "plot/strip.h"

/* Any further drums share the last row. */
enum {
    ROLL_MAX_DRUM_ROWS = 20
};

typedef struct Roll {
    const Score *score;
    const bool *paths; /* as in Selection */
    const Legend *legend;
    size_t strip_count; /* enough to tell the notes apart, up to MAX_STRIPS */
    bool is_crowded;    /* too many notes to draw them all */
    int highest_key, key_count;
    double key_height, height;
    const char *drums[ROLL_MAX_DRUM_ROWS];
    size_t drum_count;
    bool has_further_drums;
} Roll;

/* Finds the rows, colours and strips that the selected notes need. */
Roll roll_plan(Arena *arena, const Score *score, Selection selection);
void roll_draw_rows(Text *svg, const Roll *roll, double top);
void roll_draw_notes(Text *svg, const Roll *roll, Strip strip, double top);

#endif
