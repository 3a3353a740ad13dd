// Carries the changes that a callee made to a copy over to the original. The original may hold more than the copy did,
// or have changed meanwhile, so it keeps every part in which the copy ends as it started.
#include "../core/values.h"
#include "../text/strings.h"
#include "access.h"
#include "compare.h"
#include "convert.h"

#include <string.h>

static bool merge_identical(mochi_view a, mochi_view b);

static bool merge_fields_identical(const mochi_field *a_fields, const char *a, const mochi_field *b_fields,
                                   const char *b, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(a_fields[i].name, b_fields[i].name) != 0) return false;
        if (!merge_identical(mochi_view_field(&a_fields[i], a), mochi_view_field(&b_fields[i], b))) return false;
    }
    return true;
}

static mochi_int merge_length(mochi_view list) { return MOCHI_READ(mochi_list *, list)->length; }

static bool merge_tables_identical(mochi_view a, mochi_view b) {
    const mochi_map *map = MOCHI_READ(mochi_map *, a);
    if (map->length != MOCHI_READ(mochi_map *, b)->length) return false;
    for (mochi_int slot = -1; (slot = mochi_map_next(map, slot)) >= 0;) {
        mochi_int found = mochi_table_find_view(b, mochi_view_key(a, slot));
        if (found < 0 || !merge_identical(mochi_view_value(a, slot), mochi_view_value(b, found))) return false;
    }
    return true;
}

static bool merge_identical(mochi_view a, mochi_view b) {
    if (!a.type || !b.type) return a.type == b.type;
    if (a.type->kind != b.type->kind || !mochi_same_declaration(a.type, b.type)) return false;
    if (mochi_is_record(a))
        return a.type->count == b.type->count &&
               merge_fields_identical(a.type->fields, a.at, b.type->fields, b.at, a.type->count);
    bool has_padding = a.type->kind == MOCHI_SUM && a.type->form != MOCHI_FORM_BOXED;
    if (a.type == b.type && !has_padding && memcmp(a.at, b.at, a.type->size) == 0) return true;
    if (mochi_is_table(a)) return merge_tables_identical(a, b);
    if (a.type->kind == MOCHI_SUM) {
        uint32_t index = mochi_variant_index(a.type, a.at);
        return index == mochi_variant_index(b.type, b.at) &&
               merge_fields_identical(a.type->variants[index].fields, mochi_variant_fields(a.type, a.at),
                                      b.type->variants[index].fields, mochi_variant_fields(b.type, b.at),
                                      a.type->variants[index].field_count);
    }
    if (a.type->kind != MOCHI_LIST) return a.type->kind != MOCHI_FLOAT && mochi_view_equal(a, b);
    if (merge_length(a) != merge_length(b)) return false;
    for (mochi_int i = 0; i < merge_length(a); i++)
        if (!merge_identical(mochi_view_item(a, i), mochi_view_item(b, i))) return false;
    return true;
}

bool mochi_any_identical(mochi_value a, mochi_value b) {
    return merge_identical(mochi_any_view(&a), mochi_any_view(&b));
}

static void merge_replace(mochi_value *place, mochi_value owned) {
    MOCHI_ANY_RELEASE(*place);
    *place = owned;
}

void mochi_any_drop_if_identical(mochi_value *a, mochi_value *b) {
    if (!mochi_any_identical(*a, *b)) return;
    merge_replace(a, (mochi_value){0});
    merge_replace(b, (mochi_value){0});
}

static void merge_views(mochi_value *current, mochi_view start, mochi_view changed, mochi_site site);

static void merge_part(mochi_value *current, mochi_value key, mochi_view start, mochi_view changed, mochi_site site) {
    if (merge_identical(start, changed)) return;
    mochi_value part = mochi_any_lookup(*current, key, site);
    if (!mochi_pending) merge_views(&part, start, changed, site);
    if (!mochi_pending) mochi_any_store(current, key, part, site);
    MOCHI_ANY_RELEASE(part);
}

static void merge_push(mochi_value *collection, mochi_view item, mochi_site site) {
    mochi_value held = mochi_any_of_view(item);
    mochi_any_push(collection, held, site);
    MOCHI_ANY_RELEASE(held);
}

static void merge_tables(mochi_value *current, mochi_view start, mochi_view changed, mochi_site site) {
    mochi_list *slots = mochi_map_order(changed.type, MOCHI_READ(mochi_map *, changed), true);
    for (mochi_int i = 0; !mochi_pending && i < slots->length; i++) {
        mochi_int slot = MOCHI_ITEMS(mochi_int, slots)[i],
                  found = mochi_table_find_view(start, mochi_view_key(changed, slot));
        mochi_value key = mochi_any_of_view(mochi_view_key(changed, slot));
        mochi_view value = mochi_view_value(changed, slot);
        if (found >= 0) {
            merge_part(current, key, mochi_view_value(start, found), value, site);
        } else if (changed.type->kind == MOCHI_SET) {
            mochi_any_push(current, key, site);
        } else {
            mochi_value added = mochi_any_of_view(value);
            mochi_any_store(current, key, added, site);
            MOCHI_ANY_RELEASE(added);
        }
        MOCHI_ANY_RELEASE(key);
    }
    mochi_list_release(slots, &mochi_i64__type);
    for (mochi_int slot = -1; !mochi_pending && (slot = mochi_map_next(MOCHI_READ(mochi_map *, start), slot)) >= 0;) {
        if (mochi_table_find_view(changed, mochi_view_key(start, slot)) >= 0) continue;
        mochi_value key = mochi_any_of_view(mochi_view_key(start, slot));
        mochi_any_remove(current, key, site);
        MOCHI_ANY_RELEASE(key);
    }
}

static mochi_value merge_as_map(mochi_view view) {
    return mochi_is_record(view) ? mochi_record_as_map(view) : mochi_any_of_view(view);
}

static void merge_keyed(mochi_value *current, mochi_view start, mochi_view changed, mochi_site site) {
    mochi_value before = merge_as_map(start), after = merge_as_map(changed);
    merge_tables(current, mochi_any_view(&before), mochi_any_view(&after), site);
    MOCHI_ANY_RELEASE(before);
    MOCHI_ANY_RELEASE(after);
}

static mochi_value merge_index(mochi_int index) { return (mochi_value){&mochi_i64__type, (uint64_t)index}; }

// The original has grown or shrunk meanwhile, so positions are all that the lists share.
static void merge_by_position(mochi_value *current, mochi_view start, mochi_view changed, mochi_site site) {
    for (mochi_int i = 0; !mochi_pending && i < merge_length(changed); i++) {
        if (i >= merge_length(start))
            merge_push(current, mochi_view_item(changed, i), site);
        else if (i < merge_length(mochi_any_view(current)))
            merge_part(current, merge_index(i), mochi_view_item(start, i), mochi_view_item(changed, i), site);
    }
    mochi_int removed = merge_length(start) - merge_length(changed);
    if (removed > 0 && !mochi_pending) mochi_any_narrow(current, 0, -removed, site);
}

enum { MERGE_NO_ORIGIN = -1 };

// Where an element of the changed list came from, found through chains of the elements that have left their position.
typedef struct {
    mochi_view start, changed;
    mochi_int *origins; // for each element of `changed`
    mochi_int *heads, *next, bucket_count;
    bool *is_claimed; // for each element of `start`
} Moves;

static mochi_int *merge_chain(const Moves *moves, mochi_view element) {
    mochi_value held = mochi_any_of_view(element);
    uint64_t hash = mochi_hash(&mochi_any__type, &held);
    MOCHI_ANY_RELEASE(held);
    return &moves->heads[hash % (uint64_t)moves->bucket_count];
}

static void merge_claim(Moves *moves, mochi_int position, mochi_int origin) {
    moves->origins[position] = origin;
    moves->is_claimed[origin] = true;
}

static void merge_find_moves(Moves *moves) {
    mochi_int before = merge_length(moves->start), after = merge_length(moves->changed);
    for (mochi_int i = before - 1; i >= 0; i--) {
        mochi_view element = mochi_view_item(moves->start, i);
        if (i < after && merge_identical(element, mochi_view_item(moves->changed, i))) {
            merge_claim(moves, i, i);
            continue;
        }
        mochi_int *head = merge_chain(moves, element);
        moves->next[i] = *head;
        *head = i;
    }
    for (mochi_int i = 0; i < after; i++) {
        if (moves->origins[i] != MERGE_NO_ORIGIN) continue;
        mochi_view element = mochi_view_item(moves->changed, i);
        mochi_int *link = merge_chain(moves, element);
        while (*link != MERGE_NO_ORIGIN && !merge_identical(mochi_view_item(moves->start, *link), element))
            link = &moves->next[*link];
        if (*link == MERGE_NO_ORIGIN) continue;
        merge_claim(moves, i, *link);
        *link = moves->next[*link];
    }
    for (mochi_int i = 0; i < after && i < before; i++)
        if (moves->origins[i] == MERGE_NO_ORIGIN && !moves->is_claimed[i]) merge_claim(moves, i, i);
}

// An element that the callee moved, as a sort does, takes along what the original has for it.
static void merge_by_origin(mochi_value *current, mochi_view start, mochi_view changed, mochi_site site) {
    mochi_int before = merge_length(start), after = merge_length(changed);
    size_t links_size = (size_t)(after + 2 * before + 1) * sizeof(mochi_int), size = links_size + (size_t)before;
    mochi_int *links = memset(mochi_alloc(size), 0xFF, links_size);
    Moves moves = {start,
                   changed,
                   .origins = links,
                   .heads = links + after + before,
                   .next = links + after,
                   .bucket_count = before + 1,
                   .is_claimed = memset((char *)links + links_size, 0, (size_t)before)};
    merge_find_moves(&moves);
    mochi_value merged = {current->type, (uintptr_t)&mochi_empty_list};
    for (mochi_int i = 0; !mochi_pending && i < after; i++) {
        mochi_int origin = moves.origins[i];
        mochi_view element = mochi_view_item(changed, i);
        mochi_value item = mochi_any_of_view(origin < 0 ? element : mochi_view_item(mochi_any_view(current), origin));
        if (origin >= 0) merge_views(&item, mochi_view_item(start, origin), element, site);
        mochi_any_push(&merged, item, site);
        MOCHI_ANY_RELEASE(item);
    }
    mochi_free(links, size);
    merge_replace(current, merged);
}

static bool merge_are_kin(mochi_view a, mochi_view b, mochi_view c) {
    return mochi_views_are_kin(a, b) && mochi_views_are_kin(a, c);
}

static bool merge_is_other_record(mochi_view a, mochi_view b) {
    return a.type->kind == MOCHI_RECORD && b.type->kind == MOCHI_RECORD && !mochi_same_declaration(a.type, b.type);
}

static void merge_views(mochi_value *current, mochi_view start, mochi_view changed, mochi_site site) {
    if (merge_identical(start, changed)) return;
    mochi_view now = mochi_any_view(current);
    bool has_parts = mochi_is_among(now, MOCHI_LIST, MOCHI_ANONYMOUS_RECORD) && merge_are_kin(now, start, changed);
    if (!has_parts || merge_is_other_record(start, changed) || merge_identical(now, start))
        merge_replace(current, mochi_any_of_view(changed));
    else if (now.type->kind != MOCHI_LIST)
        merge_keyed(current, start, changed, site);
    else
        (merge_length(now) == merge_length(start) ? merge_by_origin : merge_by_position)(current, start, changed, site);
}

void mochi_any_merge(mochi_value *current, mochi_value start, mochi_value changed, mochi_site site) {
    merge_views(current, mochi_any_view(&start), mochi_any_view(&changed), site);
}
