// A stable merge sort. Whatever the comparison answers, the result holds each element once.
#ifndef MOCHI_INLINE_SORT_H
#define MOCHI_INLINE_SORT_H

#include "mochi/inline/memory.h"
#include "mochi/list.h"

enum { MOCHI_SORT_RUN = 4 };

typedef bool mochi_is_before(const void *, const void *);

MOCHI_HELPER void mochi_sort_by_insertion(char *start, const char *end, char *spare, size_t size,
                                          mochi_is_before *is_before) {
    for (char *next = start + size; next < end; next += size) {
        char *hole = next;
        if (!is_before(next, next - size)) continue;
        mochi_move(spare, next, size);
        do mochi_move(hole, hole - size, size);
        while ((hole -= size) > start && is_before(spare, hole - size));
        mochi_move(hole, spare, size);
    }
}

// The loop chooses by arithmetic: on unordered data a branch would be mispredicted every other time.
MOCHI_HELPER void mochi_sort_merge(char *to, const char *left, const char *middle, const char *end, size_t size,
                                   mochi_is_before *is_before) {
    const char *right = middle;
    if (right < end && is_before(right, right - size))
        for (; left < middle && right < end; to += size) {
            size_t takes_right = is_before(right, left);
            mochi_move(to, takes_right ? right : left, size);
            right += takes_right * size;
            left += (1 - takes_right) * size;
        }
    for (; left < middle; left += size, to += size) mochi_move(to, left, size);
    for (; right < end; right += size, to += size) mochi_move(to, right, size);
}

// Runs are merged as soon as they have a partner, while their elements are still in the cache. Each doubling of the
// width moves a run to the other array.
MOCHI_INLINE void mochi_sort(void *items, mochi_int length, size_t size,
                             bool (*is_before)(const void *, const void *)) {
    size_t count = (size_t)length;
    if (count < 2 || !size) return;
    char *scratch = mochi_alloc(count * size), *from = items;
    for (size_t start = 0, end; start < count; start = end) {
        end = count - start > MOCHI_SORT_RUN ? start + MOCHI_SORT_RUN : count;
        char *to = scratch;
        from = items;
        mochi_sort_by_insertion(from + start * size, from + end * size, to + start * size, size, is_before);
        for (size_t width = MOCHI_SORT_RUN; width < count && (end == count || !(end & width)); width *= 2) {
            size_t first = (end - 1) & -(2 * width), middle = end - first > width ? first + width : end;
            mochi_sort_merge(to + first * size, from + first * size, from + middle * size, from + end * size, size,
                             is_before);
            char *merged = to;
            to = from;
            from = merged;
        }
    }
    if (from != items) __builtin_memcpy(items, from, count * size);
    mochi_free(scratch, count * size);
}

#endif
