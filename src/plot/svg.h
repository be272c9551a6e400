/* The few SVG elements that the picture is made of. Lengths are pixels, and y grows downwards. */
#ifndef PLOT_SVG_H
#define PLOT_SVG_H

#include "base/text.h"

typedef struct SvgPoint {
    double x, y;
} SvgPoint;

typedef struct SvgBox {
    double left, top, width, height;
} SvgBox;

/* Attributes for svg_label. */
#define SVG_CENTRED " text-anchor=\"middle\""
#define SVG_RIGHT_ALIGNED " text-anchor=\"end\""

/* A user's text, cut short with an ellipsis if it is wider than `max_cells` Latin letters. */
typedef struct Caption {
    const char *text;
    size_t cells;
} Caption;

Caption svg_caption(Arena *arena, const char *string, size_t max_cells);

/* Printable text, escaped for use between tags. */
void svg_text(Text *svg, const char *string);
/* `at` is on the baseline. `attributes` is empty or starts with a space. */
void svg_label(Text *svg, SvgPoint at, const char *attributes, const char *string);
void svg_box(Text *svg, SvgBox box, const char *colour);
void svg_line(Text *svg, SvgPoint from, SvgPoint to, const char *colour);
/* One step of a path's data: "M10 20.5". */
void svg_step(Text *path, char command, SvgPoint to);

#endif
