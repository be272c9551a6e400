#include "plot/svg.h"

#include "base/unicode.h"
#include <string.h>

/* Combining marks have no width, so the bytes need a limit of their own. */
enum {
    MAX_BYTES_PER_CELL = 8
};

static Decimal pixels(double length) {
    return decimal_short(length, 1);
}

Caption svg_caption(Arena *arena, const char *string, size_t max_cells) {
    Text text = {.arena = arena};
    size_t cells = 0, at = 0;
    while (string[at] && cells < max_cells && at < max_cells * MAX_BYTES_PER_CELL) {
        CodePoint code;
        size_t size = unicode_decode(string + at, strnlen(string + at, UTF8_MAX_BYTES), &code);
        cells += size ? unicode_width(code) : 1;
        at += size ? size : 1;
    }
    text_add_printable(&text, string, at);
    if (string[at]) {
        text_add(&text, "\xE2\x80\xA6");
        cells++;
    }
    return (Caption){text.bytes, cells};
}

void svg_text(Text *svg, const char *string) {
    while (*string) {
        size_t plain = strcspn(string, "&<>");
        text_add_bytes(svg, string, plain);
        string += plain;
        if (*string) {
            text_printf(svg, "&#%d;", *string++);
        }
    }
}

void svg_label(Text *svg, SvgPoint at, const char *attributes, const char *string) {
    text_printf(svg, "<text x=\"%s\" y=\"%s\"%s>", pixels(at.x).digits, pixels(at.y).digits,
                attributes);
    svg_text(svg, string);
    text_add(svg, "</text>\n");
}

void svg_box(Text *svg, SvgBox box, const char *colour) {
    text_printf(svg, "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" fill=\"%s\"/>\n",
                pixels(box.left).digits, pixels(box.top).digits, pixels(box.width).digits,
                pixels(box.height).digits, colour);
}

void svg_line(Text *svg, SvgPoint from, SvgPoint to, const char *colour) {
    text_printf(svg, "<path stroke=\"%s\" d=\"", colour);
    svg_step(svg, 'M', from);
    svg_step(svg, 'L', to);
    text_add(svg, "\"/>\n");
}

void svg_step(Text *path, char command, SvgPoint to) {
    text_printf(path, "%c%s %s", command, pixels(to.x).digits, pixels(to.y).digits);
}
