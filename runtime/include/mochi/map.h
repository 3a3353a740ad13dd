// Maps and sets: Swiss tables. `type` describes the table, whose slots are `struct { K key; V value; uint64_t order; }`
// without the value for a set, and without the order unless the type keeps it.
#ifndef MOCHI_MAP_H
#define MOCHI_MAP_H

#include "mochi/list.h"
#include "mochi/str.h"

// One allocation. The first group of control bytes is repeated at the end, so that a group can be read from any slot:
//
//     map -> | mochi_map | slot 0 | slot 1 | ... | slot `mask` | c0 c1 ... c`mask` | c0 c1 ... |
//                        ^slots                                ^control
//
//     a control byte:   11111111 empty     10000000 deleted     0ttttttt full, with its key's tag
typedef struct {
    uint32_t count;
    uint8_t shift;         // see inline/map.h
    uint8_t respreads : 4; // how often it has changed its multiplier to break up clusters
    uint8_t queue : 4;     // what `sorted` is in place of that list, or 0; see collections/map_queue.c
    uint16_t strain;       // rises when insertions probe far, and falls when they do not
    long long length;
    void *slots;
    uint8_t *control; // a byte for each slot: empty, deleted, or 7 bits of its key's hash
    size_t mask;      // the number of slots, less one
    size_t room;      // how many more empty slots may be filled
    uint64_t multiplier, next_order;
    mochi_list *sorted; // the full slots in order of key, from when that is needed until a key comes or goes
} mochi_map;

extern mochi_map mochi_empty_map;

#define MOCHI_SLOTS(T, map) ((T *)(map)->slots)
#define MOCHI_MAP_RELEASE(map, type) ((void)(MOCHI_RELEASED(map) && (mochi_map_destroy(type, map), 0)))

void mochi_map_destroy(const mochi_type *type, mochi_map *map);

// Each returns the key's slot, or -1. Inlined, so that they are specialised to their constant arguments.
MOCHI_INLINE mochi_int mochi_map_find_int(const mochi_map *map, mochi_int key,
                                          size_t slot_size); // times and durations too
MOCHI_INLINE mochi_int mochi_map_find_str(const mochi_map *map, mochi_str key, size_t slot_size);
MOCHI_INLINE mochi_int mochi_map_find_with(const mochi_map *map, const void *key, size_t slot_size,
                                           uint64_t (*hash)(const void *), bool (*equal)(const void *, const void *));
// For keys that may hold NaN. Each equals itself as a key, and so all that `compare` cannot tell apart are one.
MOCHI_INLINE mochi_int mochi_map_find_ordered(const mochi_map *map, const void *key, size_t slot_size,
                                              uint64_t (*hash)(const void *),
                                              mochi_int (*compare)(const void *, const void *));
// For any key type, through the descriptor.
mochi_int mochi_map_find(const mochi_type *type, const mochi_map *map, const void *key);

// Starts to fetch what a search for the key will read, if that is an int or a string.
MOCHI_INLINE void mochi_map_prefetch(const mochi_type *type, const mochi_map *map, const void *key);

// Consumes `map` and returns one that has a single owner, with every entry in the same slot.
mochi_map *mochi_map_unshare(const mochi_type *type, mochi_map *map);

// From a literal's keys and values, of which a set ignores the second. A later entry replaces an earlier one.
mochi_map *mochi_map_of(const mochi_type *type, mochi_list *keys, mochi_list *values);

// A list of the first key of mochi_map_keys or mochi_map_rows, in logarithmic time even while keys come and go.
mochi_list *mochi_map_first_key(const mochi_type *type, mochi_map *map);
mochi_list *mochi_map_first_row(const mochi_type *type, mochi_map *map);

// These unshare *place. `key` is borrowed. Insertion needs an absent key, and returns a slot whose value is a hole.
mochi_int mochi_map_insert(const mochi_type *type, mochi_map **place, const void *key);
void mochi_map_remove(const mochi_type *type, mochi_map **place, const void *key);

#ifndef __TINYC__
#include "mochi/inline/map.h"
#endif

#endif
