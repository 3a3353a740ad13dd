// A map is one allocation: the header, the slots, and their control bytes. The first group of control bytes is
// repeated after the last, so that a group can be read from any position.
#include "../core/copies.h"
#include "../core/memory.h"
#include "../core/threads.h"
#include "../core/values.h"
#include "lists.h"
#include "maps.h"

#include <string.h>

// A map of up to MAP_KEPT_CAPACITY slots never shrinks.
enum { MAP_FIRST_CAPACITY = 4, MAP_KEPT_CAPACITY = 64 };
// No multiplier parts keys of equal hash, so at each size only a few are tried.
enum { MAP_MOST_STRAIN = 64, MAP_MOST_RESPREADS = 6 };

static uint64_t map_no_control[2] = {UINT64_MAX, UINT64_MAX};
mochi_map mochi_empty_map = {.slots = map_no_control, .control = (uint8_t *)map_no_control};

// Some slot always stays empty, which ends every search.
static size_t map_limit(size_t capacity) { return capacity < 8 ? capacity - 1 : capacity / 8 * 7; }

static size_t map_size(const mochi_type *type, size_t capacity) {
    return mochi_array_size(sizeof(mochi_map) + MOCHI_GROUP_SIZE, (mochi_int)capacity, type->slot_size + 1);
}

static mochi_map *map_allocate(const mochi_type *type, size_t capacity) {
    mochi_map *map = mochi_alloc(map_size(type, capacity));
    *map = (mochi_map){.count = 1, .slots = map + 1, .mask = capacity - 1, .room = map_limit(capacity)};
    map->multiplier = MOCHI_FIRST_MULTIPLIER;
    map->shift = (uint8_t)(64 - MOCHI_TAG_BITS - __builtin_ctzll(capacity));
    map->control = (uint8_t *)(map + 1) + capacity * type->slot_size;
    memset(map->control, MOCHI_EMPTY, capacity + MOCHI_GROUP_SIZE);
    return map;
}

static __attribute__((noinline)) void map_note_change(const mochi_type *type, mochi_map *map, mochi_int slot,
                                                      bool has_come) {
    if (map->queue)
        ((mochi_map_requeue *)(uintptr_t)MOCHI_ITEMS(mochi_int, map->sorted)[0])(type, map, slot, has_come);
    else
        mochi_map_forget_order(map);
}

static void map_set_control(mochi_map *map, size_t slot, uint8_t control) {
    uint8_t *bytes = map->control;
    size_t mirror = ((slot - MOCHI_GROUP_SIZE) & map->mask) + MOCHI_GROUP_SIZE;
    bytes[slot] = bytes[mirror] = control;
}

static bool map_is_full(const mochi_map *map, size_t slot) { return map->control[slot] < MOCHI_DELETED; }

MOCHI_HELPER uint64_t map_code(const mochi_type *key_type, const void *key) {
    if (mochi_map_key_is_int(key_type)) return mochi_load_word(key);
    return key_type->kind == MOCHI_STRING ? mochi_str_code(mochi_load_word(key)) : mochi_hash(key_type, key);
}

// Marks the first vacant slot on the path of a key as that key's.
MOCHI_HELPER size_t map_claim(mochi_map *map, uint64_t code) {
    uint64_t spread = mochi_map_spread(map, code);
    size_t slot = (size_t)(spread >> MOCHI_TAG_BITS), strain = map->strain;
    if (map_is_full(map, slot)) {
        mochi_matches vacant;
        for (size_t step = MOCHI_GROUP_SIZE; !(vacant = mochi_group_vacant(mochi_group_at(map->control + slot)));
             step += MOCHI_GROUP_SIZE, strain++)
            slot = (slot + step) & map->mask;
        slot = (slot + mochi_first_match(vacant)) & map->mask;
        // In a table smaller than a group, the match may be padding that stands for no slot.
        if (map_is_full(map, slot)) slot = mochi_first_match(mochi_group_vacant(mochi_group_at(map->control)));
    }
    if (strain) map->strain = (uint16_t)mochi_smaller(strain - 1, UINT16_MAX);
    map->room -= map->control[slot] == MOCHI_EMPTY;
    map->length++;
    map_set_control(map, slot, spread & MOCHI_TAG_MASK);
    return slot;
}

// Moves the entries of an unshared map to a table without tombstones.
static mochi_map *map_rebuild(const mochi_type *type, mochi_map *old, size_t capacity, uint64_t multiplier) {
    mochi_map *map = map_allocate(type, capacity);
    map->multiplier = multiplier;
    map->next_order = old->next_order;
    for (mochi_int from = -1; (from = mochi_map_next(old, from)) >= 0;) {
        const char *entry = mochi_map_slot(type, old, from);
        mochi_move(mochi_map_slot(type, map, (mochi_int)map_claim(map, map_code(type->key, entry))), entry,
                   type->slot_size);
    }
    mochi_map_forget_order(old);
    mochi_free(old, map_size(type, old->mask + 1));
    return map;
}

// Calls the two functions, where they are not null, on each key and value.
static void map_visit(const mochi_type *type, const mochi_map *map, void (*on_key)(const void *),
                      void (*on_value)(const void *)) {
    if (!on_key && !on_value) return;
    for (mochi_int slot = -1; (slot = mochi_map_next(map, slot)) >= 0;) {
        const char *entry = mochi_map_slot(type, map, slot);
        if (on_key) on_key(entry);
        if (on_value) on_value(entry + type->value_offset);
    }
}

void mochi_map_destroy(const mochi_type *type, mochi_map *map) {
    map_visit(type, map, type->key->release, type->kind == MOCHI_SET ? NULL : type->element->release);
    mochi_map_forget_order(map);
    mochi_free(map, map_size(type, map->mask + 1));
}

mochi_int mochi_map_find(const mochi_type *type, const mochi_map *map, const void *key) {
    if (mochi_map_key_is_int(type->key)) return mochi_map_find_int(map, *(const mochi_int *)key, type->slot_size);
    if (type->key->kind == MOCHI_STRING) return mochi_map_find_str(map, *(const mochi_str *)key, type->slot_size);
    uint64_t spread = mochi_map_spread(map, mochi_hash(type->key, key));
    MOCHI_MAP_SEARCH(map, spread, type->slot_size,
                     mochi_equal(type->key, slot, key) || !mochi_compare(type->key, slot, key))
}

mochi_map *mochi_map_unshare(const mochi_type *type, mochi_map *map) {
    MOCHI_RECLAIM(map);
    if (MOCHI_COUNT(map) == 1) return map;
    if (!map->mask) return map_allocate(type, MAP_FIRST_CAPACITY); // the empty map, perhaps of another library
    size_t size = map_size(type, map->mask + 1);
    mochi_map *copy = mochi_alloc(size);
    // The count and the order are left out, since other tasks may be writing them.
    memcpy(&copy->shift, &map->shift, offsetof(mochi_map, sorted) - offsetof(mochi_map, shift));
    memcpy(copy + 1, map + 1, size - sizeof *map);
    copy->count = 1;
    copy->slots = copy + 1;
    copy->sorted = map->queue ? NULL : mochi_map_sorted(map);
    copy->queue = 0;
    MOCHI_RETAIN(copy->sorted);
    mochi_count_copy(map, size);
    copy->control = (uint8_t *)copy + (map->control - (uint8_t *)map);
    map_visit(type, copy, type->key->retain, type->kind == MOCHI_SET ? NULL : type->element->retain);
    MOCHI_MAP_RELEASE(map, type);
    return copy;
}

// Where tombstones took at least half of the room, clearing them is enough.
static __attribute__((noinline)) mochi_map *map_make_room(const mochi_type *type, mochi_map *map) {
    size_t capacity = map->mask + 1;
    if ((size_t)map->length > map_limit(capacity) / 2) capacity *= 2;
    return map_rebuild(type, map, capacity, mochi_map_multiplier(type, map, capacity));
}

static __attribute__((noinline)) mochi_map *map_respread(const mochi_type *type, mochi_map *map) {
    uint8_t respreads = map->respreads;
    if (respreads == MAP_MOST_RESPREADS) return map;
    map = map_rebuild(type, map, map->mask + 1, mochi_hash_mix(0, map->multiplier) | 1);
    map->respreads = respreads + 1;
    return map;
}

mochi_int mochi_map_insert(const mochi_type *type, mochi_map **place, const void *key) {
    uint64_t code = map_code(type->key, key);
    mochi_map *map = *place;
    if (MOCHI_UNLIKELY(MOCHI_COUNT(map) != 1)) map = mochi_map_unshare(type, map);
    if (MOCHI_UNLIKELY(!map->room)) map = map_make_room(type, map);
    if (MOCHI_UNLIKELY(map->strain > MAP_MOST_STRAIN)) map = map_respread(type, map);
    *place = map;

    size_t slot = map_claim(map, code);
    char *entry = mochi_map_slot(type, map, (mochi_int)slot);
    if (type->slot_size == 16)
        memset(entry, 0, 16);
    else
        memset(entry, 0, type->slot_size);
    mochi_move(entry, key, type->key->size);
    if (type->key->kind == MOCHI_STRING)
        MOCHI_WORD_RETAIN(mochi_load_word(key));
    else
        mochi_retain(type->key, entry);
    if (type->order_offset) *(uint64_t *)(entry + type->order_offset) = map->next_order++;
    if (MOCHI_UNLIKELY(map->sorted)) map_note_change(type, map, (mochi_int)slot, true);
    return (mochi_int)slot;
}

void *mochi_map_put(const mochi_type *type, mochi_map **map, const void *key) {
    mochi_int slot = mochi_map_find(type, *map, key);
    if (slot < 0) slot = mochi_map_insert(type, map, key);
    *map = mochi_map_unshare(type, *map);
    char *value = mochi_map_slot(type, *map, slot) + type->value_offset;
    if (type->kind == MOCHI_SET) return value;
    mochi_release(type->element, value);
    return memset(value, 0, type->element->size);
}

mochi_map *mochi_map_of(const mochi_type *type, mochi_list *keys, mochi_list *values) {
    size_t capacity = MAP_FIRST_CAPACITY;
    while (map_limit(capacity) < (size_t)keys->length) capacity *= 2;
    mochi_map *map = map_allocate(type, capacity);
    for (mochi_int i = 0; i < keys->length; i++) {
        void *value = mochi_map_put(type, &map, mochi_list_item(type->key, keys, i));
        if (type->kind != MOCHI_SET) mochi_copy(type->element, value, mochi_list_item(type->element, values, i));
    }
    return map;
}

// A search passes a slot only within a group that has no empty one. If no such group covers it, it needs no tombstone.
static bool map_needs_tombstone(const mochi_map *map, size_t slot) {
    mochi_matches before = mochi_group_empty(mochi_group_at(map->control + ((slot - MOCHI_GROUP_SIZE) & map->mask)));
    mochi_matches after = mochi_group_empty(mochi_group_at(map->control + slot));
    return !before || !after || mochi_first_match(after) > mochi_last_match(before);
}

void mochi_map_remove(const mochi_type *type, mochi_map **place, const void *key) {
    mochi_int slot = mochi_map_find(type, *place, key);
    mochi_map *map = *place = mochi_map_unshare(type, *place);
    if (slot < 0) return;
    if (map->sorted) map_note_change(type, map, slot, false);

    bool needs_tombstone = map->mask >= MOCHI_GROUP_SIZE && map_needs_tombstone(map, (size_t)slot);
    map_set_control(map, (size_t)slot, needs_tombstone ? MOCHI_DELETED : MOCHI_EMPTY);
    map->room += !needs_tombstone;
    map->length--;
    const char *entry = mochi_map_slot(type, map, slot);
    mochi_release(type->key, entry);
    if (type->kind != MOCHI_SET) mochi_release(type->element, entry + type->value_offset);

    // Walking a map takes time for its capacity, so that follows the length down.
    size_t capacity = map->mask + 1;
    if (capacity > MAP_KEPT_CAPACITY && (size_t)map->length < capacity / 16)
        *place = map_rebuild(type, map, capacity / 4, mochi_map_multiplier(type, map, capacity / 4));
}
