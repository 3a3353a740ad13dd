// The fast paths of list.h: releasing, and popping plain data.
#ifndef MOCHI_INLINE_LIST_H
#define MOCHI_INLINE_LIST_H

#include "mochi/list.h"
#include "mochi/type.h"

mochi_list *mochi_list_narrow_general(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to,
                                      bool is_passing);

MOCHI_INLINE void mochi_list_release(mochi_list *list, const mochi_type *element) {
#if MOCHI_TASKS
    if (MOCHI_RELEASED(list)) mochi_list_destroy(element, list);
#else
    if (list && list->count && !(--list->count & ~MOCHI_LIST_VIEW)) mochi_list_destroy(element, list);
#endif
}

// The general path, which may shrink the list, gets a turn whenever the length falls past a multiple of 64.
MOCHI_INLINE mochi_list *mochi_list_narrow(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to) {
    mochi_int length = list->length, end = to < 0 ? to + length : to < length ? to : length;
    if (MOCHI_UNLIKELY(MOCHI_COUNT(list) != 1 || element->release || from < 0 || from > end ||
                       ((end - from) ^ length) >= 64))
        return mochi_list_narrow_general(element, list, from, to, false);
    list->items = (char *)list->items + from * element->size;
    list->capacity -= from;
    list->length = end - from;
    return list;
}

MOCHI_INLINE mochi_list *mochi_list_view(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to) {
    return MOCHI_COUNT(list) == 1 ? mochi_list_narrow(element, list, from, to)
                                  : mochi_list_narrow_general(element, list, from, to, true);
}

#endif
