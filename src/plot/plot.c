#include "plot/plot.h"

#include <string.h>

#include "base/log.h"
#include "base/portable_math.h"
#include "plot/roll.h"
#include "plot/waveform.h"

enum {
    MAX_HEADING_CELLS = 100,
    HEADING_BASELINE = 28,
    LINE_HEIGHT = 20,
    AXIS_HEIGHT = 24,
    PANEL_GAP = 6
};

/* The title and composer, or else the file's name without its folder. */
static const char *heading_of(Arena *arena, const Score *score) {
    Text heading = {.arena = arena};
    if (score->title && *score->title) {
        text_add(&heading, score->title);
    } else if (score->file_count) {
        const char *slash = strrchr(score->files[0], '/');
        text_add(&heading, slash ? slash + 1 : score->files[0]);
    }
    if (score->composer && *score->composer) {
        text_printf(&heading, " \xE2\x80\x94 %s", score->composer);
    }
    return svg_caption(arena, text_string(&heading), MAX_HEADING_CELLS).text;
}

/* This and the next return the bottom of what they drew. */
static double draw_overload_note(Text *svg, const Score *score, RenderOverload overload,
                                 double top) {
    if (overload.peak == 0) {
        return top;
    }
    Text note = {.arena = svg->arena};
    double excess_db = portable_db_from_level(overload.peak / score->master.peaks.ceiling);
    double seconds = (double)overload.first_frame / score->master.rate_hz;
    text_printf(&note, "overload of up to %s dB, first at %s s", decimal_short(excess_db, 2).digits,
                decimal_short(seconds, 3).digits);
    svg_label(svg, (SvgPoint){STRIP_LEFT, top + 11},
              " font-size=\"12\" fill=\"" OVERLOAD_COLOUR "\"", note.bytes);
    return top + LINE_HEIGHT;
}

static double draw_strip(Text *svg, const Roll *roll, const WaveformLevels *levels,
                         const StripLevels *part, double top) {
    double roll_top = top + AXIS_HEIGHT, waveform_top = roll_top + roll->height + PANEL_GAP;
    double bottom = waveform_top + waveform_height(levels);
    roll_draw_rows(svg, roll, roll_top);
    waveform_draw_panels(svg, levels, waveform_top);
    strip_draw_bars(svg, roll->score, part->strip, roll_top, bottom);
    roll_draw_notes(svg, roll, part->strip, roll_top);
    waveform_draw(svg, levels, part, waveform_top);
    strip_draw_loop(svg, roll->score, part->strip, roll_top, bottom);
    strip_draw_clock(svg, roll->score, part->strip, bottom);
    return bottom + AXIS_HEIGHT + PANEL_GAP;
}

static void draw_page(Text *svg, const Roll *roll, const WaveformLevels *levels) {
    const char *heading = heading_of(svg->arena, roll->score);
    Text body = {.arena = svg->arena};
    svg_label(&body, (SvgPoint){STRIP_LEFT, HEADING_BASELINE},
              " font-size=\"16\" font-weight=\"bold\"", heading);
    double y = legend_draw(&body, roll->legend, HEADING_BASELINE + 12);
    y = draw_overload_note(&body, roll->score, levels->overload, y);
    for (size_t i = 0; i < levels->strip_count; i++) {
        y = draw_strip(&body, roll, levels, &levels->strips[i], y);
    }

    int height = (int)y;
    text_printf(svg,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"11\" "
                "fill=\"#30363f\">\n<title>",
                PAGE_WIDTH, height, PAGE_WIDTH, height);
    svg_text(svg, heading);
    text_add(svg, "</title>\n");
    svg_box(svg, (SvgBox){0, 0, PAGE_WIDTH, height}, "#fff");
    text_add_bytes(svg, body.bytes, body.length);
    text_add(svg, "</svg>\n");
}

scorec_status plot_svg(const Score *score, const RenderPlan *plan, Text *svg, scorec_log *log) {
    Roll roll = roll_plan(svg->arena, score, plan->selection);
    WaveformLevels levels;
    scorec_status status = levels_measure(svg->arena, score, plan, roll.strip_count, &levels);
    if (status == SCOREC_OK) {
        draw_page(svg, &roll, &levels);
    }
    return status == SCOREC_ERROR_MEMORY ? log_out_of_memory(log) : status;
}
