#include "plot/roll.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "plot/strokes.h"

enum {
    ONSETS_PER_STRIP = 400,
    MIN_KEYS = 13,
    MAX_KEY_HEIGHT = 14,
    KEYS_HEIGHT_ALONE = 480,
    KEYS_HEIGHT_AMONG_STRIPS = 320,
    DRUM_ROW_HEIGHT = 14,
    LABEL_HEIGHT = 11,
    MAX_DRUM_NAME_CELLS = 10,
    /* Past this many strokes in all, one is drawn only if it touches an empty cell. That
     * bounds the file's size, and leaves out only what has a close neighbour. */
    MAX_UNCROWDED_STROKES = 50000,
    CELL_SIZE = 4,
    CELL_COLUMNS = STRIP_WIDTH / CELL_SIZE + 1
};

static const double MIN_STROKE_LENGTH = 0.8, MIN_STROKE_WIDTH = 2;
static const char SHADED_ROW_COLOUR[] = "#eceef3";

/* ---- Planning ---- */

static bool is_drum(const Roll *roll, const Note *note) {
    return roll->score->sounds[note->style->sound].is_drum;
}

/* The drum's row, or `drum_count` if it has none of its own. */
static size_t find_drum(const Roll *roll, const char *name) {
    size_t drum = 0;
    while (drum < roll->drum_count && strcmp(roll->drums[drum], name) != 0) {
        drum++;
    }
    return drum;
}

static void add_drum(Roll *roll, const char *name) {
    if (find_drum(roll, name) == ROLL_MAX_DRUM_ROWS) {
        roll->has_further_drums = true;
    } else if (find_drum(roll, name) == roll->drum_count) {
        roll->drums[roll->drum_count++] = name;
    }
}

static void fit_keys(Roll *roll, double lowest, double highest) {
    int span = (int)round(highest) - (int)round(lowest) + 1;
    roll->key_count = span + 2 > MIN_KEYS ? span + 2 : MIN_KEYS;
    roll->highest_key = (int)round(highest) + (roll->key_count - span) / 2;
    double room = roll->strip_count == 1 ? KEYS_HEIGHT_ALONE : KEYS_HEIGHT_AMONG_STRIPS;
    roll->key_height = fmin(room / roll->key_count, MAX_KEY_HEIGHT);
}

static double keys_height(const Roll *roll) {
    return roll->key_count * roll->key_height;
}

Roll roll_plan(Arena *arena, const Score *score, Selection selection) {
    Roll roll = {.score = score, .paths = selection.paths};
    bool *is_shown = ARENA_ARRAY(arena, bool, score->voice_count);
    double lowest = INFINITY, highest = -INFINITY;
    size_t onset_count = 0, stroke_count = 0;
    Frame last_onset = -1;
    StrokeReader reader = strokes_open(score, selection);
    for (Stroke stroke; strokes_read(&reader, &stroke); stroke_count++) {
        is_shown[stroke.note->style->voice] = true;
        if (stroke.start_frame > last_onset) {
            last_onset = stroke.start_frame;
            onset_count++;
        }
        if (is_drum(&roll, stroke.note)) {
            add_drum(&roll, stroke.note->style->name);
        } else {
            lowest = fmin(lowest, fmin(stroke.start_key, stroke.end_key));
            highest = fmax(highest, fmax(stroke.start_key, stroke.end_key));
        }
    }
    size_t strips_wanted = 1 + onset_count / ONSETS_PER_STRIP;
    roll.strip_count = strips_wanted < MAX_STRIPS ? strips_wanted : MAX_STRIPS;
    roll.is_crowded = stroke_count > MAX_UNCROWDED_STROKES;
    if (lowest <= highest) {
        fit_keys(&roll, lowest, highest);
    }
    roll.height = keys_height(&roll) + (double)roll.drum_count * DRUM_ROW_HEIGHT;
    roll.legend = legend_new(arena, score, is_shown);
    return roll;
}

/* ---- Rows ---- */

/* These two are from the top of the roll to the middle of the row. */
static double key_y(const Roll *roll, double key) {
    return (roll->highest_key - key + 0.5) * roll->key_height;
}

static double drum_row_y(const Roll *roll, size_t drum) {
    return keys_height(roll) + ((double)drum + 0.5) * DRUM_ROW_HEIGHT;
}

static void shade_row(Text *svg, double y, double height) {
    svg_box(svg, (SvgBox){STRIP_LEFT, y - height / 2, STRIP_WIDTH, height}, SHADED_ROW_COLOUR);
}

static void rule_row(Text *svg, double y) {
    svg_line(svg, (SvgPoint){STRIP_LEFT, y}, (SvgPoint){STRIP_RIGHT, y}, GRID_COLOUR);
}

static void draw_key_row(Text *svg, const Roll *roll, int key, double y) {
    /* `room` is the semitones to the nearest name that is shown whenever this one is. */
    static const struct {
        char name[3];
        int room;
    } KEYS[] = {{"c", 12}, {"c#", 0}, {"d", 1},  {"d#", 0}, {"e", 3},  {"f", 1},
                {"f#", 0}, {"g", 3},  {"g#", 0}, {"a", 1},  {"a#", 0}, {"b", 1}};
    int octave = (int)floor(key / 12.0), step = key - 12 * octave;
    if (KEYS[step].room == 0) {
        shade_row(svg, y, roll->key_height);
    } else if (KEYS[step].room * roll->key_height >= LABEL_HEIGHT || step == 0) {
        char name[16];
        snprintf(name, sizeof name, "%s%d", KEYS[step].name, octave - 1);
        strip_label_row(svg, y, name);
    }
    if (step == 0) {
        rule_row(svg, y + roll->key_height / 2);
    }
}

void roll_draw_rows(Text *svg, const Roll *roll, double top) {
    text_add(svg, "<g class=\"rows\">\n");
    svg_box(svg, (SvgBox){STRIP_LEFT, top, STRIP_WIDTH, roll->height}, PANEL_COLOUR);
    for (int key = roll->highest_key; key > roll->highest_key - roll->key_count; key--) {
        draw_key_row(svg, roll, key, top + key_y(roll, key));
    }
    for (size_t drum = 0; drum < roll->drum_count; drum++) {
        double y = top + drum_row_y(roll, drum);
        bool is_shared = roll->has_further_drums && drum + 1 == roll->drum_count;
        const char *name = is_shared ? "others" : roll->drums[drum];
        rule_row(svg, y - DRUM_ROW_HEIGHT / 2.0);
        strip_label_row(svg, y, svg_caption(svg->arena, name, MAX_DRUM_NAME_CELLS).text);
    }
    text_add(svg, "</g>\n");
}

/* ---- Notes ---- */

/* One path for each entry of the legend. */
typedef struct PathLayer {
    Text paths[LEGEND_MAX_ENTRIES];
    double stroke_width;
} PathLayer;

typedef struct RollCanvas {
    const Roll *roll;
    Strip strip;
    PathLayer notes, hits;
    bool *is_cell_filled;
    const Note *last_note;
    SvgPoint last_point;
} RollCanvas;

/* Fills the cells along a line, and tells whether any was empty. */
static bool fill_cells(RollCanvas *canvas, SvgPoint from, SvgPoint to) {
    int steps = 1 + (int)(fmax(to.x - from.x, fabs(to.y - from.y)) / CELL_SIZE);
    bool any_was_empty = false;
    for (int i = 0; i <= steps; i++) {
        size_t column = (size_t)((from.x + (to.x - from.x) * i / steps - STRIP_LEFT) / CELL_SIZE);
        size_t row = (size_t)((from.y + (to.y - from.y) * i / steps) / CELL_SIZE);
        bool *is_filled = &canvas->is_cell_filled[row * CELL_COLUMNS + column];
        any_was_empty |= !*is_filled;
        *is_filled = true;
    }
    return any_was_empty;
}

static void add_stroke(RollCanvas *canvas, const Stroke *stroke) {
    const Roll *roll = canvas->roll;
    const Note *note = stroke->note;
    SvgPoint from = {strip_x(canvas->strip, (double)stroke->start_frame),
                     key_y(roll, stroke->start_key)};
    SvgPoint to = {strip_x(canvas->strip, (double)stroke->end_frame), key_y(roll, stroke->end_key)};
    PathLayer *layer = &canvas->notes;
    if (is_drum(roll, note)) {
        size_t drum = find_drum(roll, note->style->name);
        from.y = to.y = drum_row_y(roll, drum < roll->drum_count ? drum : drum - 1);
        layer = &canvas->hits;
    }
    if (roll->is_crowded && !fill_cells(canvas, from, to)) {
        return;
    }

    Text *path = &layer->paths[roll->legend->entry_of_voice[note->style->voice]];
    if (note != canvas->last_note || from.x != canvas->last_point.x) {
        svg_step(path, 'M', from);
    }
    canvas->last_note = note;
    canvas->last_point = to;
    if (stroke->ends_note) {
        /* A gap shows where a repeated note starts anew. */
        double shortest = roll->is_crowded ? CELL_SIZE : MIN_STROKE_LENGTH;
        to.x = fmax(to.x - fmin((to.x - from.x) / 4, 1.5), from.x + shortest);
    }
    if (from.y == to.y) {
        text_printf(path, "H%s", decimal_short(to.x, 1).digits);
    } else {
        svg_step(path, 'L', to);
    }
}

static PathLayer layer_new(Arena *arena, double row_height) {
    PathLayer layer = {.stroke_width = fmax(0.8 * row_height, MIN_STROKE_WIDTH)};
    for (size_t i = 0; i < LEGEND_MAX_ENTRIES; i++) {
        layer.paths[i].arena = arena;
    }
    return layer;
}

/* Backwards, so that the first voices, which tend to have the tune, lie on top. */
static void draw_layer(Text *svg, const PathLayer *layer, const Legend *legend) {
    for (size_t i = legend->entry_count; i-- > 0;) {
        if (layer->paths[i].length) {
            text_printf(svg, "<path stroke=\"%s\" stroke-width=\"%s\" d=\"%s\"><title>",
                        legend->entries[i].colour, decimal_short(layer->stroke_width, 1).digits,
                        layer->paths[i].bytes);
            svg_text(svg, legend->entries[i].name.text);
            text_add(svg, "</title></path>\n");
        }
    }
}

void roll_draw_notes(Text *svg, const Roll *roll, Strip strip, double top) {
    Arena *scratch = arena_new_child(svg->arena);
    size_t cell_rows = (size_t)(roll->height / CELL_SIZE) + 1;
    RollCanvas canvas = {.roll = roll,
                         .strip = strip,
                         .notes = layer_new(scratch, roll->key_height),
                         .hits = layer_new(scratch, DRUM_ROW_HEIGHT),
                         .is_cell_filled = ARENA_ARRAY(scratch, bool, cell_rows *CELL_COLUMNS)};
    StrokeReader reader =
        strokes_open(roll->score, (Selection){strip.first_frame, strip.end_frame, roll->paths});
    for (Stroke stroke; strokes_read(&reader, &stroke);) {
        add_stroke(&canvas, &stroke);
    }
    text_printf(svg,
                "<g class=\"notes\" transform=\"translate(0 %s)\" fill=\"none\" "
                "stroke-opacity=\"0.85\" stroke-linejoin=\"round\">\n",
                decimal_short(top, 1).digits);
    draw_layer(svg, &canvas.notes, roll->legend);
    draw_layer(svg, &canvas.hits, roll->legend);
    text_add(svg, "</g>\n");
    arena_free(scratch);
}
