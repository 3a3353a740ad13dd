// collections/ holds lists, maps and sets. Each is one counted allocation with its elements flat inside, and does not
// know their type: every operation is given a descriptor. Generated code reads them directly, and calls here to grow,
// copy or free one. An operation that changes a collection takes the address of its pointer, because it first copies
// one that is shared. mochi/list.h and mochi/map.h draw the layouts.
#ifndef MOCHI_COLLECTIONS_LISTS_H
#define MOCHI_COLLECTIONS_LISTS_H

#include "mochi/mochi.h"

// A list starts as &mochi_empty_list.
MOCHI_HELPER void *mochi_list_item(const mochi_type *element, const mochi_list *list, mochi_int index) {
    return (char *)list->items + index * element->size;
}

MOCHI_HELPER bool mochi_is_bytes(const mochi_type *type) {
    return type && type->kind == MOCHI_LIST && type->element->kind == MOCHI_BYTE;
}

mochi_list *mochi_bytes_from(const void *bytes, size_t size);
void *mochi_list_push_hole(const mochi_type *element, mochi_list **list);
mochi_list *mochi_list_whole(mochi_list *list); // what a view points into; else the list itself
void mochi_list_retain_items(const mochi_type *element, const void *items, mochi_int count);

#endif
