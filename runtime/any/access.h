// Finding an element, entry or field inside an `any`, for both reading and writing.
#ifndef MOCHI_ANY_ACCESS_H
#define MOCHI_ANY_ACCESS_H

#include "../collections/lists.h"
#include "../collections/maps.h"
#include "mochi/mochi.h"
#include "view.h"

mochi_int mochi_table_find_view(mochi_view table, mochi_view key); // for a key of any type
// The element of a list at an index from 0, or the value of a map for a string key; null in every other case.
MOCHI_HELPER void *mochi_any_usual_place(mochi_value collection, mochi_value key) {
    const mochi_type *type = collection.type;
    if (!type) return NULL;
    if (type->kind == MOCHI_LIST && key.type == &mochi_i64__type) {
        const mochi_list *list = (const mochi_list *)(uintptr_t)collection.bits;
        return key.bits < (uint64_t)list->length ? mochi_list_item(type->element, list, (mochi_int)key.bits) : NULL;
    }
    if (type->kind != MOCHI_MAP || type->key != &mochi_str__type || key.type != type->key) return NULL;
    const mochi_map *map = (const mochi_map *)(uintptr_t)collection.bits;
    mochi_int slot = mochi_map_find_str(map, key.bits, type->slot_size);
    return slot < 0 ? NULL : mochi_map_slot(type, map, slot) + type->value_offset;
}

// The index into a list or string that `key` means, or -1. A miss raises unless it is allowed.
mochi_int mochi_any_position(mochi_value sequence, mochi_value key, bool may_miss, mochi_site site);
// The field of a record, or of the variant that a sum type holds, with where the fields start; or null.
const mochi_field *mochi_view_field_named(mochi_view view, mochi_str name, const char **base);

#endif
