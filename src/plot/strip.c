#include "plot/strip.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/vector.h"
#include "score/lookup.h"

enum {
    MAX_BAR_LINES = 32,
    MAX_CLOCK_TICKS = 12,
    DIGIT_WIDTH = 8
};

Strip strip_part(Strip whole, size_t index, size_t count) {
    Frame frames = whole.end_frame - whole.first_frame;
    return (Strip){whole.first_frame + frames * (Frame)index / (Frame)count,
                   whole.first_frame + frames * (Frame)(index + 1) / (Frame)count};
}

double strip_x(Strip strip, double frame) {
    return STRIP_LEFT + STRIP_WIDTH * (frame - (double)strip.first_frame) /
                            (double)(strip.end_frame - strip.first_frame);
}

void strip_label_row(Text *svg, double y, const char *string) {
    svg_label(svg, (SvgPoint){STRIP_LEFT - 6, y + 4}, SVG_RIGHT_ALIGNED, string);
}

static Frame bar_frame(const Score *score, int64_t bar) {
    return timeline_frame(&score->timeline, timeline_bar_start(&score->timeline, bar),
                          score->master.rate_hz);
}

/* Draws the number unless it would pass `limit`, and returns the limit for the one before it. */
static double label_bar(Text *svg, int64_t bar, SvgPoint at, double limit) {
    char number[24];
    int digits = snprintf(number, sizeof number, "%" PRId64, bar);
    if (at.x + (digits + 1) * DIGIT_WIDTH > limit) {
        return limit;
    }
    svg_label(svg, at, "", number);
    return at.x;
}

void strip_draw_bars(Text *svg, const Score *score, Strip strip, double top, double bottom) {
    Frame music_end = timeline_frame(&score->timeline, score->length, score->master.rate_hz);
    if (strip.first_frame >= music_end) {
        return;
    }
    int64_t first = score_bar_at(score, strip.first_frame),
            last = score_bar_at(score, strip.end_frame - 1);
    int64_t step = 1;
    while ((last - first) / step >= MAX_BAR_LINES) {
        step *= 2;
    }
    strip_label_row(svg, top - 9, "bar");
    text_add(svg, "<g class=\"bars\">\n");
    /* Right to left, so that the number of a partial first bar is the one dropped on overlap. */
    double limit = PAGE_WIDTH;
    for (int64_t bar = last - (last - 1) % step; bar > first; bar -= step) {
        double x = strip_x(strip, (double)bar_frame(score, bar));
        svg_line(svg, (SvgPoint){x, top}, (SvgPoint){x, bottom}, GRID_COLOUR);
        limit = label_bar(svg, bar, (SvgPoint){x, top - 5}, limit);
    }
    label_bar(svg, first, (SvgPoint){STRIP_LEFT, top - 5}, limit);
    if (music_end < strip.end_frame) {
        double x = strip_x(strip, (double)music_end);
        svg_line(svg, (SvgPoint){x, top}, (SvgPoint){x, bottom}, "#7b8494");
    }
    text_add(svg, "</g>\n");
}

/* A round time of at least `seconds`. */
static double clock_step(double seconds) {
    static const double LONG_STEPS[] = {10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200};
    static const double MULTIPLES[] = {1, 2, 5};
    for (int64_t microseconds = 1; microseconds <= 1000000; microseconds *= 10) {
        for (size_t i = 0; i < ARRAY_COUNT(MULTIPLES); i++) {
            double step = MULTIPLES[i] * (double)microseconds / 1e6;
            if (step >= seconds) {
                return step;
            }
        }
    }
    size_t i = 0;
    while (i + 1 < ARRAY_COUNT(LONG_STEPS) && LONG_STEPS[i] < seconds) {
        i++;
    }
    return LONG_STEPS[i];
}

static void label_time(Text *svg, SvgPoint at, double seconds, double step, double end_seconds) {
    char time[64];
    int whole = (int)seconds;
    if (step >= 1 && end_seconds > 3600) {
        snprintf(time, sizeof time, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    } else if (step >= 1 && end_seconds > 60) {
        snprintf(time, sizeof time, "%d:%02d", whole / 60, whole % 60);
    } else if (end_seconds < 1) {
        snprintf(time, sizeof time, "%s ms", decimal_short(seconds * 1000, 3).digits);
    } else {
        snprintf(time, sizeof time, "%s s", decimal_short(seconds, 6).digits);
    }
    svg_label(svg, at, at.x > STRIP_RIGHT - 20 ? SVG_RIGHT_ALIGNED : SVG_CENTRED, time);
}

void strip_draw_clock(Text *svg, const Score *score, Strip strip, double top) {
    double rate_hz = score->master.rate_hz;
    double start = (double)strip.first_frame / rate_hz, end = (double)strip.end_frame / rate_hz;
    double step = clock_step((end - start) / MAX_CLOCK_TICKS);
    /* A tick on either edge must not be lost to rounding. */
    int64_t first = (int64_t)ceil(start / step - 0.02), last = (int64_t)floor(end / step + 0.02);
    text_add(svg, "<g class=\"clock\">\n");
    for (int64_t tick = first; tick <= last; tick++) {
        double seconds = (double)tick * step, x = strip_x(strip, seconds * rate_hz);
        svg_line(svg, (SvgPoint){x, top}, (SvgPoint){x, top + 4}, "#7b8494");
        label_time(svg, (SvgPoint){x, top + 17}, seconds, step, end);
    }
    text_add(svg, "</g>\n");
}

static void mark_loop_point(Text *svg, SvgPoint top, double bottom, double baseline,
                            const char *name) {
    bool is_on_right = top.x > STRIP_RIGHT - 80;
    text_add(svg, "<g class=\"loop\" fill=\"#1a7f37\" stroke-dasharray=\"5 3\">\n");
    svg_line(svg, top, (SvgPoint){top.x, bottom}, "#1a7f37");
    svg_label(svg, (SvgPoint){top.x + (is_on_right ? -4 : 4), baseline},
              is_on_right ? SVG_RIGHT_ALIGNED : "", name);
    text_add(svg, "</g>\n");
}

void strip_draw_loop(Text *svg, const Score *score, Strip strip, double top, double bottom) {
    Frame start = score->audio_length.loop_start_frame, end = score->audio_length.loop_end_frame;
    if (score->has_loop && start >= strip.first_frame && start < strip.end_frame) {
        mark_loop_point(svg, (SvgPoint){strip_x(strip, (double)start), top}, bottom, bottom - 12,
                        "loop start");
    }
    if (end > strip.first_frame && end <= strip.end_frame) {
        mark_loop_point(svg, (SvgPoint){strip_x(strip, (double)end), top}, bottom, bottom,
                        "loop end");
    }
}
