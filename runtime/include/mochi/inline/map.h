// Searching a map.
#ifndef MOCHI_INLINE_MAP_H
#define MOCHI_INLINE_MAP_H

#include "mochi/inline/group.h"
#include "mochi/inline/str.h"
#include "mochi/map.h"

// A search starts at the low bits of the hash, and its steps grow by a group each time, which reaches every slot.
MOCHI_HELPER uint8_t mochi_hash_tag(uint64_t hash) { return (uint8_t)(hash >> 57); }

// The body of a function that returns the slot for which `is_key`, an expression of `slot`, holds. The prefetch
// lets the likely slot come from memory together with its control byte.
#define MOCHI_MAP_SEARCH(map, hash, slot_size, is_key)                                                                 \
    size_t position = (size_t)(hash) & (map)->mask;                                                                    \
    __builtin_prefetch((const char *)(map)->slots + position * (slot_size));                                           \
    for (size_t step = MOCHI_GROUP_SIZE;; position = (position + step) & (map)->mask, step += MOCHI_GROUP_SIZE) {      \
        mochi_group group = mochi_group_at((map)->control + position);                                                 \
        for (mochi_matches left = mochi_group_tagged(group, mochi_hash_tag(hash)); left; left &= left - 1) {           \
            size_t index = (position + mochi_first_match(left)) & (map)->mask;                                         \
            const void *slot = (const char *)(map)->slots + index * (slot_size);                                       \
            if (!MOCHI_UNLIKELY(!(is_key))) return (mochi_int)index;                                                   \
        }                                                                                                              \
        if (!MOCHI_UNLIKELY(!mochi_group_empty(group))) return -1;                                                     \
    }

MOCHI_INLINE mochi_int mochi_map_find_int(const mochi_map *map, mochi_int key, size_t slot_size) {
    uint64_t hash = mochi_hash_mix(0, (uint64_t)key);
    MOCHI_MAP_SEARCH(map, hash, slot_size, *(const mochi_int *)slot == key)
}

MOCHI_INLINE mochi_int mochi_map_find_str(const mochi_map *map, mochi_str key, size_t slot_size) {
    uint64_t hash = mochi_str_hash(key);
    MOCHI_MAP_SEARCH(map, hash, slot_size, MOCHI_STR_EQUAL(*(const mochi_str *)slot, key))
}

// `hash` must be the one in the key's descriptor, which insertion uses.
MOCHI_INLINE mochi_int mochi_map_find_with(const mochi_map *map, const void *key, size_t slot_size,
                                           uint64_t (*hash)(const void *), bool (*equal)(const void *, const void *)) {
    uint64_t key_hash = hash(key);
    MOCHI_MAP_SEARCH(map, key_hash, slot_size, equal(slot, key))
}

#endif
