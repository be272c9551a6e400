#include "compile/timing/tempo_map.h"

#include <inttypes.h>
#include <math.h>

#include "compile/bars.h"

typedef struct TempoMapper {
    const PlacedMarks *placed_marks;
    TempoMap map;
    VECTOR(MetreMark) metres;
} TempoMapper;

/* The steps in a whole note of a position that cannot be exact. */
static const double ROUNDED_STEPS = 0x1p26;

static const char *const MARK_NOUNS[MARK_KIND_COUNT] = {"tempos", "metres", "pickups", "fades"};

/* NULL while positions are unreliable. */
static Report *refuse(TempoMapper *mapper, const PlacedMark *mark, const char *message,
                      const char *noun) {
    if (mapper->map.positions_unreliable) {
        return NULL;
    }
    CallStack calls = {mark->played_at, NULL};
    Reporter *reporter = mapper->map.reporter;
    reporter->calls = mark->played_at.start ? &calls : NULL;
    Report *report = reporter_error(reporter, mark->step->span, "%s%s", message, noun);
    reporter->calls = NULL;
    return report;
}

/* For a length in bars or whole notes, which needs only the metres. */
static Fraction counted_end(const TempoMap *map, Fraction position, const Length *length,
                            Fraction scale) {
    return length->kind == LENGTH_BARS
               ? bars_add(&map->timeline, position, length->amount)
               : fraction_add(position, wholes_in_tuplet(length->amount, scale));
}

static Fraction ramp_end(const TempoMapper *mapper, const PlacedMark *mark) {
    const Length *over = &mark->step->mark->over;
    return over->kind == LENGTH_NONE || length_is_clock(over)
               ? mark->position
               : counted_end(&mapper->map, mark->position, over, mark->scale);
}

static double ramp_seconds(const TempoMapper *mapper, const PlacedMark *mark) {
    const Length *over = &mark->step->mark->over;
    return length_is_clock(over) ? fraction_to_double(length_seconds(over, mapper->map.rate_hz))
                                 : 0;
}

static bool agree(const TempoMapper *mapper, const PlacedMark *a, const PlacedMark *b) {
    Fraction end = ramp_end(mapper, a);
    return fraction_is_same(a->value, b->value) && fraction_is_same(end, ramp_end(mapper, b)) &&
           ramp_seconds(mapper, a) == ramp_seconds(mapper, b) &&
           ((fraction_is_same(end, a->position) && ramp_seconds(mapper, a) == 0) ||
            fraction_is_same(a->ramp_from, b->ramp_from));
}

static void refuse_conflict(TempoMapper *mapper, const PlacedMark *a, const PlacedMark *b) {
    bool is_a_later = a->step->span.start > b->step->span.start;
    Report *report = refuse(mapper, is_a_later ? a : b, "voices that play together set different ",
                            MARK_NOUNS[a->step->mark->kind]);
    report_help(report, "all voices share one timeline: keep one of the two");
    report_note(report, (is_a_later ? b : a)->step->span, "the other is here");
}

/* The next mark of this kind that is not overridden, or NULL. Reports voices that conflict. */
static const PlacedMark *next_mark(TempoMapper *mapper, MarkKind kind, size_t *index) {
    const PlacedMark *found = NULL;
    for (; *index < mapper->placed_marks->marks.count; ++*index) {
        const PlacedMark *mark = &mapper->placed_marks->marks.items[*index];
        if (found && !fraction_is_same(found->position, mark->position)) {
            break;
        }
        if (mark->step->mark->kind == kind && !mark->is_overridden) {
            if (found && !agree(mapper, found, mark)) {
                refuse_conflict(mapper, found, mark);
            }
            found = mark;
        }
    }
    return found;
}

/* ---- Metres ---- */

static void set_metre(TempoMapper *mapper, MetreMark metre) {
    if (mapper->metres.count &&
        fraction_is_same(VECTOR_LAST(&mapper->metres).position, metre.position)) {
        mapper->metres.count--;
    }
    const MetreMark *last = mapper->metres.count ? &VECTOR_LAST(&mapper->metres) : NULL;
    if (!last || last->bar == 0 || last->beats != metre.beats ||
        last->beat_unit != metre.beat_unit) {
        VECTOR_PUSH(mapper->map.written.score_arena, &mapper->metres, metre);
    }
    mapper->map.timeline.metres = mapper->metres.items;
    mapper->map.timeline.metre_count = mapper->metres.count;
}

static void place_metre(TempoMapper *mapper, const PlacedMark *mark) {
    Fraction metre = mark->step->mark->value;
    Bar bar = bars_find(&mapper->map.timeline, mark->position);
    if (fraction_is_valid(bar.offset) && bar.offset.numerator == 0) {
        set_metre(mapper, (MetreMark){mark->position, bar.number, (uint32_t)metre.numerator,
                                      (uint32_t)metre.denominator});
        return;
    }
    report_help(refuse(mapper, mark, "the metre can change only on a bar line", ""),
                "this is %s into bar %" PRId64 "; fill the bar, or give a short one its own 'time'",
                bars_quote_length(bar.offset).text, bar.number);
    if (!mapper->map.positions_unreliable) {
        mapper->map.positions_unreliable = true;
        mapper->map.trusted_to = mark->position;
    }
}

static void place_pickup(TempoMapper *mapper, const PlacedMark *mark) {
    MetreMark opening = mapper->metres.items[0];
    Fraction length = mark->step->mark->value;
    if (mark->position.numerator != 0) {
        report_help(refuse(mapper, mark, "a pickup must come before the first note", ""),
                    "for a short bar later on, give it its own 'time'");
        mapper->map.positions_unreliable = true;
    } else if (fraction_compare(length, (Fraction){opening.beats, opening.beat_unit}) > 0) {
        report_help(refuse(mapper, mark, "this pickup is longer than a bar", ""),
                    "give its length as a share of a whole note: '1/4' is a quarter note");
        mapper->map.positions_unreliable = true;
    } else {
        mapper->map.timeline.pickup = length;
        mapper->metres.items[0].bar = 0;
        set_metre(mapper, (MetreMark){length, 1, opening.beats, opening.beat_unit});
    }
}

static void map_metres(TempoMapper *mapper) {
    mapper->map.timeline.pickup = FRACTION_ZERO;
    set_metre(mapper, (MetreMark){FRACTION_ZERO, 1, 4, 4});
    size_t metre_index = 1, pickup_index = 1;
    const PlacedMark *metre = next_mark(mapper, MARK_METRE, &metre_index), *pickup;
    if (metre && metre->position.numerator == 0) {
        place_metre(mapper, metre);
        metre = next_mark(mapper, MARK_METRE, &metre_index);
    }
    while ((pickup = next_mark(mapper, MARK_PICKUP, &pickup_index))) {
        place_pickup(mapper, pickup);
    }
    for (; metre; metre = next_mark(mapper, MARK_METRE, &metre_index)) {
        place_metre(mapper, metre);
    }
}

/* ---- Tempos ---- */

static void set_steady_tempo(TempoMapper *mapper, Fraction position, TempoOrigin origin) {
    tempo_list_add(&mapper->map.written,
                   (TempoMark){position, 0, fraction_to_double(origin.tempo), 0}, origin);
}

/* `next` is the mark after it, which may cut a ramp short. */
static void place_tempo(TempoMapper *mapper, const PlacedMark *mark, const PlacedMark *next) {
    TempoOrigin origin = {mark->value, mark->step->span};
    Fraction end = ramp_end(mapper, mark), span = fraction_subtract(end, mark->position);
    if (!fraction_is_valid(span)) {
        report_inexact_position(mapper->map.reporter, origin.span);
    }
    if (span.numerator == 0) {
        set_steady_tempo(mapper, mark->position, origin);
        return;
    }
    double from =
        fraction_is_valid(mark->ramp_from)
            ? fraction_to_double(mark->ramp_from)
            : tempo_mark_tempo_at(&VECTOR_LAST(&mapper->map.written.marks), mark->position);
    double slope = (fraction_to_double(origin.tempo) - from) / fraction_to_double(span);
    tempo_list_add(&mapper->map.written, (TempoMark){mark->position, 0, from, slope}, origin);
    if (!next || fraction_compare(end, next->position) <= 0) {
        set_steady_tempo(mapper, end, origin);
    }
}

static void map_tempos(TempoMapper *mapper) {
    set_steady_tempo(mapper, FRACTION_ZERO, (TempoOrigin){DEFAULT_TEMPO, {0}});
    size_t index = 1;
    for (const PlacedMark *mark = next_mark(mapper, MARK_TEMPO, &index), *next; mark; mark = next) {
        next = next_mark(mapper, MARK_TEMPO, &index);
        place_tempo(mapper, mark, next);
    }
}

static void map_fades(TempoMapper *mapper) {
    size_t index = 1;
    for (const PlacedMark *mark; (mark = next_mark(mapper, MARK_FADE, &index));) {
        FadeMark fade = {mark->position, ramp_end(mapper, mark), ramp_seconds(mapper, mark),
                         mark->ramp_from, mark->value};
        if (fraction_is_valid(fade.end)) {
            VECTOR_PUSH(mapper->map.written.arena, &mapper->map.fades, fade);
        } else {
            report_inexact_position(mapper->map.reporter, mark->step->span);
        }
    }
}

void tempo_map_build(TempoMap *map, const PlacedMarks *placed_marks) {
    TempoMapper mapper = {.placed_marks = placed_marks, .map = *map};
    map_metres(&mapper);
    map_tempos(&mapper);
    map_fades(&mapper);
    *map = mapper.map;
    tempo_map_set_played(map, map->written);
}

void tempo_map_set_played(TempoMap *map, TempoList played) {
    map->played = played;
    map->timeline.tempos = played.marks.items;
    map->timeline.tempo_count = played.marks.count;
}

/* Where the time would end under a steady tempo. `change` receives the mark that rules that out, if
 * there is one. */
static Fraction steady_end(const TempoList *list, Fraction position, Fraction seconds,
                           const TempoOrigin **change) {
    size_t i = tempo_list_find(list, position);
    Fraction end =
        fraction_add(position, wholes_from_seconds(seconds, list->origins.items[i].tempo));
    bool is_in_ramp = list->marks.items[i].slope != 0 && seconds.numerator != 0;
    bool meets_next = i + 1 < list->marks.count && fraction_is_valid(end) &&
                      fraction_is_less(list->marks.items[i + 1].position, end);
    *change = is_in_ramp || meets_next ? &list->origins.items[i + !is_in_ramp] : NULL;
    return end;
}

Fraction tempo_map_position_at(const TempoMap *map, double seconds) {
    double steps =
        round(timeline_position_at(&map->timeline, seconds > 0 ? seconds : 0) * ROUNDED_STEPS);
    return steps < 0x1p62 ? fraction_make((int64_t)steps, (int64_t)ROUNDED_STEPS)
                          : (Fraction){0, 0};
}

Fraction tempo_map_after(const TempoMap *map, Fraction position, Fraction seconds) {
    const TempoOrigin *change;
    Fraction end = steady_end(&map->played, position, seconds, &change);
    if (change) {
        end = tempo_map_position_at(map, timeline_seconds(&map->timeline, position) +
                                             fraction_to_double(seconds));
    }
    return fraction_is_valid(end) && fraction_is_less(end, position) ? position : end;
}

Fraction tempo_map_end(const TempoMap *map, Fraction position, const Length *length, Fraction scale,
                       Span span) {
    if (!length_is_clock(length)) {
        return counted_end(map, position, length, scale);
    }
    const TempoOrigin *change;
    Fraction end =
        steady_end(&map->written, position, length_seconds(length, map->rate_hz), &change);
    if (change && !map->positions_unreliable) {
        Report *report =
            reporter_error(map->reporter, span, "the tempo changes during this clock length");
        report_help(report, "give the length as a note value, or keep the tempo steady here");
        report_note(report, change->span, "the tempo changes here");
    }
    return end;
}
