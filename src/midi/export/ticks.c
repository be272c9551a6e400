/* Positions and times of the score as MIDI ticks, and back. */
#include <math.h>

#include "base/search.h"
#include "midi/export/export.h"

enum {
    USUAL_TICKS_PER_QUARTER = 480,
    MAX_TICKS_PER_QUARTER = 0x7FFF,
    MAX_QUARTERS_AHEAD = 1000000
};

Tick export_tick(const Export *export, Fraction position) {
    return llround(fraction_to_double(position) * (double)export->ticks_per_whole);
}

double export_seconds(const Export *export, Tick tick) {
    return timeline_seconds(&export->score->timeline, fraction_make(tick, export->ticks_per_whole));
}

Frame export_frame(const Export *export, Tick tick) {
    return timeline_frame(&export->score->timeline, fraction_make(tick, export->ticks_per_whole),
                          export->score->master.rate_hz);
}

/* Makes the position a whole number of ticks, if the header can hold that many. */
static bool refine(Tick *ticks_per_quarter, Fraction position) {
    int64_t factor = fraction_make(4 * *ticks_per_quarter, position.denominator).denominator;
    bool fits = factor <= MAX_TICKS_PER_QUARTER / *ticks_per_quarter;
    *ticks_per_quarter *= fits ? factor : 1;
    return fits;
}

static Tick choose_ticks_per_quarter(const Score *score) {
    Tick ticks = USUAL_TICKS_PER_QUARTER;
    bool is_exact = true;
    for (size_t i = 0; i < score->timeline.metre_count; i++) {
        is_exact &= refine(&ticks, score->timeline.metres[i].position);
    }
    for (size_t i = 0; i < score->note_count; i++) {
        is_exact &= refine(&ticks, score->notes[i].start);
        is_exact &= refine(&ticks, score->notes[i].end);
    }
    return is_exact ? ticks : MAX_TICKS_PER_QUARTER / ticks * ticks;
}

/* The tick nearest to a time, given one that is not before it. */
static Tick tick_of_seconds(const Export *export, double seconds, Tick high) {
    size_t tick;
    PARTITION_POINT(tick, (size_t)high,
                    export_seconds(export, (Tick)tick) + export_seconds(export, (Tick)tick + 1) <
                        2 * seconds);
    return (Tick)tick;
}

/* A gate is a share of the note's seconds, not of its beats. They differ if the tempo changes. */
static Tick gate_tick(const Export *export, const Note *note) {
    const Timeline *timeline = &export->score->timeline;
    if (note->style->gate == 1) {
        return export_tick(export, note->end);
    }
    double start = timeline_seconds(timeline, note->start);
    double seconds = start + note->style->gate * (timeline_seconds(timeline, note->end) - start);
    Tick high = export_tick(export, note->end) + 1;
    while (export_seconds(export, high) < seconds) {
        high *= 2;
    }
    return tick_of_seconds(export, seconds, high);
}

Tick export_gate_tick(const Export *export, const Note *note) {
    const Score *score = export->score;
    Tick gate = gate_tick(export, note);
    if (note->tone == NO_TONE || !score->tones[note->tone].style->is_choked) {
        return gate;
    }
    double seconds =
        (double)score->tones[note->tone].end_frame / score->master.rate_hz - CHOKE_SECONDS;
    return seconds < export_seconds(export, gate) ? tick_of_seconds(export, seconds, gate) : gate;
}

Tick export_tick_after(const Export *export, Tick tick, double seconds) {
    double quarter_seconds =
        export_seconds(export, tick + export->ticks_per_whole / 4) - export_seconds(export, tick);
    double quarters = fmin(seconds / quarter_seconds, MAX_QUARTERS_AHEAD);
    return tick + (Tick)ceil(quarters * (double)export->ticks_per_whole / 4);
}

/* A tick can be shorter than a frame, so a bar line on the frame is preferred to the nearest. */
static Tick tick_of_frame(const Export *export, Frame frame) {
    const Timeline *timeline = &export->score->timeline;
    Tick tick = tick_of_seconds(export, (double)frame / export->score->master.rate_hz,
                                export_tick(export, export->score->length));
    int64_t bar = timeline_bar_place(timeline, fraction_make(tick, export->ticks_per_whole)).bar;
    for (int64_t near = bar; near <= bar + 1; near++) {
        Tick bar_line = export_tick(export, timeline_bar_start(timeline, near));
        if (export_frame(export, bar_line) == frame) {
            return bar_line;
        }
    }
    return tick;
}

/* A range that reaches the end of the music takes in the notes that a gate holds past it. */
static Tick find_end_tick(const Export *export) {
    const Score *score = export->score;
    if (export->selection->end_frame <
        timeline_frame(&score->timeline, score->length, score->master.rate_hz)) {
        return tick_of_frame(export, export->selection->end_frame);
    }
    Tick end = export_tick(export, score->length);
    for (size_t i = 0; i < score->note_count; i++) {
        Tick gate =
            score->notes[i].style->gate > 1 ? export_gate_tick(export, &score->notes[i]) : 0;
        end = gate > end ? gate : end;
    }
    return end;
}

void export_choose_ticks(Export *export) {
    export->ticks_per_whole = 4 * choose_ticks_per_quarter(export->score);
    export->first_tick = tick_of_frame(export, export->selection->first_frame);
    export->end_tick = find_end_tick(export);
}
