#include "compile/timing/tempo_list.h"

#include <stdlib.h>

#include "base/search.h"

void tempo_list_add(TempoList *list, TempoMark mark, TempoOrigin origin) {
    if (list->marks.count) {
        const TempoMark *last = &VECTOR_LAST(&list->marks);
        if (fraction_is_same(last->position, mark.position)) {
            mark.seconds = last->seconds;
            list->origins.count = --list->marks.count;
        } else if (last->slope != 0 || mark.slope != 0 ||
                   !fraction_is_same(VECTOR_LAST(&list->origins).tempo, origin.tempo)) {
            /* Kahan summation, so that a million marks are as exact as one. */
            double seconds = tempo_mark_seconds_to(last, mark.position) + list->lost_seconds;
            mark.seconds = last->seconds + seconds;
            list->lost_seconds = seconds - (mark.seconds - last->seconds);
        } else {
            return;
        }
    }
    VECTOR_PUSH(list->score_arena, &list->marks, mark);
    VECTOR_PUSH(list->arena, &list->origins, origin);
}

size_t tempo_list_find(const TempoList *list, Fraction position) {
    size_t i;
    LAST_WHERE(i, list->marks.count, !fraction_is_less(position, list->marks.items[i].position));
    return i;
}

/* ---- Fermatas ---- */

/* The time from one tempo mark or end of a fermata to the next. */
typedef struct Interval {
    Fraction start, times;
    size_t next_free; /* union-find: leads to the first from here that no fermata has taken */
} Interval;

static int compare_intervals(const void *left, const void *right) {
    return fraction_compare(((const Interval *)left)->start, ((const Interval *)right)->start);
}

static int compare_largest_first(const void *left, const void *right) {
    return fraction_compare(((const Fermata *)right)->times, ((const Fermata *)left)->times);
}

static size_t find_free(Interval *intervals, size_t i) {
    while (intervals[i].next_free != i) {
        i = intervals[i].next_free = intervals[intervals[i].next_free].next_free;
    }
    return i;
}

TempoList tempo_list_with_fermatas(const TempoList *written, Fermata *fermatas, size_t count) {
    size_t total = written->marks.count + 2 * count;
    Interval *intervals = ARENA_ARRAY(written->arena, Interval, total);
    for (size_t i = 0; i < total; i++) {
        intervals[i].start = i >= 2 * count ? written->marks.items[i - 2 * count].position
                             : i % 2        ? fermatas[i / 2].end
                                            : fermatas[i / 2].start;
    }
    qsort(intervals, total, sizeof *intervals, compare_intervals);
    for (size_t i = 0; i < total; i++) {
        intervals[i] = (Interval){intervals[i].start, FRACTION_ONE, i};
    }
    qsort(fermatas, count, sizeof *fermatas, compare_largest_first);
    for (const Fermata *fermata = fermatas; fermata < fermatas + count; fermata++) {
        size_t i;
        PARTITION_POINT(i, total, fraction_is_less(intervals[i].start, fermata->start));
        for (i = find_free(intervals, i); fraction_is_less(intervals[i].start, fermata->end);
             i = find_free(intervals, i)) {
            intervals[i] = (Interval){intervals[i].start, fermata->times, i + 1};
        }
    }
    TempoList played = {.arena = written->arena, .score_arena = written->score_arena};
    for (const Interval *interval = intervals; interval < intervals + total; interval++) {
        size_t i = tempo_list_find(written, interval->start);
        const TempoMark *mark = &written->marks.items[i];
        TempoOrigin origin = written->origins.items[i];
        origin.tempo = fraction_divide(origin.tempo, interval->times);
        double times = fraction_to_double(interval->times);
        tempo_list_add(&played,
                       (TempoMark){interval->start, 0,
                                   tempo_mark_tempo_at(mark, interval->start) / times,
                                   mark->slope / times},
                       origin);
    }
    return played;
}
