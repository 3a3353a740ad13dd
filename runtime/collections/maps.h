// The slots of maps and sets, for code that knows their type only by its descriptor. A map starts as &mochi_empty_map.
#ifndef MOCHI_COLLECTIONS_MAPS_H
#define MOCHI_COLLECTIONS_MAPS_H

#include "mochi/mochi.h"

// A slot starts with its key; the value is at type->value_offset.
MOCHI_HELPER char *mochi_map_slot(const mochi_type *type, const mochi_map *map, mochi_int slot) {
    return (char *)map->slots + slot * type->slot_size;
}

void *mochi_map_put(const mochi_type *type, mochi_map **map, const void *key); // the key's value, now a hole
// The next full slot after -1 or `slot`, or -1.
MOCHI_HELPER mochi_int mochi_map_next(const mochi_map *map, mochi_int slot) {
    while ((size_t)++slot <= map->mask)
        if (map->control[slot] < MOCHI_DELETED) return slot;
    return -1;
}

// A list<int> of the full slots: as printing visits them, or in insertion order where the type keeps that. The map
// may share it, so it is released, never changed.
mochi_list *mochi_map_order(const mochi_type *type, const mochi_map *map, bool by_insertion);
mochi_list *mochi_map_order_by_key(const mochi_type *type, const mochi_map *map); // of an omap too

MOCHI_HELPER mochi_list *mochi_map_sorted(const mochi_map *map) {
#if MOCHI_TASKS
    return __atomic_load_n(&map->sorted, __ATOMIC_ACQUIRE);
#else
    return map->sorted;
#endif
}

MOCHI_HELPER void mochi_map_forget_order(mochi_map *map) {
    mochi_list_release(map->sorted, &mochi_i64__type);
    map->sorted = NULL;
    map->queue = 0;
}

// Keeps the queue of a map that has one, after a key has come or before it goes. It is reached through the queue's
// first word, so that only a program that asks for a first key links it.
typedef void mochi_map_requeue(const mochi_type *type, mochi_map *map, mochi_int slot, bool has_come);

MOCHI_HELPER bool mochi_map_key_is_int(const mochi_type *key) {
    return key->kind == MOCHI_INT || key->kind == MOCHI_TIME || key->kind == MOCHI_DURATION;
}

#define MOCHI_FIRST_MULTIPLIER 0x9E3779B97F4A7C15
uint64_t mochi_map_multiplier(const mochi_type *type, const mochi_map *map, size_t capacity); // for its next table

#endif
