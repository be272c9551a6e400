/* A clock length depends on the tempo, which any voice may set, at a position that may in turn
 * depend on clock lengths. So the voices advance side by side, each as a strand with a stack of its
 * own. A strand runs freely up to its next mark or clock length, and waits there for its turn. */
#include "compile/layout.h"

/* A block that is being played. */
typedef struct Level {
    const Step *owner, *next;
    uint32_t round; /* of the owner's `times`, from 1 */
    uint32_t pass;  /* of the innermost repeat */
    Fraction scale;
    Span played_at;
    struct Level *outer;
} Level;

typedef struct Strand {
    Level *level;
    Fraction position;
    const Step *waits_at;
    size_t latest[MARK_KIND_COUNT]; /* the last marks that came before it in its own line */
    struct Strand *parent, *next;
    size_t lanes_left, first_lane_mark; /* while it waits for a run of voices */
} Strand;

typedef struct Conductor {
    Arena *arena;
    Reporter *reporter;
    Layout *layout;
    Fraction tempo; /* the latest mark's */
    Fraction tempo_position;
    double top_tempo,
        least_seconds; /* bounds on the tempo from there, and on the time up to there */
    Strand *ready, *spare_strands;
    Level *spare_levels;
    VECTOR(Strand *) waiting; /* a heap, with the earliest first */
    bool has_failed;
} Conductor;

void layout_refuse_position(Reporter *reporter, Span span) {
    report_help(reporter_error(reporter, span,
                               "the position here is too fine or too large to hold exactly"),
                "use lengths and tuplets with simpler fractions");
}

/* ---- The queue ---- */

/* A mark comes before a clock length at the same position, which needs its tempo. */
static bool is_earlier(const Strand *a, const Strand *b) {
    int order = fraction_compare(a->position, b->position);
    return order ? order < 0 : a->waits_at->kind == STEP_MARK && b->waits_at->kind != STEP_MARK;
}

static void enqueue(Conductor *conductor, Strand *strand) {
    VECTOR_PUSH(conductor->arena, &conductor->waiting, strand);
    Strand **heap = conductor->waiting.items;
    size_t at = conductor->waiting.count - 1;
    for (; at > 0 && is_earlier(strand, heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = strand;
}

static Strand *dequeue(Conductor *conductor) {
    Strand **heap = conductor->waiting.items, *first = heap[0];
    size_t count = --conductor->waiting.count, at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && is_earlier(heap[child + 1], heap[child]);
        if (!is_earlier(heap[child], heap[count])) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    return first;
}

static void make_ready(Conductor *conductor, Strand *strand) {
    strand->next = conductor->ready;
    conductor->ready = strand;
}

/* ---- Blocks and runs ---- */

static Level *new_level(Conductor *conductor, const Level *outer, const Step *owner) {
    Level *level =
        conductor->spare_levels ? conductor->spare_levels : ARENA_NEW(conductor->arena, Level);
    conductor->spare_levels = level->outer;
    *level = (Level){owner,
                     owner->body,
                     1,
                     owner->kind == STEP_REPEAT ? 1 : outer->pass,
                     outer->scale,
                     owner->kind == STEP_PATTERN ? owner->span : outer->played_at,
                     NULL};
    if (owner->kind == STEP_TUPLET) {
        level->scale = fraction_multiply(level->scale, owner->scale);
    }
    return level;
}

/* Goes round again, or on to the lane's next block, or else out. */
static void end_level(Conductor *conductor, Strand *strand) {
    Level *level = strand->level;
    if (level->round < level->owner->times) {
        level->round++;
        level->pass += level->owner->kind == STEP_REPEAT;
    } else if (level->owner->kind == STEP_VOICE && level->owner->voice.next_in_lane) {
        level->owner = level->owner->voice.next_in_lane;
    } else {
        strand->level = level->outer;
        level->outer = conductor->spare_levels;
        conductor->spare_levels = level;
        return;
    }
    level->next = level->owner->body;
}

static void start_lanes(Conductor *conductor, Strand *parent, const Step *run) {
    parent->lanes_left = 0;
    parent->first_lane_mark = conductor->layout->marks.count;
    for (const Step *step = run->body; step; step = step->next) {
        if (step->kind == STEP_VOICE && step->voice.lane == parent->lanes_left) {
            Strand *lane = conductor->spare_strands ? conductor->spare_strands
                                                    : ARENA_NEW(conductor->arena, Strand);
            conductor->spare_strands = lane->next;
            *lane = *parent;
            lane->level = new_level(conductor, parent->level, step);
            lane->parent = parent;
            make_ready(conductor, lane);
            parent->lanes_left++;
        }
    }
}

/* What follows a run comes after the last marks of all its lanes. */
static void pass_mark_on(PlacedMark *marks, size_t mark, size_t *latest, size_t first_lane_mark) {
    if (mark < first_lane_mark) {
        return;
    }
    int order = *latest < first_lane_mark
                    ? 1
                    : fraction_compare(marks[mark].position, marks[*latest].position);
    if (order == 0) {
        size_t last = mark;
        while (marks[last].rival) {
            last = marks[last].rival;
        }
        marks[last].rival = *latest;
    }
    *latest = order >= 0 ? mark : *latest;
}

static void end_lane(Conductor *conductor, Strand *lane) {
    Strand *parent = lane->parent;
    if (fraction_compare(lane->position, parent->position) > 0) {
        parent->position = lane->position;
    }
    for (size_t kind = 0; kind < MARK_KIND_COUNT; kind++) {
        pass_mark_on(conductor->layout->marks.items, lane->latest[kind], &parent->latest[kind],
                     parent->first_lane_mark);
    }
    lane->next = conductor->spare_strands;
    conductor->spare_strands = lane;
    if (--parent->lanes_left == 0) {
        make_ready(conductor, parent);
    }
}

/* ---- Time ---- */

static void advance(Conductor *conductor, Strand *strand, const Step *step, Fraction wholes) {
    Layout *layout = conductor->layout;
    if (step->times > 1) {
        wholes = fraction_multiply(wholes, (Fraction){step->times, 1});
    }
    strand->position = fraction_add(strand->position, wholes);
    if (!fraction_is_valid(strand->position)) {
        layout_refuse_position(conductor->reporter, step->span);
        conductor->has_failed = true;
    } else if (fraction_compare(strand->position, layout->length) > 0) {
        layout->length = strand->position;
        layout->last_note = step->span;
    }
}

/* Keeps a rough clock, so that millions of marks past the limit are never gathered. */
static void run_clock(Conductor *conductor, Fraction position, Span span) {
    double wholes = fraction_to_double(position) - fraction_to_double(conductor->tempo_position);
    conductor->least_seconds += wholes * 240 / conductor->top_tempo;
    conductor->tempo_position = position;
    if (conductor->least_seconds > SCORE_MAX_SECONDS + 1) {
        reporter_error(conductor->reporter, span,
                       "by here, the music has passed the limit of 24 hours");
        conductor->has_failed = true;
    }
}

static void change_tempo(Conductor *conductor, const Step *step, Fraction position) {
    run_clock(conductor, position, step->span);
    double tempo = fraction_to_double(step->mark->value);
    if (step->mark->over.kind == LENGTH_NONE || tempo > conductor->top_tempo) {
        conductor->top_tempo = tempo;
    }
    conductor->tempo = step->mark->value;
}

static void place_mark(Conductor *conductor, Strand *strand, const Step *step) {
    Layout *layout = conductor->layout;
    PlacedMark placed = {.step = step,
                         .played_at = strand->level->played_at,
                         .position = strand->position,
                         .scale = strand->level->scale};
    size_t *latest = &strand->latest[step->mark->kind];
    PlacedMark *marks = layout->marks.items, *before = &marks[*latest];
    if (*latest && fraction_compare(before->position, strand->position) == 0) {
        const Mark *mark = before->step->mark;
        placed.ramp_from = mark->over.kind == LENGTH_NONE ? mark->value : before->ramp_from;
        for (size_t i = *latest; i && !marks[i].is_overruled; i = marks[i].rival) {
            marks[i].is_overruled = true;
        }
    }
    *latest = layout->marks.count;
    VECTOR_PUSH(conductor->arena, &layout->marks, placed);
    if (step->mark->kind == MARK_TEMPO) {
        change_tempo(conductor, step, strand->position);
    }
}

static void take_turn(Conductor *conductor, Strand *strand) {
    const Step *step = strand->waits_at;
    if (step->kind == STEP_MARK) {
        place_mark(conductor, strand, step);
    } else {
        advance(conductor, strand, step,
                wholes_from_seconds(step->length->amount, conductor->tempo));
    }
    make_ready(conductor, strand);
}

/* Returns once the strand has ended, or must wait. */
static void run_freely(Conductor *conductor, Strand *strand) {
    while (strand->level && !conductor->has_failed) {
        Level *level = strand->level;
        const Step *step = level->next;
        if (!step) {
            end_level(conductor, strand);
            continue;
        }
        level->next = step->next;
        if (step->kind == STEP_NOTES && step->length->kind == LENGTH_WHOLES) {
            advance(conductor, strand, step, wholes_in_tuplet(step->length->amount, level->scale));
        } else if (step->kind == STEP_NOTES || step->kind == STEP_MARK) {
            strand->waits_at = step;
            enqueue(conductor, strand);
            return;
        } else if (step->kind == STEP_RUN) {
            start_lanes(conductor, strand, step);
            return;
        } else if (step_has_body(step) && step_plays_on_pass(step, level->pass)) {
            strand->level = new_level(conductor, level, step);
            strand->level->outer = level;
        }
    }
    if (strand->parent && !conductor->has_failed) {
        end_lane(conductor, strand);
    }
}

static Conductor conduct(Arena *arena, Step *steps, Reporter *reporter, Layout *layout) {
    Conductor conductor = {.arena = arena,
                           .reporter = reporter,
                           .layout = layout,
                           .tempo = DEFAULT_TEMPO,
                           .tempo_position = FRACTION_ZERO,
                           .top_tempo = fraction_to_double(DEFAULT_TEMPO)};
    *layout = (Layout){.length = FRACTION_ZERO};
    VECTOR_PUSH(arena, &layout->marks, (PlacedMark){0});
    Step score = {.kind = STEP_BLOCK, .times = 1, .body = steps};
    Strand whole = {.level = new_level(&conductor, &(Level){.scale = FRACTION_ONE}, &score),
                    .position = FRACTION_ZERO};
    make_ready(&conductor, &whole);
    while (!conductor.has_failed && (conductor.ready || conductor.waiting.count)) {
        Strand *strand = conductor.ready;
        if (strand) {
            conductor.ready = strand->next;
            run_freely(&conductor, strand);
        } else {
            take_turn(&conductor, dequeue(&conductor));
        }
    }
    return conductor;
}

bool layout_make(Arena *arena, const Program *program, Reporter *reporter, Layout *layout) {
    return !conduct(arena, program->steps, reporter, layout).has_failed;
}

bool layout_check_opening(Arena *parent, Step *steps, Reporter *reporter) {
    Arena *arena = arena_new_child(parent);
    Layout layout;
    Conductor conductor = conduct(arena, steps, reporter, &layout);
    if (!conductor.has_failed) {
        run_clock(&conductor, layout.length, layout.last_note);
    }
    arena_free(arena);
    return !conductor.has_failed;
}
