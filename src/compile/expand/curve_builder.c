#include "compile/expand/curve_builder.h"

#include <string.h>

#include "base/portable_math.h"
#include "base/random.h"

double curve_value(const CurvePoint *points, size_t count, Frame frame, bool is_geometric) {
    size_t next = count;
    while (next > 0 && points[next - 1].frame > frame) {
        next--;
    }
    if (next == 0 || next == count) {
        return points[next ? count - 1 : 0].value;
    }
    CurvePoint a = points[next - 1], b = points[next];
    double share = (double)(frame - a.frame) / (double)(b.frame - a.frame);
    return is_geometric ? a.value * portable_exp2(share * portable_log2(b.value / a.value))
                        : a.value + share * (b.value - a.value);
}

/* Leaves out points that add nothing. */
static void add(Arena *arena, CurveBuilder *builder, CurvePoint point) {
    size_t count = builder->points.count;
    CurvePoint *points = builder->points.items;
    bool is_level = count > 0 && points[count - 1].value == point.value;
    if (is_level && (points[count - 1].frame == point.frame ||
                     (count > 1 && points[count - 2].value == point.value))) {
        points[count - 1].frame = point.frame;
    } else if (count > 1 && points[count - 2].frame == point.frame) {
        points[count - 1] = point;
    } else {
        VECTOR_PUSH(arena, &builder->points, point);
    }
}

void curve_builder_append(Arena *arena, CurveBuilder *builder, const CurvePoint *breakpoints,
                          size_t count, Frame blend_frames) {
    size_t next = 0;
    if (builder->points.count && VECTOR_LAST(&builder->points).value != breakpoints[0].value) {
        Frame joined = breakpoints[0].frame + blend_frames;
        joined = joined < breakpoints[count - 1].frame ? joined : breakpoints[count - 1].frame;
        add(arena, builder,
            (CurvePoint){breakpoints[0].frame, VECTOR_LAST(&builder->points).value});
        add(arena, builder,
            (CurvePoint){joined, curve_value(breakpoints, count, joined, builder->is_geometric)});
        while (next < count && breakpoints[next].frame <= joined) {
            next++;
        }
    }
    for (; next < count; next++) {
        add(arena, builder, breakpoints[next]);
    }
}

static Curve store_points(CurveStore *store, const CurvePoint *points, size_t count) {
    Curve curve = {(uint32_t)store->points.count, (uint32_t)count};
    VECTOR_RESERVE(store->arena, &store->points, store->points.count + count);
    memcpy(store->points.items + store->points.count, points, count * sizeof *points);
    store->points.count += count;
    return curve;
}

static Curve store_steady(CurveStore *store, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    Curve *cached = &store->steady[random_at(bits, 0) % CURVE_CACHE_SIZE];
    if (!cached->count || store->points.items[cached->first].value != value) {
        *cached = store_points(store, &(CurvePoint){0, value}, 1);
    }
    return *cached;
}

Curve curve_builder_finish(Arena *arena, CurveBuilder *builder, Frame last_frame,
                           CurveStore *store) {
    size_t *count = &builder->points.count;
    if (VECTOR_LAST(&builder->points).frame > last_frame) {
        double value =
            curve_value(builder->points.items, *count, last_frame, builder->is_geometric);
        while (*count > 0 && VECTOR_LAST(&builder->points).frame > last_frame) {
            --*count;
        }
        add(arena, builder, (CurvePoint){last_frame, value});
    }
    const CurvePoint *points = builder->points.items;
    size_t kept = *count;
    while (kept > 1 && points[kept - 2].value == points[kept - 1].value) {
        kept--;
    }
    *count = 0;
    return kept == 1 ? store_steady(store, points[0].value) : store_points(store, points, kept);
}
