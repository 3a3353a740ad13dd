// Searching a map.
#ifndef MOCHI_INLINE_MAP_H
#define MOCHI_INLINE_MAP_H

#include "mochi/inline/group.h"
#include "mochi/inline/str.h"
#include "mochi/map.h"

// A key's code is the int or the short text itself, and otherwise its hash. The top bits of the code times the
// map's multiplier give the key's home slot and, below that, its tag. The first multiplier is the golden ratio.
// A map whose keys cluster changes to another, and so does one whose keys can lie in order (map_multiplier.c).
//
//     code * multiplier:  | home slot | tag, 7 bits |   dropped   |
//                         |<------- spread -------->|<-- shift -->|
enum { MOCHI_TAG_BITS = 7, MOCHI_TAG_MASK = 0x7F };

MOCHI_HELPER uint64_t mochi_map_spread(const mochi_map *map, uint64_t code) {
    return code * map->multiplier >> map->shift;
}

// The body of a function that returns the slot for which `is_key`, an expression of `slot`, holds. The steps grow by
// a group each time, which reaches every slot. The prefetch lets the home slot come together with its control byte.
#define MOCHI_MAP_SEARCH(map, spread, slot_size, is_key)                                                               \
    size_t position = (size_t)((spread) >> MOCHI_TAG_BITS);                                                            \
    __builtin_prefetch((const char *)(map)->slots + position * (slot_size));                                           \
    for (size_t step = MOCHI_GROUP_SIZE;; position = (position + step) & (map)->mask, step += MOCHI_GROUP_SIZE) {      \
        mochi_group group = mochi_group_at((map)->control + position);                                                 \
        for (mochi_matches left = mochi_group_tagged(group, (spread)&MOCHI_TAG_MASK); left; left &= left - 1) {        \
            size_t index = (position + mochi_first_match(left)) & (map)->mask;                                         \
            const void *slot = (const char *)(map)->slots + index * (slot_size);                                       \
            if (!MOCHI_UNLIKELY(!(is_key))) return (mochi_int)index;                                                   \
        }                                                                                                              \
        if (!MOCHI_UNLIKELY(!mochi_group_empty(group))) return -1;                                                     \
    }

MOCHI_INLINE mochi_int mochi_map_find_int(const mochi_map *map, mochi_int key, size_t slot_size) {
    uint64_t spread = mochi_map_spread(map, (uint64_t)key);
    MOCHI_MAP_SEARCH(map, spread, slot_size, *(const mochi_int *)slot == key)
}

MOCHI_INLINE mochi_int mochi_map_find_str(const mochi_map *map, mochi_str key, size_t slot_size) {
    uint64_t spread = mochi_map_spread(map, mochi_str_code(key));
    MOCHI_MAP_SEARCH(map, spread, slot_size, MOCHI_STR_EQUAL(*(const mochi_str *)slot, key))
}

MOCHI_INLINE void mochi_map_prefetch(const mochi_type *type, const mochi_map *map, const void *key) {
    if (type->key->kind != MOCHI_INT && type->key->kind != MOCHI_STRING) return;
    uint64_t word = mochi_load_word(key), code = type->key->kind == MOCHI_INT ? word : mochi_str_code(word);
    size_t position = (size_t)(mochi_map_spread(map, code) >> MOCHI_TAG_BITS);
    mochi_prefetch(map->control + position);
    mochi_prefetch((const char *)map->slots + position * type->slot_size);
}

// For keys other than ints and strings. `hash` must be the one in the key's descriptor, which insertion uses.
MOCHI_INLINE mochi_int mochi_map_find_with(const mochi_map *map, const void *key, size_t slot_size,
                                           uint64_t (*hash)(const void *), bool (*equal)(const void *, const void *)) {
    uint64_t spread = mochi_map_spread(map, hash(key));
    MOCHI_MAP_SEARCH(map, spread, slot_size, equal(slot, key))
}

MOCHI_INLINE mochi_int mochi_map_find_ordered(const mochi_map *map, const void *key, size_t slot_size,
                                              uint64_t (*hash)(const void *),
                                              mochi_int (*compare)(const void *, const void *)) {
    uint64_t spread = mochi_map_spread(map, hash(key));
    MOCHI_MAP_SEARCH(map, spread, slot_size, !compare(slot, key))
}

#endif
