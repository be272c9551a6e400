#include "plot/waveform.h"

#include <math.h>

enum {
    HEIGHT_ALONE = 200,
    HEIGHT_AMONG_STRIPS = 110,
    PANEL_MARGIN = 8,
    MIN_DOT_SPACING = 4,
    /* With fewer frames per column, the RMS band would trace single cycles. */
    MIN_FRAMES_FOR_RMS = 400
};

#define PEAK_COLOUR "#8794ab"
#define DARK_COLOUR "#3d4a63"

typedef struct ChannelPanel {
    uint32_t channel;
    double middle, half_height;
    double full_level; /* at the top of the scale */
} ChannelPanel;

double waveform_height(const WaveformLevels *levels) {
    return levels->strip_count == 1 ? HEIGHT_ALONE : HEIGHT_AMONG_STRIPS;
}

/* The peak, rounded up to one significant digit. */
static double full_level_for(double peak) {
    if (peak == 0) {
        return 1;
    }
    double unit = 1e-6;
    while (peak > 10 * unit) {
        unit *= 10;
    }
    return unit * fmax(ceil(peak / unit - 0.001), 1);
}

static ChannelPanel panel_of(const WaveformLevels *levels, uint32_t channel, double top) {
    double height = waveform_height(levels) / levels->channels;
    return (ChannelPanel){channel, top + (channel + 0.5) * height, height / 2 - PANEL_MARGIN,
                          full_level_for(levels->peak)};
}

static double level_y(ChannelPanel panel, double level) {
    return panel.middle - panel.half_height * level / panel.full_level;
}

void waveform_draw_panels(Text *svg, const WaveformLevels *levels, double top) {
    static const char *const NAMES[MASTER_MAX_CHANNELS][MASTER_MAX_CHANNELS] = {{"0"},
                                                                                {"left", "right"}};
    text_add(svg, "<g class=\"lanes\">\n");
    for (uint32_t channel = 0; channel < levels->channels; channel++) {
        ChannelPanel panel = panel_of(levels, channel, top);
        double high = level_y(panel, panel.full_level), low = level_y(panel, -panel.full_level);
        svg_box(svg, (SvgBox){STRIP_LEFT, high, STRIP_WIDTH, low - high}, PANEL_COLOUR);
        svg_line(svg, (SvgPoint){STRIP_LEFT, panel.middle}, (SvgPoint){STRIP_RIGHT, panel.middle},
                 GRID_COLOUR);
        strip_label_row(svg, high, decimal_short(panel.full_level, 6).digits);
        strip_label_row(svg, panel.middle, NAMES[levels->channels - 1][channel]);
        strip_label_row(svg, low, decimal_short(-panel.full_level, 6).digits);
    }
    text_add(svg, "</g>\n");
}

static double column_x(const StripLevels *part, size_t column) {
    return STRIP_LEFT + STRIP_WIDTH * (double)column / (double)part->column_count;
}

static void draw_samples(Text *svg, const StripLevels *part, ChannelPanel panel) {
    text_add(svg, "<path class=\"samples\" fill=\"none\" stroke=\"" DARK_COLOUR "\" d=\"");
    for (size_t i = 0; i < part->column_count; i++) {
        SvgPoint at = {column_x(part, i), level_y(panel, part->columns[i].low[panel.channel])};
        svg_step(svg, i ? 'L' : 'M', at);
    }
    text_add(svg, "\"/>\n");
    if (part->column_count * MIN_DOT_SPACING > STRIP_WIDTH) {
        return;
    }
    text_add(svg, "<path class=\"dots\" stroke=\"" DARK_COLOUR
                  "\" stroke-width=\"4\" stroke-linecap=\"round\" d=\"");
    for (size_t i = 0; i < part->column_count; i++) {
        svg_step(
            svg, 'M',
            (SvgPoint){column_x(part, i), level_y(panel, part->columns[i].low[panel.channel])});
        text_add(svg, "h.01");
    }
    text_add(svg, "\"/>\n");
}

/* One edge of a band, in one column. */
typedef double OutlineFunction(const PixelColumn *column, uint32_t channel, bool is_upper);

static double peak_edge(const PixelColumn *column, uint32_t channel, bool is_upper) {
    return is_upper ? column->high[channel] : column->low[channel];
}

static double rms_edge(const PixelColumn *column, uint32_t channel, bool is_upper) {
    double rms = sqrt(column->mean_square[channel]);
    return fmin(fmax(is_upper ? rms : -rms, column->low[channel]), column->high[channel]);
}

/* A closed path: left to right along the upper edge, and back along the lower. */
static void draw_band(Text *svg, const StripLevels *part, ChannelPanel panel, OutlineFunction *edge,
                      const char *attributes) {
    size_t count = part->column_count;
    text_printf(svg, "<path %s d=\"", attributes);
    for (size_t step = 0; step < 2 * count; step++) {
        size_t i = step < count ? step : 2 * count - 1 - step;
        double level = edge(&part->columns[i], panel.channel, step < count);
        svg_step(svg, step ? 'L' : 'M', (SvgPoint){column_x(part, i), level_y(panel, level)});
    }
    text_add(svg, "z\"/>\n");
}

static void draw_overloads(Text *svg, const StripLevels *part, double top, double height) {
    text_add(svg, "<g class=\"overloads\">\n");
    for (size_t first = 0, end; first < part->column_count; first = end + 1) {
        end = first;
        while (end < part->column_count && part->columns[end].is_overloaded) {
            end++;
        }
        if (end > first) {
            double left = column_x(part, first), width = fmax(column_x(part, end) - left, 2);
            svg_box(svg, (SvgBox){left, top, width, PANEL_MARGIN - 2}, OVERLOAD_COLOUR);
            svg_box(svg, (SvgBox){left, top + PANEL_MARGIN, width, height - 2 * PANEL_MARGIN},
                    "#fbd0d3");
        }
    }
    text_add(svg, "</g>\n");
}

void waveform_draw(Text *svg, const WaveformLevels *levels, const StripLevels *part, double top) {
    Frame frames = part->strip.end_frame - part->strip.first_frame;
    draw_overloads(svg, part, top, waveform_height(levels));
    for (uint32_t channel = 0; channel < levels->channels; channel++) {
        ChannelPanel panel = panel_of(levels, channel, top);
        if (frames <= STRIP_WIDTH) {
            draw_samples(svg, part, panel);
            continue;
        }
        draw_band(svg, part, panel, peak_edge,
                  "class=\"peaks\" fill=\"" PEAK_COLOUR "\" stroke=\"" PEAK_COLOUR
                  "\" stroke-linejoin=\"round\"");
        if (frames >= MIN_FRAMES_FOR_RMS * STRIP_WIDTH) {
            draw_band(svg, part, panel, rms_edge, "class=\"rms\" fill=\"" DARK_COLOUR "\"");
        }
    }
}
