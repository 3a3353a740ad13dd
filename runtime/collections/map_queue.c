// The first key of a map that keeps changing, as a work list or a cache needs it. Sorting again after each change
// would be quadratic, so such a map keeps its slots in a binary heap, in place of the sorted list:
//
//     | the function that keeps it | the heap, `length` slots of `capacity` | each slot's position in the heap |
#include "../core/threads.h"
#include "../core/values.h"
#include "lists.h"
#include "maps.h"

enum { QUEUE_BY_KEY = 1, QUEUE_BY_INSERTION, QUEUE_LEAST_LENGTH = 16 };

static mochi_int *queue_heap(const mochi_map *map) { return MOCHI_ITEMS(mochi_int, map->sorted) + 1; }
static mochi_int *queue_positions(const mochi_map *map) { return queue_heap(map) + map->mask + 1; }

static bool queue_is_before(const mochi_type *type, const mochi_map *map, int order, mochi_int a, mochi_int b) {
    const char *left = mochi_map_slot(type, map, a), *right = mochi_map_slot(type, map, b);
    if (order == QUEUE_BY_INSERTION)
        return mochi_load_word(left + type->order_offset) < mochi_load_word(right + type->order_offset);
    if (mochi_map_key_is_int(type->key)) return (mochi_int)mochi_load_word(left) < (mochi_int)mochi_load_word(right);
    return mochi_compare(type->key, left, right) < 0;
}

static void queue_put(mochi_map *map, mochi_int position, mochi_int slot) {
    queue_heap(map)[position] = slot;
    queue_positions(map)[slot] = position;
}

static void queue_sink(const mochi_type *type, mochi_map *map, mochi_int length, mochi_int at, mochi_int slot) {
    const mochi_int *heap = queue_heap(map);
    for (mochi_int child; (child = 2 * at + 1) < length; at = child) {
        child += child + 1 < length && queue_is_before(type, map, map->queue, heap[child + 1], heap[child]);
        if (!queue_is_before(type, map, map->queue, heap[child], slot)) break;
        queue_put(map, at, heap[child]);
    }
    queue_put(map, at, slot);
}

// The map's length counts the slot in both cases.
static void queue_update(const mochi_type *type, mochi_map *map, mochi_int slot, bool has_come) {
    const mochi_int *heap = queue_heap(map);
    mochi_int length = map->length - !has_come, at = has_come ? length - 1 : queue_positions(map)[slot];
    if (at == length) return;
    if (!has_come) slot = heap[length];
    for (; at && queue_is_before(type, map, map->queue, slot, heap[(at - 1) / 2]); at = (at - 1) / 2)
        queue_put(map, at, heap[(at - 1) / 2]);
    queue_sink(type, map, length, at, slot);
}

static void queue_build(const mochi_type *type, mochi_map *map, int order) {
    mochi_map_forget_order(map);
    map->sorted = mochi_list_new(&mochi_i64__type, 1 + 2 * (mochi_int)(map->mask + 1));
    map->queue = (uint8_t)order;
    MOCHI_ITEMS(mochi_int, map->sorted)[0] = (mochi_int)(uintptr_t)queue_update;
    mochi_int count = 0;
    for (mochi_int slot = -1; (slot = mochi_map_next(map, slot)) >= 0;) queue_put(map, count++, slot);
    for (mochi_int at = count / 2; at-- > 0;) queue_sink(type, map, count, at, queue_heap(map)[at]);
}

static mochi_int queue_first_slot(const mochi_type *type, mochi_map *map, int order) {
#if MOCHI_TASKS
    bool is_common = MOCHI_IS_COMMON(map);
    if (is_common && order == QUEUE_BY_KEY) mochi_list_release(mochi_map_order_by_key(type, map), &mochi_i64__type);
#else
    bool is_common = !map->count;
#endif
    const mochi_list *sorted = mochi_map_sorted(map);
    if (sorted && !map->queue && order == QUEUE_BY_KEY) return MOCHI_ITEMS(mochi_int, sorted)[0];
    if (map->length >= QUEUE_LEAST_LENGTH && !is_common && map->queue != order) queue_build(type, map, order);
    if (map->queue == order) return queue_heap(map)[0];
    mochi_int first = mochi_map_next(map, -1);
    for (mochi_int slot = first; (slot = mochi_map_next(map, slot)) >= 0;)
        if (queue_is_before(type, map, order, slot, first)) first = slot;
    return first;
}

static mochi_list *queue_first(const mochi_type *type, mochi_map *map, bool by_insertion) {
    if (!map->length) return &mochi_empty_list;
    int order = type->order_offset && (by_insertion || type->kind == MOCHI_OMAP) ? QUEUE_BY_INSERTION : QUEUE_BY_KEY;
    mochi_list *first = mochi_list_new(type->key, 1);
    mochi_copy(type->key, first->items, mochi_map_slot(type, map, queue_first_slot(type, map, order)));
    return first;
}

mochi_list *mochi_map_first_key(const mochi_type *type, mochi_map *map) { return queue_first(type, map, false); }
mochi_list *mochi_map_first_row(const mochi_type *type, mochi_map *map) { return queue_first(type, map, true); }
