// Changing the collections and records behind `any`. A container keeps its packed shape until a write does not fit;
// then it migrates to the general shape, and never back.
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/error_messages.h"
#include "../core/heap_check.h"
#include "../core/state.h"
#include "../core/values.h"
#include "access.h"
#include "convert.h"
#include "view.h"

#include <string.h>

// Whether a place of this type gives back the very value that is put in it.
static bool any_fits(const mochi_type *type, mochi_value value) {
    if (type->kind == MOCHI_OPTIONAL) return !value.type || any_fits(type->element, value);
    if (type->kind == MOCHI_BYTE) return value.type == &mochi_i64__type && value.bits <= UINT8_MAX;
    return type == value.type || type->kind == MOCHI_ANY;
}

// A container that was taken out of a typed field to be changed, as `b.items` is by `push(b.items, x)`, must fit there
// again. Until it is put back it is pinned: what does not fit is converted, or refused before anything has changed.
static bool any_is_pinned(const mochi_value *collection) {
    const mochi_buffer *pinned = &mochi_task.pinned;
    for (size_t end = pinned->size; end; end -= sizeof collection)
        if (memcmp(pinned->bytes + end - sizeof collection, &collection, sizeof collection) == 0) return true;
    return false;
}

static void any_migrate(mochi_value *collection, const mochi_type *general) {
    mochi_value migrated = {general, 0};
    mochi_any_to(general, *collection, &migrated.bits, 0);
    mochi_any_release(collection);
    *collection = migrated;
}

// An `any` keeps a pointer in a 64-bit integer, so it is read and written as one.
static mochi_list *any_list(const mochi_value *collection) { return (mochi_list *)(uintptr_t)collection->bits; }
static mochi_map *any_map(const mochi_value *collection) { return (mochi_map *)(uintptr_t)collection->bits; }

static void *any_own_item(mochi_value *collection, mochi_int index) {
    const mochi_type *element = collection->type->element;
    collection->bits = (uintptr_t)mochi_list_unshare(element, any_list(collection));
    return mochi_list_item(element, any_list(collection), index);
}

static char *any_own_record(mochi_value *record) {
    if (record->type->size > sizeof record->bits && MOCHI_COUNT((mochi_box *)(uintptr_t)record->bits) != 1) {
        mochi_value copy = mochi_any_of_view(mochi_any_view(record));
        mochi_any_release(record);
        *record = copy;
    }
    return (char *)mochi_any_view(record).at;
}

// Does nothing if the item cannot be converted.
static void any_replace(const mochi_type *type, void *place, mochi_value item, mochi_site site) {
    void *converted = mochi_alloc(type->size);
    if (mochi_view_convert(mochi_any_view(&item), type, converted, site)) {
        mochi_release(type, place);
        mochi_move(place, converted, type->size);
    }
    mochi_free(converted, type->size);
}

static const mochi_type *any_general_table(const mochi_type *type, mochi_value key) {
    if (type->kind != MOCHI_MAP) return type->kind == MOCHI_SET ? &mochi_set_of_any : &mochi_omap_of_any;
    return type->key == &mochi_str__type && key.type == type->key ? &mochi_map__str_any__type
                                                                  : &mochi_map__any_any__type;
}

// Whether the item can go into a part of this type, once the collection has migrated if need be. Raises when not.
static bool any_admits(mochi_value *collection, const mochi_type *type, mochi_value item, const mochi_type *general,
                       mochi_site site) {
    if (any_fits(type, item)) return true;
    if (!any_is_pinned(collection)) {
        any_migrate(collection, general);
        return true;
    }
    void *converted = mochi_alloc(type->size);
    bool converts = mochi_view_convert(mochi_any_view(&item), type, converted, site);
    mochi_release(type, converted);
    mochi_free(converted, type->size);
    return converts;
}

static bool any_list_admits(mochi_value *list, mochi_value item, mochi_site site) {
    return any_admits(list, list->type->element, item, &mochi_list__any__type, site);
}

static void any_put(mochi_value *table, mochi_value key, mochi_value item, mochi_site site) {
    bool is_set = table->type->kind == MOCHI_SET;
    const mochi_type *general = any_general_table(table->type, key);
    if (!any_admits(table, table->type->key, key, general, site)) return;
    if (!is_set && !any_admits(table, table->type->element, item, general, site)) return;
    const mochi_type *type = table->type;
    mochi_map *map = any_map(table);
    void *packed_key = mochi_alloc(type->key->size);
    mochi_any_to(type->key, key, packed_key, 0);
    void *hole = mochi_map_put(type, &map, packed_key);
    if (!is_set) mochi_any_to(type->element, item, hole, 0);
    mochi_release(type->key, packed_key);
    mochi_free(packed_key, type->key->size);
    table->bits = (uintptr_t)map;
}

static const mochi_field *any_field(const mochi_value *record, mochi_value name) {
    if (name.type != &mochi_str__type) return NULL;
    return mochi_field_named(record->type->fields, record->type->count, name.bits);
}

// A named record keeps its fields and their types; an anonymous one becomes a map when it must.
static void any_store_field(mochi_value *record, mochi_value key, mochi_value item, mochi_site site) {
    const mochi_field *field = any_field(record, key);
    bool keeps_shape = record->type->kind == MOCHI_RECORD || any_is_pinned(record);
    if (field && (keeps_shape || any_fits(field->type, item))) {
        any_replace(field->type, any_own_record(record) + field->offset, item, site);
    } else if (keeps_shape) {
        mochi_raise_no_member(mochi_any_view(record), mochi_any_view(&key), site);
    } else {
        any_migrate(record, &mochi_map__str_any__type);
        any_put(record, key, item, site);
    }
}

// Writes over an element in the usual place of a container with one owner, if the item needs no converting.
static bool any_store_directly(mochi_value collection, mochi_value key, mochi_value item) {
    void *place = mochi_any_usual_place(collection, key);
    if (!place || MOCHI_PEEK(MOCHI_WORD_COUNT(collection.bits)) != 1 || item.bits == collection.bits) return false;
    if (collection.type->element == &mochi_any__type) {
        mochi_value old = *(mochi_value *)place;
        MOCHI_ANY_RETAIN(item);
        *(mochi_value *)place = item;
        MOCHI_ANY_RELEASE(old);
        return true;
    }
    if (collection.type->element != item.type || !mochi_is_plain_word(item.type)) return false;
    mochi_move(place, &item.bits, sizeof item.bits);
    return true;
}

// Here and in mochi_any_push the item is held meanwhile: it may be the collection itself, or borrowed from it.
void mochi_any_store(mochi_value *collection, mochi_value key, mochi_value item, mochi_site site) {
    if (any_store_directly(*collection, key, item)) return;
    mochi_view view = mochi_any_view(collection);
    MOCHI_ANY_RETAIN(item);
    MOCHI_ANY_RETAIN(key);
    if (mochi_is_kind(view, MOCHI_LIST)) {
        mochi_int index = mochi_any_position(*collection, key, false, site);
        if (index >= 0 && any_list_admits(collection, item, site))
            any_replace(collection->type->element, any_own_item(collection, index), item, site);
    } else if (mochi_is_map(view)) {
        any_put(collection, key, item, site);
    } else if (mochi_is_record(view)) {
        any_store_field(collection, key, item, site);
    } else {
        mochi_raise_cannot("write into", view, site);
    }
    MOCHI_ANY_RELEASE(key);
    MOCHI_ANY_RELEASE(item);
}

static void any_append(mochi_value *collection, mochi_value item, mochi_site site) {
    const mochi_type *element = collection->type->element;
    mochi_list *list = any_list(collection);
    mochi_any_to(element, item, mochi_list_push_hole(element, &list), site);
    collection->bits = (uintptr_t)list;
}

void mochi_any_push(mochi_value *collection, mochi_value item, mochi_site site) {
    mochi_view view = mochi_any_view(collection);
    MOCHI_ANY_RETAIN(item);
    if (mochi_is_kind(view, MOCHI_LIST)) {
        if (any_list_admits(collection, item, site)) any_append(collection, item, site);
    } else if (mochi_is_kind(view, MOCHI_SET)) {
        any_put(collection, item, (mochi_value){0}, site);
    } else {
        mochi_raise_cannot("add to", view, site);
    }
    MOCHI_ANY_RELEASE(item);
}

// An empty list takes on the shape of the first that is joined to it.
void mochi_any_add_general(mochi_value *left, mochi_value right, bool checks_overflow, mochi_site site) {
    if (left->type == &mochi_str__type && right.type == left->type) {
        mochi_str_append(&left->bits, right.bits);
    } else if (!mochi_is_kind(mochi_any_view(left), MOCHI_LIST) || !mochi_is_kind(mochi_any_view(&right), MOCHI_LIST) ||
               !any_list(left)->length) {
        mochi_value sum = mochi_any_arithmetic(*left, '+', right, checks_overflow, site);
        if (mochi_pending) return;
        MOCHI_ANY_RELEASE(*left);
        *left = sum;
    } else if (left->type == right.type) {
        left->bits = (uintptr_t)mochi_list_extend(left->type->element, any_list(left), any_list(&right));
    } else if (any_is_pinned(left)) {
        mochi_list *converted;
        if (!mochi_view_convert(mochi_any_view(&right), left->type, &converted, site)) return;
        left->bits = (uintptr_t)mochi_list_extend(left->type->element, any_list(left), converted);
        mochi_list_release(converted, left->type->element);
    } else {
        for (mochi_int i = 0; i < any_list(&right)->length; i++) {
            mochi_value item = mochi_any_of_view(mochi_view_item(mochi_any_view(&right), i));
            mochi_any_push(left, item, site);
            MOCHI_ANY_RELEASE(item);
        }
    }
}

void mochi_any_narrow(mochi_value *collection, mochi_int from, mochi_int to, mochi_site site) {
    if (collection->type == &mochi_str__type)
        mochi_str_narrow(&collection->bits, from, to);
    else if (mochi_is_kind(mochi_any_view(collection), MOCHI_LIST))
        collection->bits = (uintptr_t)mochi_list_narrow(collection->type->element, any_list(collection), from, to);
    else
        mochi_raise_cannot("slice", mochi_any_view(collection), site);
}

mochi_value mochi_any_pop(mochi_value *collection, mochi_site site) {
    if (!mochi_is_kind(mochi_any_view(collection), MOCHI_LIST)) {
        mochi_raise_cannot("pop from", mochi_any_view(collection), site);
        return (mochi_value){0};
    }
    if (!any_list(collection)->length) {
        mochi_raise_format(site, MOCHI_ERR_INDEX, "cannot pop from an empty list");
        return (mochi_value){0};
    }
    void *last = any_own_item(collection, any_list(collection)->length - 1);
    any_list(collection)->length--;
    return mochi_any_adopt(collection->type->element, last);
}

void mochi_any_remove(mochi_value *collection, mochi_value key, mochi_site site) {
    if (mochi_is_kind(mochi_any_view(collection), MOCHI_ANONYMOUS_RECORD) && !any_is_pinned(collection))
        any_migrate(collection, &mochi_map__str_any__type);
    mochi_view view = mochi_any_view(collection);
    if (!mochi_is_table(view)) {
        mochi_raise_cannot("remove from", view, site);
        return;
    }
    mochi_int slot = mochi_table_find_view(view, mochi_any_view(&key));
    if (slot < 0) return;
    mochi_map *map = any_map(collection);
    mochi_map_remove(view.type, &map, mochi_map_slot(view.type, map, slot));
    collection->bits = (uintptr_t)map;
}

// Lets go of the containers in a value, and leaves it valid. A function or a sum type may have no empty value.
static void any_hollow_out(const mochi_type *type, char *place) {
    if (type->kind == MOCHI_RECORD || type->kind == MOCHI_ANONYMOUS_RECORD) {
        for (uint32_t i = 0; i < type->count; i++) any_hollow_out(type->fields[i].type, place + type->fields[i].offset);
    } else if (type->release &&
               (type->kind == MOCHI_STRING || (type->kind >= MOCHI_ANY && type->kind <= MOCHI_OPTIONAL))) {
        mochi_release(type, place);
        mochi_zero_value(type, place);
    }
}

static void any_take_from(const mochi_type *type, void *place, bool is_typed, mochi_value *item) {
    if (type->kind == MOCHI_ANY) {
        *item = *(mochi_value *)place;
        if (item->type && item->type->release)
            *(mochi_value *)place = (mochi_value){0};
        else
            MOCHI_ANY_RETAIN(*item);
        return;
    }
    *item = mochi_any_from(type, place);
    any_hollow_out(type, place);
    if (is_typed) mochi_buffer_add(&mochi_task.pinned, &item, sizeof item);
}

void mochi_any_take(mochi_value *collection, mochi_value key, mochi_value *item, mochi_site site) {
    void *place = mochi_any_usual_place(*collection, key);
    bool is_pinned = any_is_pinned(collection);
    mochi_view view = mochi_any_view(collection);
    const mochi_field *field = !place && mochi_is_record(view) ? any_field(collection, key) : NULL;
    *item = (mochi_value){0};
    if (place && MOCHI_PEEK(MOCHI_WORD_COUNT(collection->bits)) == 1) {
        any_take_from(view.type->element, place, is_pinned, item);
    } else if (mochi_is_kind(view, MOCHI_LIST)) {
        mochi_int index = mochi_any_position(*collection, key, false, site);
        if (index >= 0) any_take_from(view.type->element, any_own_item(collection, index), is_pinned, item);
    } else if (mochi_is_map(view)) {
        mochi_int slot = mochi_table_find_view(view, mochi_any_view(&key));
        if (slot < 0) return;
        collection->bits = (uintptr_t)mochi_map_unshare(view.type, any_map(collection));
        char *entry = mochi_map_slot(view.type, any_map(collection), slot);
        any_take_from(view.type->element, entry + view.type->value_offset, is_pinned, item);
    } else if (field) {
        any_take_from(field->type, any_own_record(collection) + field->offset,
                      is_pinned || view.type->kind == MOCHI_RECORD, item);
    } else {
        *item = mochi_any_index(*collection, key, site);
    }
}

// A part that was missing stays so, and so does one that cannot be written and has not changed.
void mochi_any_put_back(mochi_value *collection, mochi_value key, mochi_value *item, mochi_site site) {
    if (any_is_pinned(item)) mochi_task.pinned.size -= sizeof item;
    if (!mochi_task.pinned.size && mochi_checks_heap) mochi_buffer_free(&mochi_task.pinned);
    mochi_view view = mochi_any_view(collection);
    if (!item->type || !mochi_is_among(view, MOCHI_LIST, MOCHI_ANONYMOUS_RECORD)) {
        mochi_value old = mochi_any_index(*collection, key, site);
        bool is_same = mochi_any_identical(old, *item);
        MOCHI_ANY_RELEASE(old);
        if (is_same) return;
    }
    mochi_any_store(collection, key, *item, site);
}
