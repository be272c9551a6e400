#include "compile/timing/tempo_map.h"

#include <inttypes.h>

#include "compile/bars.h"

typedef struct TempoMapper {
    Arena *arena, *score_arena;
    const PlacedMarks *placed_marks;
    TempoMap map;
    VECTOR(MetreMark) metres;
    VECTOR(TempoMark) tempos;
    VECTOR(TempoOrigin) origins;
    double lost_seconds; /* what rounding has taken from the last mark's time */
} TempoMapper;

static const char *const MARK_NOUNS[MARK_KIND_COUNT] = {"tempos", "metres", "pickups"};

static bool is_same(Fraction a, Fraction b) {
    return a.numerator == b.numerator && a.denominator == b.denominator;
}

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
    return over->kind == LENGTH_NONE ? mark->position
                                     : counted_end(&mapper->map, mark->position, over, mark->scale);
}

static bool agree(const TempoMapper *mapper, const PlacedMark *a, const PlacedMark *b) {
    Fraction end = ramp_end(mapper, a);
    return is_same(a->step->mark->value, b->step->mark->value) &&
           is_same(end, ramp_end(mapper, b)) &&
           (is_same(end, a->position) || is_same(a->ramp_from, b->ramp_from));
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
        if (found && !is_same(found->position, mark->position)) {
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
    if (mapper->metres.count && is_same(VECTOR_LAST(&mapper->metres).position, metre.position)) {
        mapper->metres.count--;
    }
    const MetreMark *last = mapper->metres.count ? &VECTOR_LAST(&mapper->metres) : NULL;
    if (!last || last->bar == 0 || last->beats != metre.beats ||
        last->beat_unit != metre.beat_unit) {
        VECTOR_PUSH(mapper->score_arena, &mapper->metres, metre);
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

static void set_tempo(TempoMapper *mapper, TempoMark tempo, TempoOrigin origin) {
    TempoMark *last = &VECTOR_LAST(&mapper->tempos);
    if (is_same(last->position, tempo.position)) {
        tempo.seconds = last->seconds;
        *last = tempo;
        VECTOR_LAST(&mapper->origins) = origin;
    } else if (last->slope != 0 || tempo.slope != 0 ||
               !is_same(VECTOR_LAST(&mapper->origins).tempo, origin.tempo)) {
        /* A compensated sum, so that a million marks are as exact as one. */
        double seconds = tempo_mark_seconds_to(last, tempo.position) + mapper->lost_seconds;
        tempo.seconds = last->seconds + seconds;
        mapper->lost_seconds = seconds - (tempo.seconds - last->seconds);
        VECTOR_PUSH(mapper->score_arena, &mapper->tempos, tempo);
        VECTOR_PUSH(mapper->arena, &mapper->origins, origin);
    }
}

static void set_steady_tempo(TempoMapper *mapper, Fraction position, TempoOrigin origin) {
    set_tempo(mapper, (TempoMark){position, 0, fraction_to_double(origin.tempo), 0}, origin);
}

/* `next` is the mark after it, which may cut a ramp short. */
static void place_tempo(TempoMapper *mapper, const PlacedMark *mark, const PlacedMark *next) {
    TempoOrigin origin = {mark->step->mark->value, mark->step->span};
    Fraction end = ramp_end(mapper, mark), span = fraction_subtract(end, mark->position);
    if (!fraction_is_valid(span)) {
        report_inexact_position(mapper->map.reporter, origin.span);
    }
    if (span.numerator == 0) {
        set_steady_tempo(mapper, mark->position, origin);
        return;
    }
    double from = fraction_is_valid(mark->ramp_from)
                      ? fraction_to_double(mark->ramp_from)
                      : tempo_mark_tempo_at(&VECTOR_LAST(&mapper->tempos), mark->position);
    double slope = (fraction_to_double(origin.tempo) - from) / fraction_to_double(span);
    set_tempo(mapper, (TempoMark){mark->position, 0, from, slope}, origin);
    if (!next || fraction_compare(end, next->position) <= 0) {
        set_steady_tempo(mapper, end, origin);
    }
}

static void map_tempos(TempoMapper *mapper) {
    VECTOR_PUSH(mapper->score_arena, &mapper->tempos,
                (TempoMark){FRACTION_ZERO, 0, fraction_to_double(DEFAULT_TEMPO), 0});
    VECTOR_PUSH(mapper->arena, &mapper->origins, (TempoOrigin){DEFAULT_TEMPO, {0}});
    size_t index = 1;
    for (const PlacedMark *mark = next_mark(mapper, MARK_TEMPO, &index), *next; mark; mark = next) {
        next = next_mark(mapper, MARK_TEMPO, &index);
        place_tempo(mapper, mark, next);
    }
    mapper->map.timeline.tempos = mapper->tempos.items;
    mapper->map.timeline.tempo_count = mapper->tempos.count;
    mapper->map.origins = mapper->origins.items;
}

TempoMap tempo_map_make(Arena *arena, Arena *score_arena, const PlacedMarks *placed_marks,
                        Reporter *reporter, bool positions_unreliable) {
    TempoMapper mapper = {
        .arena = arena,
        .score_arena = score_arena,
        .placed_marks = placed_marks,
        .map = {.reporter = reporter, .positions_unreliable = positions_unreliable}};
    map_metres(&mapper);
    map_tempos(&mapper);
    return mapper.map;
}

static Fraction clock_end(const TempoMap *map, Fraction position, Fraction seconds, Span span) {
    const Timeline *timeline = &map->timeline;
    size_t index = (size_t)(timeline_tempo_mark(timeline, position) - timeline->tempos);
    Fraction end = fraction_add(position, wholes_from_seconds(seconds, map->origins[index].tempo));
    bool is_in_ramp = timeline->tempos[index].slope != 0 && seconds.numerator != 0;
    bool meets_change = index + 1 < timeline->tempo_count && fraction_is_valid(end) &&
                        fraction_compare(timeline->tempos[index + 1].position, end) < 0;
    if ((is_in_ramp || meets_change) && !map->positions_unreliable) {
        Report *report =
            reporter_error(map->reporter, span, "the tempo changes during this clock length");
        report_help(report, "give the length as a note value, or keep the tempo steady here");
        report_note(report, map->origins[index + !is_in_ramp].span, "the tempo changes here");
    }
    return end;
}

Fraction tempo_map_end(const TempoMap *map, Fraction position, const Length *length, Fraction scale,
                       Span span) {
    return length->kind == LENGTH_SECONDS ? clock_end(map, position, length->amount, span)
                                          : counted_end(map, position, length, scale);
}
