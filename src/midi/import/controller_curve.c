#include "midi/import/controller_curve.h"

#include <math.h>

/* Bounds the time and the depth of recursion that one fit can take. */
enum {
    MAX_MOVEMENT_STEPS = 1024
};

void controller_set(Arena *arena, ControllerCurve *steps, SubTick at, double value) {
    if (steps->count == 0 || VECTOR_LAST(steps).value != value) {
        VECTOR_PUSH(arena, steps, (ControllerPoint){at, value});
    }
}

static double between(const ControllerPoint *a, const ControllerPoint *b, SubTick at) {
    if (a->at == b->at) {
        return b->value;
    }
    return a->value + (b->value - a->value) * (double)(at - a->at) / (double)(b->at - a->at);
}

/* Douglas-Peucker: adds `last`, and the points since `first` that lie too far off the line. */
static void add_corners(Arena *arena, const ControllerPoint *first, const ControllerPoint *last,
                        double tolerance, ControllerCurve *lines) {
    const ControllerPoint *corner = NULL;
    double worst = tolerance;
    for (const ControllerPoint *point = first + 1; point < last; point++) {
        double error = fabs(point->value - between(first, last, point->at));
        if (error > worst) {
            worst = error;
            corner = point;
        }
    }
    if (corner) {
        add_corners(arena, first, corner, tolerance, lines);
        add_corners(arena, corner, last, tolerance, lines);
    } else {
        VECTOR_PUSH(arena, lines, *last);
    }
}

void controller_simplify(Arena *arena, const ControllerCurve *path, double tolerance,
                         ControllerCurve *lines) {
    lines->count = 0;
    VECTOR_PUSH(arena, lines, path->items[0]);
    for (size_t first = 0, last; first + 1 < path->count; first = last) {
        last =
            first + MAX_MOVEMENT_STEPS < path->count ? first + MAX_MOVEMENT_STEPS : path->count - 1;
        add_corners(arena, &path->items[first], &path->items[last], tolerance, lines);
    }
}

bool controller_differs(ControllerFit fit, double a, double b) {
    return fabs(a - b) > (fit.kind == CURVE_LEVEL ? 0.11 * fmax(a, b) : 2 * fit.tolerance);
}

/* Whether the step after `point` is part of the same movement: very soon, or soon and small. */
static bool moves_on(const ControllerPoint *point, ControllerFit fit) {
    SubTick gap = point[1].at - point->at;
    bool is_small = fabs(point[1].value - point->value) <= 2 * fit.tolerance;
    return gap > 0 && gap <= fit.whole / (is_small ? 4 : 24);
}

void controller_fit(Arena *arena, const ControllerCurve *steps, ControllerFit fit,
                    ControllerCurve *lines) {
    const ControllerPoint *first = MARK_AT(steps, fit.from);
    const ControllerPoint *end = steps->items + MARKS_BEFORE(steps, fit.to);
    lines->count = 0;
    VECTOR_PUSH(arena, lines, (ControllerPoint){fit.from, first->value});
    for (const ControllerPoint *last; first < end; first = last + 1) {
        for (last = first;
             last + 1 < end && last - first < MAX_MOVEMENT_STEPS && moves_on(last, fit); last++) {
        }
        /* One clear step of level or pan is a jump, however soon it comes. */
        if (fit.kind != CURVE_BEND && last == first + 1 &&
            controller_differs(fit, first->value, last->value)) {
            last = first;
        }
        ControllerPoint held = VECTOR_LAST(lines);
        if (first->at > fit.from) {
            held.at = first->at;
            VECTOR_PUSH(arena, lines, held);
        }
        /* The first step of a movement is not a jump. */
        if (fabs(first->value - held.value) > (last > first ? 2 * fit.tolerance : 0)) {
            VECTOR_PUSH(arena, lines, *first);
        }
        if (last > first) {
            add_corners(arena, first, last, fit.tolerance, lines);
        }
    }
}

static double value_after(const ControllerCurve *lines, size_t passed, SubTick at) {
    if (passed == 0 || passed == lines->count) {
        return lines->items[passed ? passed - 1 : 0].value;
    }
    return between(&lines->items[passed - 1], &lines->items[passed], at);
}

double controller_value(const ControllerCurve *lines, SubTick at) {
    return value_after(lines, MARKS_BEFORE(lines, at + 1), at);
}

double controller_value_before(const ControllerCurve *lines, SubTick at) {
    return value_after(lines, MARKS_BEFORE(lines, at), at);
}

SubTick controller_next(const ControllerCurve *lines, SubTick at) {
    size_t passed = MARKS_BEFORE(lines, at + 1);
    return passed < lines->count ? lines->items[passed].at : INT64_MAX;
}
