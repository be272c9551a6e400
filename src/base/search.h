/* Binary search. */
#ifndef BASE_SEARCH_H
#define BASE_SEARCH_H

#include <stddef.h>

/* Sets the size_t `index` to the number of items, out of `count`, for which `is_before` holds.
 * That is an expression in `index`, and the items for which it holds must come first. */
#define PARTITION_POINT(index, count, is_before)                                                   \
    do {                                                                                           \
        size_t search_low = 0, search_high = (count);                                              \
        while (search_low < search_high) {                                                         \
            (index) = search_low + (search_high - search_low) / 2;                                 \
            if (is_before) {                                                                       \
                search_low = (index) + 1;                                                          \
            } else {                                                                               \
                search_high = (index);                                                             \
            }                                                                                      \
        }                                                                                          \
        (index) = search_low;                                                                      \
    } while (0)

/* Likewise the index of the last item for which it holds, or 0 if there is none. */
#define LAST_WHERE(index, count, is_before)                                                        \
    do {                                                                                           \
        size_t search_low = 0;                                                                     \
        for (size_t search_count = (count); search_count > 1; search_count -= search_count / 2) {  \
            (index) = search_low + search_count / 2;                                               \
            search_low = (is_before) ? (index) : search_low;                                       \
        }                                                                                          \
        (index) = search_low;                                                                      \
    } while (0)

#endif
