// Reading the collections, strings and records behind `any`.
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/error_messages.h"
#include "../core/values.h"
#include "../text/strings.h"
#include "access.h"
#include "compare.h"
#include "convert.h"
#include "view.h"

static mochi_value any_of_str(mochi_str s) { return (mochi_value){&mochi_str__type, s}; }

mochi_int mochi_any_length(mochi_value value, mochi_site site) {
    mochi_view view = mochi_any_view(&value);
    if (mochi_is_kind(view, MOCHI_LIST)) return MOCHI_READ(mochi_list *, view)->length;
    if (mochi_is_kind(view, MOCHI_STRING)) return MOCHI_STR_LENGTH(value.bits);
    if (mochi_is_table(view)) return MOCHI_READ(mochi_map *, view)->length;
    if (mochi_is_record(view)) return view.type->count;
    mochi_raise_cannot("take the length of", view, site);
    return 0;
}

bool mochi_any_contains(mochi_value collection, mochi_value item, mochi_site site) {
    mochi_view view = mochi_any_view(&collection), sought = mochi_any_view(&item);
    if (mochi_is_table(view)) return mochi_table_find_view(view, sought) >= 0;
    if (mochi_is_kind(view, MOCHI_LIST)) {
        mochi_list *list = MOCHI_READ(mochi_list *, view);
        if (view.type->element == sought.type) return mochi_list_contains(sought.type, list, sought.at);
        for (mochi_int i = 0; i < list->length; i++)
            if (mochi_view_equal(mochi_view_item(view, i), sought)) return true;
        return false;
    }
    bool is_text = mochi_is_kind(sought, MOCHI_STRING);
    if (mochi_is_record(view)) return is_text && mochi_field_named(view.type->fields, view.type->count, item.bits);
    if (!mochi_is_kind(view, MOCHI_STRING))
        mochi_raise_cannot("search in", view, site);
    else if (!is_text)
        mochi_raise_cannot("search a string for", sought, site);
    else
        return mochi_str_contains(collection.bits, item.bits);
    return false;
}

mochi_int mochi_any_position(mochi_value sequence, mochi_value key, bool may_miss, mochi_site site) {
    if (key.type != &mochi_i64__type) {
        mochi_raise_cannot(sequence.type->kind == MOCHI_LIST ? "index a list with" : "index a string with",
                           mochi_any_view(&key), site);
        return -1;
    }
    mochi_int length = mochi_any_length(sequence, site), index = (mochi_int)key.bits;
    if (index >= -length && index < length) return index < 0 ? index + length : index;
    if (!may_miss) mochi_raise_index(index, length, sequence.type->kind == MOCHI_STRING, site);
    return -1;
}

static bool any_error_member(mochi_error *error, mochi_str name, mochi_value *member) {
    if (mochi_str_is(name, "code"))
        *member = (mochi_value){&mochi_i64__type, (uint64_t)mochi_error_code(error)};
    else if (mochi_str_is(name, "message"))
        *member = any_of_str(mochi_error_message(error));
    else if (!mochi_str_is(name, "cause"))
        return false;
    else if (error->cause)
        *member = mochi_any_from(&mochi_error__type, &error->cause);
    return true;
}

// An anonymous record stands for a map, so a field that it lacks is `none`.
static mochi_value any_member(mochi_view view, mochi_value key, bool may_miss, mochi_site site) {
    mochi_value member = {0};
    if (key.type == &mochi_str__type) {
        const char *base;
        const mochi_field *field = mochi_view_field_named(view, key.bits, &base);
        if (field) return mochi_any_from(field->type, base + field->offset);
        if (mochi_is_kind(view, MOCHI_ERROR) && any_error_member(MOCHI_READ(mochi_error *, view), key.bits, &member))
            return member;
    }
    bool has_fields = mochi_is_among(view, MOCHI_RECORD, MOCHI_SUM);
    if (!mochi_is_kind(view, MOCHI_ANONYMOUS_RECORD) && !(may_miss && (has_fields || !view.type)))
        mochi_raise_no_member(view, mochi_any_view(&key), site);
    return member;
}

MOCHI_HELPER mochi_value any_copy_of(const mochi_type *type, const void *place) {
    if (type != &mochi_any__type) return mochi_any_from(type, place);
    MOCHI_ANY_RETAIN(*(const mochi_value *)place);
    return *(const mochi_value *)place;
}

static mochi_value any_element(mochi_value collection, mochi_value key, bool may_miss, mochi_site site) {
    const void *place = mochi_any_usual_place(collection, key);
    if (place) return any_copy_of(collection.type->element, place);
    mochi_view view = mochi_any_view(&collection);
    if (mochi_is_kind(view, MOCHI_LIST) || mochi_is_kind(view, MOCHI_STRING)) {
        mochi_int index = mochi_any_position(collection, key, may_miss, site);
        if (index < 0) return (mochi_value){0};
        if (view.type->kind == MOCHI_STRING) return any_of_str(mochi_str_at(collection.bits, index));
        const mochi_type *element = view.type->element;
        return mochi_any_from(element, mochi_list_item(element, MOCHI_READ(mochi_list *, view), index));
    }
    if (!mochi_is_map(view)) return any_member(view, key, may_miss, site);
    mochi_int slot = mochi_table_find_view(view, mochi_any_view(&key));
    if (slot < 0) return (mochi_value){0};
    return mochi_any_from(view.type->element,
                          mochi_map_slot(view.type, MOCHI_READ(mochi_map *, view), slot) + view.type->value_offset);
}

mochi_value mochi_any_index(mochi_value collection, mochi_value key, mochi_site site) {
    return any_element(collection, key, false, site);
}

mochi_value mochi_any_lookup(mochi_value collection, mochi_value key, mochi_site site) {
    return any_element(collection, key, true, site);
}

mochi_value mochi_any_slice(mochi_value collection, mochi_int from, mochi_int to, mochi_site site) {
    mochi_view view = mochi_any_view(&collection);
    if (mochi_is_kind(view, MOCHI_STRING)) return any_of_str(mochi_str_slice(collection.bits, from, to));
    if (!mochi_is_kind(view, MOCHI_LIST)) {
        mochi_raise_cannot("slice", view, site);
        return (mochi_value){0};
    }
    mochi_list *slice = mochi_list_slice(view.type->element, MOCHI_READ(mochi_list *, view), from, to);
    return (mochi_value){view.type, (uintptr_t)slice};
}

// Consumes a list of any element type.
static mochi_list *any_generalise(const mochi_type *element, mochi_list *list) {
    if (element->kind == MOCHI_ANY) return list;
    mochi_list *general = mochi_list_new(&mochi_any__type, list->length);
    for (mochi_int i = 0; i < list->length; i++)
        MOCHI_ITEMS(mochi_value, general)[i] = mochi_any_from(element, mochi_list_item(element, list, i));
    mochi_list_release(list, element);
    return general;
}

typedef mochi_list *AnyColumn(const mochi_type *type, mochi_map *map);

static mochi_list *any_sequence(mochi_view view, AnyColumn *column, mochi_site site) {
    if (mochi_is_kind(view, MOCHI_LIST)) {
        MOCHI_RETAIN(MOCHI_READ(mochi_list *, view));
        return any_generalise(view.type->element, MOCHI_READ(mochi_list *, view));
    }
    if (mochi_is_kind(view, MOCHI_STRING))
        return any_generalise(view.type, mochi_str_split(MOCHI_READ(mochi_str, view), MOCHI_EMPTY_STR));
    if (mochi_is_table(view))
        return any_generalise(column == mochi_map_values && mochi_is_map(view) ? view.type->element : view.type->key,
                              column(view.type, MOCHI_READ(mochi_map *, view)));
    if (!mochi_is_record(view)) {
        mochi_raise_cannot("loop over", view, site);
        return &mochi_empty_list;
    }
    mochi_value map = mochi_record_as_map(view);
    mochi_list *list = any_sequence(mochi_any_view(&map), column, site);
    MOCHI_ANY_RELEASE(map);
    return list;
}

mochi_list *mochi_any_items(mochi_value collection, mochi_site site) {
    return any_sequence(mochi_any_view(&collection), mochi_map_keys, site);
}

mochi_list *mochi_any_rows(mochi_value collection, mochi_site site) {
    return any_sequence(mochi_any_view(&collection), mochi_map_rows, site);
}

mochi_list *mochi_any_values(mochi_value collection, mochi_site site) {
    return any_sequence(mochi_any_view(&collection), mochi_map_values, site);
}
