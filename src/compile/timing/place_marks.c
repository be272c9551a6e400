/* A clock length depends on the tempo, which any voice may set, at a position that may in turn
 * depend on clock lengths. So this is a discrete-event simulation: each voice has a cursor with its
 * own stack, which runs to its next mark or clock length and waits there in a priority queue. */
#include "compile/timing/place_marks.h"

/* A block that is being played. */
typedef struct StackFrame {
    const Step *owner, *next;
    uint32_t round; /* of the owner's `times`, from 1 */
    uint32_t pass;  /* of the innermost repeat */
    Fraction scale;
    Span played_at;
    struct StackFrame *outer;
} StackFrame;

typedef struct VoiceCursor {
    StackFrame *frame;
    Fraction position;
    const Step *waits_at;
    uint32_t times_played;          /* of that step */
    size_t latest[MARK_KIND_COUNT]; /* the last marks that came before it in its own line */
    struct VoiceCursor *parent, *next;
    size_t slots_left, first_group_mark; /* while it waits for a voice group */
} VoiceCursor;

typedef struct MarkPlacer {
    Arena *arena;
    Reporter *reporter;
    PlacedMarks *placed_marks;
    Fraction tempo; /* the latest mark's */
    Fraction tempo_position;
    Fraction earlier_tempo;     /* in force just before that position */
    Fraction tempo_before_ramp; /* invalid until there is one */
    uint32_t rate_hz;
    double top_tempo,
        least_seconds; /* bounds on the tempo from there, and on the time up to there */
    VoiceCursor *ready, *spare_cursors;
    StackFrame *spare_frames;
    VECTOR(VoiceCursor *) waiting; /* a heap, with the earliest first */
    bool has_failed;
} MarkPlacer;

/* ---- The queue ---- */

/* A mark comes before a clock length at the same position, which needs its tempo. */
static bool is_earlier(const VoiceCursor *a, const VoiceCursor *b) {
    int order = fraction_compare(a->position, b->position);
    return order ? order < 0 : a->waits_at->kind == STEP_MARK && b->waits_at->kind != STEP_MARK;
}

static void enqueue(MarkPlacer *placer, VoiceCursor *cursor) {
    VECTOR_PUSH(placer->arena, &placer->waiting, cursor);
    VoiceCursor **heap = placer->waiting.items;
    size_t at = placer->waiting.count - 1;
    for (; at > 0 && is_earlier(cursor, heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = cursor;
}

static VoiceCursor *dequeue(MarkPlacer *placer) {
    VoiceCursor **heap = placer->waiting.items, *first = heap[0];
    size_t count = --placer->waiting.count, at = 0;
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

static void make_ready(MarkPlacer *placer, VoiceCursor *cursor) {
    cursor->next = placer->ready;
    placer->ready = cursor;
}

/* ---- Blocks and voice groups ---- */

static StackFrame *new_frame(MarkPlacer *placer, const StackFrame *outer, const Step *owner) {
    StackFrame *frame =
        placer->spare_frames ? placer->spare_frames : ARENA_NEW(placer->arena, StackFrame);
    placer->spare_frames = frame->outer;
    *frame = (StackFrame){owner,
                          owner->body,
                          1,
                          owner->kind == STEP_REPEAT ? 1 : outer->pass,
                          outer->scale,
                          owner->kind == STEP_PATTERN ? owner->span : outer->played_at,
                          NULL};
    if (owner->kind == STEP_TUPLET) {
        frame->scale = fraction_multiply(frame->scale, owner->scale);
    }
    return frame;
}

/* Goes round again, or on to the voice's next block, or else out. */
static void end_frame(MarkPlacer *placer, VoiceCursor *cursor) {
    StackFrame *frame = cursor->frame;
    if (frame->round < frame->owner->times) {
        frame->round++;
        frame->pass += frame->owner->kind == STEP_REPEAT;
    } else if (frame->owner->kind == STEP_VOICE && frame->owner->voice.next_in_slot) {
        frame->owner = frame->owner->voice.next_in_slot;
    } else {
        cursor->frame = frame->outer;
        frame->outer = placer->spare_frames;
        placer->spare_frames = frame;
        return;
    }
    frame->next = frame->owner->body;
}

static void place_mark(MarkPlacer *placer, VoiceCursor *cursor, const Step *step);

static void start_voices(MarkPlacer *placer, VoiceCursor *parent, const Step *group) {
    /* A pickup between two voices acts from the start of their group, like any setting there. */
    for (const Step *step = group->body; step; step = step->next) {
        if (step->kind == STEP_MARK) {
            place_mark(placer, parent, step);
        }
    }
    parent->slots_left = 0;
    parent->first_group_mark = placer->placed_marks->marks.count;
    for (const Step *step = group->body; step; step = step->next) {
        if (step->kind == STEP_VOICE && step->voice.slot == parent->slots_left) {
            VoiceCursor *slot = placer->spare_cursors ? placer->spare_cursors
                                                      : ARENA_NEW(placer->arena, VoiceCursor);
            placer->spare_cursors = slot->next;
            *slot = *parent;
            slot->frame = new_frame(placer, parent->frame, step);
            slot->parent = parent;
            make_ready(placer, slot);
            parent->slots_left++;
        }
    }
}

/* What follows a group comes after the last marks of all its voices. */
static void pass_mark_on(PlacedMark *marks, size_t mark, size_t *latest, size_t first_group_mark) {
    if (mark < first_group_mark) {
        return;
    }
    int order = *latest < first_group_mark
                    ? 1
                    : fraction_compare(marks[mark].position, marks[*latest].position);
    if (order == 0) {
        size_t last = mark;
        while (marks[last].conflict) {
            last = marks[last].conflict;
        }
        marks[last].conflict = *latest;
    }
    *latest = order >= 0 ? mark : *latest;
}

static void end_voice(MarkPlacer *placer, VoiceCursor *slot) {
    VoiceCursor *parent = slot->parent;
    if (fraction_compare(slot->position, parent->position) > 0) {
        parent->position = slot->position;
    }
    for (size_t kind = 0; kind < MARK_KIND_COUNT; kind++) {
        pass_mark_on(placer->placed_marks->marks.items, slot->latest[kind], &parent->latest[kind],
                     parent->first_group_mark);
    }
    slot->next = placer->spare_cursors;
    placer->spare_cursors = slot;
    if (--parent->slots_left == 0) {
        make_ready(placer, parent);
    }
}

/* ---- Time ---- */

static void advance(MarkPlacer *placer, VoiceCursor *cursor, const Step *step, Fraction wholes) {
    PlacedMarks *placed_marks = placer->placed_marks;
    cursor->position = fraction_add(cursor->position, wholes);
    if (!fraction_is_valid(cursor->position)) {
        report_inexact_position(placer->reporter, step->span);
        placer->has_failed = true;
    } else if (fraction_compare(cursor->position, placed_marks->length) > 0) {
        placed_marks->length = cursor->position;
        placed_marks->last_note = step->span;
    }
}

/* Keeps a lower bound on the time, so that millions of marks past the limit are never gathered. */
static void run_clock(MarkPlacer *placer, Fraction position, Span span) {
    double wholes = fraction_to_double(position) - fraction_to_double(placer->tempo_position);
    placer->least_seconds += wholes * 240 / placer->top_tempo;
    placer->tempo_position = position;
    if (placer->least_seconds > SCORE_MAX_SECONDS + 1) {
        reporter_error(placer->reporter, span,
                       "by here, the music has passed the limit of 24 hours");
        placer->has_failed = true;
    }
}

static void change_tempo(MarkPlacer *placer, PlacedMark *placed) {
    const Mark *mark = placed->step->mark;
    if (!fraction_is_same(placed->position, placer->tempo_position)) {
        placer->earlier_tempo = placer->tempo;
    }
    run_clock(placer, placed->position, placed->step->span);
    if (mark->is_resume && !fraction_is_valid(placer->tempo_before_ramp)) {
        report_help(reporter_error(placer->reporter, placed->step->span,
                                   "there is no ramp before this to resume from"),
                    "it undoes a ramp such as 'tempo 72 over 2 bars'; after a sudden change, give "
                    "the tempo's number");
        placed->value = placer->tempo;
    } else if (mark->is_resume) {
        placed->value = placer->tempo_before_ramp;
    } else if (mark->over.kind != LENGTH_NONE) {
        placer->tempo_before_ramp =
            fraction_is_valid(placed->ramp_from) ? placed->ramp_from : placer->earlier_tempo;
    }
    double tempo = fraction_to_double(placed->value);
    if (mark->over.kind == LENGTH_NONE || tempo > placer->top_tempo) {
        placer->top_tempo = tempo;
    }
    placer->tempo = placed->value;
}

static void place_mark(MarkPlacer *placer, VoiceCursor *cursor, const Step *step) {
    PlacedMarks *placed_marks = placer->placed_marks;
    PlacedMark placed = {.step = step,
                         .played_at = cursor->frame->played_at,
                         .position = cursor->position,
                         .value = step->mark->value,
                         .scale = cursor->frame->scale};
    size_t *latest = &cursor->latest[step->mark->kind];
    PlacedMark *marks = placed_marks->marks.items, *before = &marks[*latest];
    if (*latest && fraction_compare(before->position, cursor->position) == 0) {
        const Mark *mark = before->step->mark;
        placed.ramp_from = mark->over.kind == LENGTH_NONE ? before->value : before->ramp_from;
        for (size_t i = *latest; i && !marks[i].is_overridden; i = marks[i].conflict) {
            marks[i].is_overridden = true;
        }
    }
    *latest = placed_marks->marks.count;
    VECTOR_PUSH(placer->arena, &placed_marks->marks, placed);
    if (step->mark->kind == MARK_TEMPO) {
        change_tempo(placer, &VECTOR_LAST(&placed_marks->marks));
    }
}

static Fraction clock_wholes(const MarkPlacer *placer, const Length *length) {
    return wholes_from_seconds(length_seconds(length, placer->rate_hz), placer->tempo);
}

static void enter_block(MarkPlacer *placer, VoiceCursor *cursor, const Step *step) {
    StackFrame *outer = cursor->frame;
    cursor->frame = new_frame(placer, outer, step);
    cursor->frame->outer = outer;
}

/* Each playing of a clock length waits for its own turn, since the tempo may change between them.
 */
static void take_turn(MarkPlacer *placer, VoiceCursor *cursor) {
    const Step *step = cursor->waits_at;
    if (step->kind == STEP_MARK) {
        place_mark(placer, cursor, step);
    } else if (step->kind == STEP_CLOCK_STRETCH) {
        enter_block(placer, cursor, step);
        cursor->frame->scale =
            fraction_divide(clock_wholes(placer, step->stretch->length), step->stretch->own_wholes);
    } else {
        advance(placer, cursor, step, clock_wholes(placer, step->length));
    }
    if (++cursor->times_played < step->times && !placer->has_failed) {
        enqueue(placer, cursor);
    } else {
        make_ready(placer, cursor);
    }
}

/* Returns once the cursor has ended, or must wait. */
static void run_freely(MarkPlacer *placer, VoiceCursor *cursor) {
    while (cursor->frame && !placer->has_failed) {
        StackFrame *frame = cursor->frame;
        const Step *step = frame->next;
        if (!step) {
            end_frame(placer, cursor);
            continue;
        }
        /* A grid's first row is as long as the whole. */
        frame->next = frame->owner->kind == STEP_GRID ? NULL : step->next;
        if (step->kind == STEP_RUN) {
            advance(placer, cursor, step, wholes_in_tuplet(step->run.wholes, frame->scale));
        } else if (step->kind == STEP_NOTES && step->length->kind == LENGTH_WHOLES) {
            Fraction wholes = wholes_in_tuplet(step->length->amount, frame->scale);
            advance(placer, cursor, step, fraction_times(wholes, step->times));
        } else if (step->kind == STEP_NOTES || step->kind == STEP_MARK ||
                   step->kind == STEP_CLOCK_STRETCH) {
            cursor->waits_at = step;
            cursor->times_played = 0;
            enqueue(placer, cursor);
            return;
        } else if (step->kind == STEP_VOICE_GROUP) {
            start_voices(placer, cursor, step);
            return;
        } else if (step_has_body(step) && step_plays_on_pass(step, frame->pass)) {
            enter_block(placer, cursor, step);
        }
    }
    if (cursor->parent && !placer->has_failed) {
        end_voice(placer, cursor);
    }
}

static MarkPlacer run_placer(Arena *arena, Step *steps, uint32_t rate_hz, Reporter *reporter,
                             PlacedMarks *placed_marks) {
    MarkPlacer placer = {.arena = arena,
                         .reporter = reporter,
                         .placed_marks = placed_marks,
                         .rate_hz = rate_hz,
                         .tempo = DEFAULT_TEMPO,
                         .earlier_tempo = DEFAULT_TEMPO,
                         .tempo_position = FRACTION_ZERO,
                         .top_tempo = fraction_to_double(DEFAULT_TEMPO)};
    *placed_marks = (PlacedMarks){.length = FRACTION_ZERO};
    VECTOR_PUSH(arena, &placed_marks->marks, (PlacedMark){0});
    Step score = {.kind = STEP_BLOCK, .times = 1, .body = steps};
    VoiceCursor whole = {.frame = new_frame(&placer, &(StackFrame){.scale = FRACTION_ONE}, &score),
                         .position = FRACTION_ZERO};
    make_ready(&placer, &whole);
    while (!placer.has_failed && (placer.ready || placer.waiting.count)) {
        VoiceCursor *cursor = placer.ready;
        if (cursor) {
            placer.ready = cursor->next;
            run_freely(&placer, cursor);
        } else {
            take_turn(&placer, dequeue(&placer));
        }
    }
    return placer;
}

bool place_marks(Arena *arena, const Program *program, uint32_t rate_hz, Reporter *reporter,
                 PlacedMarks *placed_marks) {
    return !run_placer(arena, program->steps, rate_hz, reporter, placed_marks).has_failed;
}

bool place_marks_check_duration(Arena *parent, Step *steps, Reporter *reporter) {
    Arena *arena = arena_new_child(parent);
    PlacedMarks placed_marks;
    /* The rate may be still to come, and the highest makes lengths in frames shortest. */
    MarkPlacer placer = run_placer(arena, steps, MASTER_MAX_RATE_HZ, reporter, &placed_marks);
    if (!placer.has_failed) {
        run_clock(&placer, placed_marks.length, placed_marks.last_note);
    }
    arena_free(arena);
    return !placer.has_failed;
}
