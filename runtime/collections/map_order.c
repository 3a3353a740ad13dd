// Visiting a map in order of key or of insertion.
#include "../core/copies.h"
#include "../core/memory.h"
#include "../core/threads.h"
#include "lists.h"
#include "maps.h"

// What is sorted: the key itself where it is a word, and otherwise its address.
typedef struct {
    uint64_t key;
    mochi_int slot;
} OrderEntry;

static MOCHI_PER_THREAD const mochi_type *order_key_type;

static bool order_int_is_before(const void *a, const void *b) {
    return (mochi_int)((const OrderEntry *)a)->key < (mochi_int)((const OrderEntry *)b)->key;
}

static bool order_str_is_before(const void *a, const void *b) {
    return mochi_str_compare(((const OrderEntry *)a)->key, ((const OrderEntry *)b)->key) < 0;
}

static bool order_key_is_before(const void *a, const void *b) {
    return mochi_compare(order_key_type, (const void *)(uintptr_t)((const OrderEntry *)a)->key,
                         (const void *)(uintptr_t)((const OrderEntry *)b)->key) < 0;
}

// Sorts the slots by the value of type `key` at `offset` in each.
static void order_by_sorting(const mochi_type *type, const mochi_map *map, const mochi_type *key, size_t offset,
                             mochi_int *slots) {
    size_t size = mochi_array_size(0, map->length, sizeof(OrderEntry));
    OrderEntry *entries = mochi_alloc(size), *next = entries;
    bool is_word = key->kind == MOCHI_INT || key->kind == MOCHI_STRING;
    for (mochi_int slot = -1; (slot = mochi_map_next(map, slot)) >= 0;) {
        const char *at = mochi_map_slot(type, map, slot) + offset;
        *next++ = (OrderEntry){is_word ? mochi_load_word(at) : (uintptr_t)at, slot};
    }
    if (key->kind == MOCHI_INT) {
        mochi_sort(entries, map->length, sizeof *entries, order_int_is_before);
    } else if (key->kind == MOCHI_STRING) {
        mochi_sort(entries, map->length, sizeof *entries, order_str_is_before);
    } else {
        const mochi_type *outer = order_key_type; // keys may hold maps, which are put in order to compare them
        order_key_type = key;
        mochi_sort(entries, map->length, sizeof *entries, order_key_is_before);
        order_key_type = outer;
    }
    for (mochi_int i = 0; i < map->length; i++) slots[i] = entries[i].slot;
    mochi_free(entries, size);
}

// Of several tasks that sort one map, the first to finish keeps its result.
static void order_keep(mochi_map *map, mochi_list *sorted) {
#if MOCHI_TASKS
    if (MOCHI_IS_COMMON(map)) {
        sorted->count |= MOCHI_SHARED;
        if (!__atomic_compare_exchange_n(&map->sorted, &(mochi_list *){NULL}, sorted, false, __ATOMIC_RELEASE,
                                         __ATOMIC_RELAXED))
            mochi_list_release(sorted, &mochi_i64__type);
        return;
    }
#endif
    map->sorted = sorted;
}

mochi_list *mochi_map_order_by_key(const mochi_type *type, const mochi_map *map) {
    if (!map->length) return mochi_list_new(&mochi_i64__type, 0);
    if (map->queue) mochi_map_forget_order((mochi_map *)map);
    if (!mochi_map_sorted(map)) {
        mochi_list *slots = mochi_list_new(&mochi_i64__type, map->length);
        order_by_sorting(type, map, type->key, 0, slots->items);
        order_keep((mochi_map *)map, slots);
    }
    mochi_list *sorted = mochi_map_sorted(map);
    MOCHI_RETAIN(sorted);
    return sorted;
}

mochi_list *mochi_map_order(const mochi_type *type, const mochi_map *map, bool by_insertion) {
    if (!type->order_offset || !(by_insertion || type->kind == MOCHI_OMAP)) return mochi_map_order_by_key(type, map);
    mochi_list *slots = mochi_list_new(&mochi_i64__type, map->length);
    if (map->next_order != (uint64_t)map->length)
        order_by_sorting(type, map, &mochi_i64__type, type->order_offset, slots->items);
    else // nothing was removed, so each entry's number is its position
        for (mochi_int slot = -1; (slot = mochi_map_next(map, slot)) >= 0;)
            MOCHI_ITEMS(mochi_int, slots)[mochi_load_word(mochi_map_slot(type, map, slot) + type->order_offset)] = slot;
    return slots;
}

static mochi_list *order_column(const mochi_type *type, const mochi_map *map, bool by_insertion,
                                const mochi_type *element, size_t offset) {
    mochi_list *slots = mochi_map_order(type, map, by_insertion), *column = mochi_list_new(element, map->length);
    const mochi_int *slot = slots->items;
    const char *first = (const char *)map->slots + offset;
    size_t size = element->size, stride = type->slot_size;
    for (char *to = column->items, *end = to + map->length * size; to < end; to += size)
        mochi_move(to, first + *slot++ * stride, size);
    mochi_list_retain_items(element, column->items, column->length);
    mochi_count_copy(NULL, (size_t)map->length * size);
    mochi_list_release(slots, &mochi_i64__type);
    return column;
}

mochi_list *mochi_map_keys(const mochi_type *type, mochi_map *map) {
    return order_column(type, map, false, type->key, 0);
}

mochi_list *mochi_map_values(const mochi_type *type, mochi_map *map) {
    if (type->kind == MOCHI_SET) return mochi_map_keys(type, map);
    return order_column(type, map, false, type->element, type->value_offset);
}

mochi_list *mochi_map_rows(const mochi_type *type, mochi_map *map) {
    return order_column(type, map, true, type->key, 0);
}
