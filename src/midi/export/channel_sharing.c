#include "midi/export/channel_sharing.h"

#include <math.h>

#include "base/search.h"

/* Each note is sampled at its own ticks, so curves that are the same differ briefly or slightly. */
static const double BRIEF_SECONDS = 0.012;
static const double LEVEL_RATIO = 1.19, LEVEL_FLOOR = 0.01;
static const double MOVING_SEMITONES = 0.1, MOVING_PAN = 0.05;
static const double STEADY_SEMITONES = 0.002, STEADY_PAN = 0.008;

/* Walks a plan and a note together, over the stretches in which neither changes. */
typedef struct PlanWalk {
    const ControlPoint *planned, *last_planned;
    const ControlPoint *wanted, *last_wanted;
    Tick tick, next, end;
} PlanWalk;

static bool walk_on(PlanWalk *walk) {
    walk->tick = walk->next;
    while (walk->planned < walk->last_planned && walk->planned[1].tick <= walk->tick) {
        walk->planned++;
    }
    while (walk->wanted < walk->last_wanted && walk->wanted[1].tick <= walk->tick) {
        walk->wanted++;
    }
    walk->next = walk->end;
    if (walk->planned < walk->last_planned && walk->planned[1].tick < walk->next) {
        walk->next = walk->planned[1].tick;
    }
    if (walk->wanted < walk->last_wanted && walk->wanted[1].tick < walk->next) {
        walk->next = walk->wanted[1].tick;
    }
    return walk->tick < walk->end;
}

void sharing_extend_plan(Arena *arena, ChannelPlan *plan, const NoteMessages *messages) {
    const NoteBasis *basis = &messages->basis;
    for (size_t i = 0; i < messages->samples.count; i++) {
        ControlPoint point = messages->samples.items[i];
        point.key -= basis->key;
        point.level = basis->has_expression ? point.level / basis->level : 1;
        if (point.tick <= messages->control_start) {
            point.tick = messages->control_start;
            plan->count -= i > 0;
        }
        VECTOR_PUSH(arena, plan, point);
    }
}

/* The level at full expression that gives the note its own level on average. */
static double mean_full_level(PlanWalk walk) {
    double wanted = 0, planned = 0;
    while (walk_on(&walk)) {
        wanted += walk.wanted->level * (double)(walk.next - walk.tick);
        planned += walk.planned->level * (double)(walk.next - walk.tick);
    }
    return planned > 0 ? wanted / planned : INFINITY;
}

static bool is_within_reach(const NoteMessages *messages, const NoteBasis *basis) {
    for (size_t i = 0; i < messages->samples.count; i++) {
        const ControlPoint *point = &messages->samples.items[i];
        if (point->level > basis->level * LEVEL_RATIO ||
            fabs(point->key - basis->key) > basis->bend_range + STEADY_SEMITONES) {
            return false;
        }
    }
    return basis->level <= LEVEL_RATIO && basis->key >= 0 && basis->key <= SMF_MAX_VALUE;
}

static bool agrees(const PlanWalk *walk, const NoteMessages *messages, const NoteBasis *basis) {
    const ControlPoint *planned = walk->planned, *wanted = walk->wanted,
                       *first = messages->samples.items;
    double semitones = first->key != walk->last_wanted->key || first->key != wanted->key
                           ? MOVING_SEMITONES
                           : STEADY_SEMITONES;
    double pan =
        first->pan != walk->last_wanted->pan || first->pan != wanted->pan ? MOVING_PAN : STEADY_PAN;
    double level = planned->level * basis->level;
    return fabs(basis->key + planned->key - wanted->key) <= semitones &&
           fabs(planned->pan - wanted->pan) <= pan &&
           fmax(level, wanted->level) <=
               LEVEL_RATIO * fmin(level, wanted->level) + LEVEL_FLOOR * basis->level;
}

bool sharing_find_basis(const Export *export, const ChannelPlan *plan, Tick plan_end,
                        const NoteMessages *messages, NoteBasis *basis) {
    size_t first;
    LAST_WHERE(first, plan->count, plan->items[first].tick <= messages->start);
    PlanWalk walk = {
        plan->items + first,     &VECTOR_LAST(plan),
        messages->samples.items, &VECTOR_LAST(&messages->samples),
        .next = messages->start, .end = plan_end < messages->end ? plan_end : messages->end};
    basis->key = (int)round(walk.wanted->key - walk.planned->key);
    basis->level = fmax(mean_full_level(walk), note_faintest_level());
    basis->has_expression = true;
    if (!is_within_reach(messages, basis)) {
        return false;
    }
    Tick brief = export_tick_after(export, messages->start, BRIEF_SECONDS) - messages->start;
    Tick wrong_ticks = 0, agreed_until = messages->start;
    while (walk_on(&walk)) {
        if (agrees(&walk, messages, basis)) {
            agreed_until = walk.next;
            continue;
        }
        wrong_ticks += walk.next - walk.tick;
        if (walk.next - agreed_until > brief) {
            return false;
        }
    }
    return 2 * wrong_ticks < walk.end - messages->start;
}
