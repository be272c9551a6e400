#include "plot/legend.h"

#include <stdio.h>

#include "base/portable_math.h"
#include "base/vector.h"
#include "plot/strip.h"

enum {
    MAX_NAME_CELLS = 28,
    LINE_HEIGHT = 18,
    SWATCH_SIZE = 11,
    GREY = 0x9AA0AA
};

static const double CELL_WIDTH = 7.3;

/* Pure red is left to overloads. */
static uint32_t colour_of(size_t index) {
    static const uint32_t CHOSEN[] = {0x1F6FD0, 0xF08A1C, 0x2A9D55, 0xC2358F, 0x16B4C8,
                                      0x7A4FD0, 0x8C5A2B, 0xB5B316, 0x1B2F6B, 0xF58FB4,
                                      0x0E6058, 0x8FB8F2, 0x6B1238, 0x7CC96B, 0x4A4A4A,
                                      0xC9A0F0, 0xE8C468, 0x5C6B12, 0xE8705F, 0x5E8C9E};
    if (index < ARRAY_COUNT(CHOSEN)) {
        return CHOSEN[index];
    }
    /* Golden-angle steps round the colour wheel keep neighbours apart. */
    double hue_turns = (double)index * 0.381966, grey = 85 + 30 * (double)(index % 3);
    uint32_t colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        colour =
            colour << 8 | (uint32_t)(grey + 80 * portable_cos_turns(hue_turns - channel / 3.0));
    }
    return colour;
}

static void add_entry(Legend *legend, Arena *arena, const char *name, uint32_t colour) {
    LegendEntry *entry = &legend->entries[legend->entry_count++];
    entry->name = svg_caption(arena, name, MAX_NAME_CELLS);
    snprintf(entry->colour, sizeof entry->colour, "#%06x", (unsigned)colour & 0xFFFFFFU);
}

Legend *legend_new(Arena *arena, const Score *score, const bool *is_shown) {
    Legend *legend = ARENA_NEW(arena, Legend);
    legend->entry_of_voice = ARENA_ARRAY(arena, uint8_t, score->voice_count);
    size_t other_count = 0;
    for (size_t voice = 0; voice < score->voice_count; voice++) {
        legend->entry_of_voice[voice] = (uint8_t)legend->entry_count;
        if (is_shown[voice] && legend->entry_count + 1 < LEGEND_MAX_ENTRIES) {
            /* By its place in the score, so that a voice keeps its colour in every excerpt. */
            add_entry(legend, arena, score->voices[voice], colour_of(voice));
        } else {
            other_count += is_shown[voice];
        }
    }
    if (other_count) {
        char name[32];
        snprintf(name, sizeof name, "%zu more", other_count);
        add_entry(legend, arena, name, GREY);
    }
    return legend;
}

double legend_draw(Text *svg, const Legend *legend, double top) {
    SvgPoint at = {STRIP_LEFT, top};
    text_add(svg, "<g class=\"legend\" font-family=\"monospace\" font-size=\"12\">\n");
    for (size_t i = 0; i < legend->entry_count; i++) {
        const LegendEntry *entry = &legend->entries[i];
        double width = SWATCH_SIZE + CELL_WIDTH * (double)(entry->name.cells + 2);
        if (at.x + width > PAGE_WIDTH) {
            at = (SvgPoint){STRIP_LEFT, at.y + LINE_HEIGHT};
        }
        svg_box(svg, (SvgBox){at.x, at.y, SWATCH_SIZE, SWATCH_SIZE}, entry->colour);
        svg_label(svg, (SvgPoint){at.x + SWATCH_SIZE + 4, at.y + SWATCH_SIZE - 1}, "",
                  entry->name.text);
        at.x += width;
    }
    text_add(svg, "</g>\n");
    return at.y + LINE_HEIGHT;
}
