// Looking at values whose type is known only at run time.
#include "view.h"
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/values.h"
#include "../text/strings.h"
#include "access.h"
#include "convert.h"

#include <string.h>

#if MOCHI_GUEST
#include "../guest/guest.h"
#endif

mochi_view mochi_view_of(const mochi_type *type, const void *value) {
#if MOCHI_GUEST
    if (MOCHI_GUEST_STACK_IS_LOW()) mochi_guest_guard_stack(); // every walk through a value passes here
#endif
    while (type->kind == MOCHI_OPTIONAL) {
        if (!mochi_variant_index(type, value)) return (mochi_view){0};
        const mochi_field *field = type->variants[1].fields;
        value = mochi_variant_fields(type, value) + field->offset;
        type = field->type;
    }
    if (type->kind == MOCHI_ANY) return mochi_any_view(value);
    if (type->kind == MOCHI_BYTE) return (mochi_view){&mochi_i64__type, &type->as_ints[*(const uint8_t *)value]};
    return type->kind == MOCHI_UNIT ? (mochi_view){0} : (mochi_view){type, value};
}

mochi_view mochi_view_field(const mochi_field *field, const void *base) {
    return mochi_view_of(field->type, (const char *)base + field->offset);
}

mochi_view mochi_view_item(mochi_view list, mochi_int index) {
    const mochi_type *element = list.type->element;
    return mochi_view_of(element, mochi_list_item(element, MOCHI_READ(mochi_list *, list), index));
}

mochi_view mochi_view_key(mochi_view table, mochi_int slot) {
    return mochi_view_of(table.type->key, mochi_map_slot(table.type, MOCHI_READ(mochi_map *, table), slot));
}

mochi_view mochi_view_value(mochi_view map, mochi_int slot) {
    if (map.type->kind == MOCHI_SET) return (mochi_view){0};
    const char *entry = mochi_map_slot(map.type, MOCHI_READ(mochi_map *, map), slot);
    return mochi_view_of(map.type->element, entry + map.type->value_offset);
}

const mochi_field *mochi_view_field_named(mochi_view view, mochi_str name, const char **base) {
    *base = view.at;
    if (mochi_is_record(view)) return mochi_field_named(view.type->fields, view.type->count, name);
    if (!mochi_is_kind(view, MOCHI_SUM)) return NULL;
    const mochi_variant *variant = &view.type->variants[mochi_variant_index(view.type, view.at)];
    *base = mochi_variant_fields(view.type, view.at);
    return mochi_field_named(variant->fields, variant->field_count, name);
}

mochi_int mochi_table_find_view(mochi_view table, mochi_view key) {
    const mochi_map *map = MOCHI_READ(mochi_map *, table);
    const mochi_type *type = table.type->key;
    if (key.type == type) return mochi_map_find(table.type, map, key.at);
    void *converted = mochi_alloc(type->size);
    mochi_int slot = -1;
    if (mochi_view_convert_exactly(key, type, converted)) {
        slot = mochi_map_find(table.type, map, converted);
        mochi_release(type, converted);
    }
    mochi_free(converted, type->size);
    return slot;
}

const char *mochi_view_type_name(mochi_view view) { return view.type ? view.type->name : "none"; }

mochi_str mochi_type_of(const mochi_type *type, const void *value) {
    mochi_view view = mochi_view_of(type, value);
    if (!view.type) return mochi_str_from_text("nil");
    if (view.type->kind == MOCHI_FUNCTION) return mochi_str_from_text("function");
    if (view.type->kind == MOCHI_ANONYMOUS_RECORD || mochi_is_map(view)) return mochi_str_from_text("map");
    if (view.type->kind == MOCHI_LIST && !mochi_is_bytes(view.type)) return mochi_str_from_text("list");
    return mochi_str_from_utf8(view.type->name, strcspn(view.type->name, "<"));
}
