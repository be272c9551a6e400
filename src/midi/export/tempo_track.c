/* The exported file's tempo, metre, key and loop marks. */
#include <math.h>

#include "midi/export/export.h"

enum {
    MAX_MICROSECONDS = 0xFFFFFF,
    RAMP_STEPS_PER_WHOLE = 64,
    MAX_RAMP_STEPS = 4096,
    MAX_BEATS = 255,
    MAX_BEAT_UNIT = 128,
    CLOCKS_PER_WHOLE = 96
};

static Tick clip(const Export *export, Tick tick) {
    return tick < export->first_tick ? export->first_tick
           : tick > export->end_tick ? export->end_tick
                                     : tick;
}

static Tick place(const Export *export, Fraction position) {
    return clip(export, export_tick(export, position));
}

static void add_tempo(Export *export, TrackWriter *track, Tick tick, double quarter_seconds) {
    double microseconds = fmax(1, round(1e6 * quarter_seconds));
    if (microseconds > MAX_MICROSECONDS) {
        export_lose(export, LOSS_TEMPO, NULL);
    }
    uint32_t value = (uint32_t)fmin(microseconds, MAX_MICROSECONDS);
    const uint8_t data[] = {(uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value};
    track_add_meta(track, tick, META_TEMPO, data, sizeof data);
}

/* Each step takes as long as its part of the ramp does, so nothing after it is displaced. */
static void add_ramp(Export *export, TrackWriter *track, Tick tick, Tick end) {
    Tick step = export->ticks_per_whole / RAMP_STEPS_PER_WHOLE;
    step *= 1 + (end - tick) / step / MAX_RAMP_STEPS;
    for (Tick next; tick < end; tick = next) {
        next = end - tick > step ? tick + step : end;
        double quarters = 4.0 * (double)(next - tick) / (double)export->ticks_per_whole;
        add_tempo(export, track, tick,
                  (export_seconds(export, next) - export_seconds(export, tick)) / quarters);
    }
}

static void add_tempos(Export *export, TrackWriter *track) {
    const Timeline *timeline = &export->score->timeline;
    for (size_t i = 0; i < timeline->tempo_count; i++) {
        const TempoMark *mark = &timeline->tempos[i];
        Tick tick = place(export, mark->position);
        Tick end =
            i + 1 < timeline->tempo_count ? place(export, mark[1].position) : export->end_tick;
        if (mark->slope != 0) {
            add_ramp(export, track, tick, end);
        } else if (tick < end) {
            add_tempo(export, track, tick, 60 / mark->quarters_per_minute);
        }
    }
}

/* A signature for a bar of this length, in the metre's own beats or else in halves of them. */
static bool add_signature(TrackWriter *track, Tick tick, Fraction length, uint32_t beat_unit) {
    for (int64_t unit = beat_unit & -beat_unit; unit <= MAX_BEAT_UNIT; unit *= 2) {
        Fraction beats = fraction_multiply(length, fraction_make(unit, 1));
        if (beats.denominator == 1 && beats.numerator <= MAX_BEATS) {
            bool is_compound = unit >= 8 && beats.numerator % 3 == 0;
            int64_t clocks = (CLOCKS_PER_WHOLE * (is_compound ? 3 : 1) + unit - 1) / unit;
            const uint8_t data[] = {(uint8_t)beats.numerator,
                                    (uint8_t)__builtin_ctzll((uint64_t)unit), (uint8_t)clocks, 8};
            track_add_meta(track, tick, META_METRE, data, sizeof data);
            return true;
        }
    }
    return false;
}

/* A pickup, or the bar that the range starts within, gets a short signature of its own, as notation
 * programs expect. */
static void add_metres(Export *export, TrackWriter *track) {
    const Timeline *timeline = &export->score->timeline;
    for (size_t i = 0; i < timeline->metre_count; i++) {
        const MetreMark *mark = &timeline->metres[i];
        Tick tick = place(export, mark->position);
        Tick end =
            i + 1 < timeline->metre_count ? place(export, mark[1].position) : export->end_tick;
        if (tick == end) {
            continue;
        }
        Fraction start = fraction_make(tick, export->ticks_per_whole);
        int64_t bar = timeline_bar_place(timeline, start).bar;
        if (bar == 0 || export_tick(export, timeline_bar_start(timeline, bar)) != tick) {
            Fraction bar_line = timeline_bar_start(timeline, bar + 1);
            if (!add_signature(track, tick, fraction_subtract(bar_line, start), mark->beat_unit) &&
                tick == 0) {
                export_lose(export, LOSS_METRE, NULL);
            }
            tick = export_tick(export, bar_line);
        }
        if (tick < end && !add_signature(track, tick, fraction_make(mark->beats, mark->beat_unit),
                                         mark->beat_unit)) {
            export_lose(export, LOSS_METRE, NULL);
        }
    }
}

void export_timeline(Export *export, TrackWriter *track) {
    const Score *score = export->score;
    add_metres(export, track);
    add_tempos(export, track);
    if (score->has_loop) {
        Tick start = export_tick(export, score->loop_start),
             end = export_tick(export, score->length);
        if (start >= export->first_tick && end <= export->end_tick) {
            track_add_text(track, start, META_MARKER, "loopStart");
            track_add_text(track, end, META_MARKER, "loopEnd");
        }
    }
}

/* What is known of a voice while its keys are written. */
typedef struct KeyWriter {
    const Note *first_note; /* that has a pitch; or NULL */
    TrackWriter *tracks[2]; /* to write to; either may be NULL */
    bool has_opening_key;
} KeyWriter;

static void add_key(const Export *export, KeyWriter *writer, const KeyMark *key) {
    if (!writer->first_note || writer->has_opening_key) {
        return;
    }
    /* The score records a key at a note, but the first signature belongs at the very start. */
    bool is_first = fraction_compare(key->position, writer->first_note->start) <= 0;
    Tick tick = clip(export, is_first ? 0 : export_tick(export, key->position));
    writer->has_opening_key = tick == export->first_tick;
    for (size_t i = 0; i < ARRAY_COUNT(writer->tracks) && tick < export->end_tick; i++) {
        if (writer->tracks[i]) {
            track_add_meta(writer->tracks[i], tick, META_KEY,
                           (const uint8_t[]){(uint8_t)key->sharps, key->is_minor}, 2);
        }
    }
}

/* Each voice has its keys in its own track. Those of the first are also in the conductor's, which
 * is the only place where some programs look. */
void export_keys(const Export *export, TrackWriter *conductor, TrackWriter *const *tracks) {
    const Score *score = export->score;
    KeyWriter *writers = ARENA_ARRAY(export->arena, KeyWriter, score->voice_count + 1);
    for (size_t i = score->note_count; i-- > 0;) {
        const Note *note = &score->notes[i];
        if (tracks[note->style->voice] && !score->sounds[note->style->sound].is_drum) {
            writers[note->style->voice] = (KeyWriter){note, {tracks[note->style->voice]}, false};
        }
    }
    KeyWriter *leader = writers;
    while (leader < writers + score->voice_count && !leader->first_note) {
        leader++;
    }
    leader->tracks[1] = conductor;
    /* Backwards, so that of the marks before the range only the last is written. */
    for (size_t i = score->key_count; i-- > 0;) {
        add_key(export, &writers[score->keys[i].voice], &score->keys[i]);
    }
    for (size_t voice = 0; voice < score->voice_count; voice++) {
        add_key(export, &writers[voice], &(KeyMark){.position = FRACTION_ZERO});
    }
}
