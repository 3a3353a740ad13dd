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
    __builtin_memcpy(to, left, (size_t)(middle - left));
    __builtin_memcpy(to + (middle - left), right, (size_t)(end - right));
}

MOCHI_INLINE void mochi_sort(void *items, mochi_int length, size_t size,
                             bool (*is_before)(const void *, const void *)) {
    size_t total = (size_t)length * size, run = MOCHI_SORT_RUN * size;
    if (total <= size) return;
    char *scratch = mochi_alloc(total), *from = items, *to = scratch;
    for (size_t start = 0; start < total; start += run)
        mochi_sort_by_insertion(from + start, from + (total - start > run ? start + run : total), scratch, size,
                                is_before);
    for (; run < total; run *= 2) {
        for (size_t start = 0, end; start < total; start = end) {
            size_t middle = total - start > run ? start + run : total;
            end = total - middle > run ? middle + run : total;
            mochi_sort_merge(to + start, from + start, from + middle, from + end, size, is_before);
        }
        char *merged = to;
        to = from;
        from = merged;
    }
    if (from != items) __builtin_memcpy(items, from, total);
    mochi_free(scratch, total);
}

#endif
