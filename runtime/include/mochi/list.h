// Lists: a pointer to a counted header, with the elements flat behind it. `element` describes them.
#ifndef MOCHI_LIST_H
#define MOCHI_LIST_H

#include "mochi/base.h"

// One allocation, with room at both ends so that a list is also a queue:
//
//     list -> | mochi_list | room to prepend | elements      | room to append |
//                                      items ^<-- length --->|
//                                            |<---------- capacity ---------->|
//
// A view is a header alone, whose items are part of another list's. Its count starts at MOCHI_LIST_VIEW + 1, so it
// never passes for a list with one owner, and is copied before any write.
typedef struct {
    uint32_t count;
    // Not int64_t, which is `long`: a C compiler then knows that storing an element leaves these alone.
    long long length, capacity; // both from `items`, which moves forward when the front is dropped
    void *items;
} mochi_list;

#define MOCHI_LIST_VIEW 0x80000000u

extern mochi_list mochi_empty_list;

#define MOCHI_ITEMS(T, list) ((T *)(list)->items)

MOCHI_INLINE void mochi_list_release(mochi_list *list, const mochi_type *element);
void mochi_list_destroy(const mochi_type *element, mochi_list *list);

// The caller fills in the elements.
mochi_list *mochi_list_new(const mochi_type *element, mochi_int length);

// Bounds count from the end when negative, and clamp.
mochi_list *mochi_list_slice(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to);
bool mochi_list_contains(const mochi_type *element, mochi_list *list, const void *item);

// These consume `list` and return its successor, which is the same object when it had one owner and enough room.
// Each costs amortised time for the change only. `other` is borrowed, and may be `list`.
mochi_list *mochi_list_unshare(const mochi_type *element, mochi_list *list);
mochi_list *mochi_list_grow(const mochi_type *element, mochi_list *list); // unshared, with room for one more
mochi_list *mochi_list_extend(const mochi_type *element, mochi_list *list, mochi_list *other);
mochi_list *mochi_list_prepend(const mochi_type *element, mochi_list *list, mochi_list *other);
MOCHI_INLINE mochi_list *mochi_list_narrow(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to);

// As narrowing, but a long slice of a shared list is a view however small a part it is.
MOCHI_INLINE mochi_list *mochi_list_view(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to);

// Stable. Inlined, so that it is specialised to the constant size and comparison of each caller.
MOCHI_INLINE void mochi_sort(void *items, mochi_int length, size_t size, bool (*is_before)(const void *, const void *));

#ifndef __TINYC__
#include "mochi/inline/list.h"
#include "mochi/inline/sort.h"
#endif

#endif
