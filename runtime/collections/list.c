// A list is one allocation: the header, room for prepending, the elements, and room for appending.
#include "../core/copies.h"
#include "../core/memory.h"
#include "../core/threads.h"
#include "bounds.h"
#include "lists.h"
#include "mochi/primitives.h"

#include <string.h>

// Below LIST_KEPT_SIZE bytes, a list that has shrunk keeps its allocation.
enum { LIST_FIRST_CAPACITY = 4, LIST_KEPT_SIZE = 1024 };
// A short queue runs into its end again and again, so it gets more room than doubling gives.
enum { LIST_QUEUE_ROOM = 16 };

// A slice is a view from this many bytes, if it is at least this share of its source. A copy that the view then causes
// costs no more than a few times the copy that it spared.
enum { LIST_LEAST_VIEW = 256, LIST_VIEW_SHARE = 4 };

typedef struct {
    mochi_list header;
    mochi_list *whole; // never a view itself
} ListView;

mochi_list mochi_empty_list = {.items = &mochi_empty_list + 1};

mochi_list *mochi_list_whole(mochi_list *list) {
    return MOCHI_COUNT(list) & MOCHI_LIST_VIEW ? ((ListView *)list)->whole : list;
}

static size_t list_front_bytes(const mochi_list *list) { return (size_t)((char *)list->items - (char *)(list + 1)); }

static size_t list_allocated(const mochi_type *element, const mochi_list *list) {
    return sizeof *list + list_front_bytes(list) + (size_t)list->capacity * element->size;
}

MOCHI_HELPER mochi_list *list_allocate(const mochi_type *element, mochi_int front, mochi_int length,
                                       mochi_int capacity) {
    mochi_list *list = mochi_alloc(mochi_array_size(sizeof *list, front + capacity, element->size));
    *list = (mochi_list){1, length, capacity, (char *)(list + 1) + front * element->size};
    return list;
}

void mochi_list_retain_items(const mochi_type *element, const void *items, mochi_int count) {
    if (!element->retain) return;
    if (element->kind == MOCHI_STRING)
        for (mochi_int i = 0; i < count; i++) MOCHI_WORD_RETAIN(((const mochi_str *)items)[i]);
    else
        for (mochi_int i = 0; i < count; i++) element->retain((const char *)items + i * element->size);
}

static void list_copy_items(const mochi_type *element, void *to, const void *from, mochi_int count) {
    mochi_list_retain_items(element, memcpy(to, from, (size_t)count * element->size), count);
}

MOCHI_HELPER void list_release_items(const mochi_type *element, const mochi_list *list, mochi_int from, mochi_int to) {
    if (!element->release) return;
    if (element->kind == MOCHI_STRING)
        for (mochi_int i = from; i < to; i++) mochi_str_release(MOCHI_ITEMS(mochi_str, list)[i]);
    else
        for (mochi_int i = from; i < to; i++) element->release(mochi_list_item(element, list, i));
}

static void list_keep_only(const mochi_type *element, mochi_list *list, mochi_bounds bounds) {
    list_release_items(element, list, 0, bounds.from);
    list_release_items(element, list, bounds.to, list->length);
    list->items = mochi_list_item(element, list, bounds.from);
    list->capacity -= bounds.from;
    list->length = bounds.to - bounds.from;
}

// A view that has outlived every other owner of its elements takes them over.
static mochi_list *list_claimed(const mochi_type *element, mochi_list *list) {
    MOCHI_RECLAIM(list);
    if (MOCHI_COUNT(list) != MOCHI_LIST_VIEW + 1) return list;
    mochi_list *whole = ((ListView *)list)->whole;
    MOCHI_RECLAIM(whole);
    if (MOCHI_COUNT(whole) != 1) return list;
    mochi_int from = ((char *)list->items - (char *)whole->items) / element->size;
    list_keep_only(element, whole, (mochi_bounds){from, from + list->length});
    mochi_free(list, sizeof(ListView));
    return whole;
}

// Consumes the list, and gives one with a single owner and this much room on each side.
static mochi_list *list_relocate(const mochi_type *element, mochi_list *list, mochi_int front, mochi_int back) {
    mochi_int length = list->length;
    if (MOCHI_COUNT(list) == 1 && !front && !list_front_bytes(list)) {
        size_t size = mochi_array_size(sizeof *list, length + back, element->size);
        list = mochi_resize(list, list_allocated(element, list), size);
        list->capacity = length + back;
        list->items = list + 1;
        return list;
    }
    mochi_list *moved = list_allocate(element, front, length, length + back);
    if (MOCHI_COUNT(list) == 1) {
        memcpy(moved->items, list->items, (size_t)length * element->size);
        mochi_free(list, list_allocated(element, list));
    } else {
        list_copy_items(element, moved->items, list->items, length);
        mochi_count_copy(list, (size_t)length * element->size);
        mochi_list_release(list, element);
    }
    return moved;
}

// A list with one owner doubles. A shared one is copied to fit, since most such copies never grow again.
static mochi_int list_room_for(const mochi_list *list, mochi_int added) {
    if (MOCHI_COUNT(list) == 1 && added < list->length) added = list->length;
    return list->length + added < LIST_FIRST_CAPACITY ? LIST_FIRST_CAPACITY - list->length : added;
}

// Growing at one end keeps some room at the other, or growing at both in turn would move the list each time.
static mochi_int list_room_kept(const mochi_list *list, mochi_int room) {
    return MOCHI_COUNT(list) != 1 ? 0 : room < list->length / 2 ? room : list->length / 2;
}

static mochi_list *list_reserve(const mochi_type *element, mochi_list *list, mochi_int added) {
    if (MOCHI_UNLIKELY(MOCHI_COUNT(list) != 1)) list = list_claimed(element, list);
    if (MOCHI_COUNT(list) == 1 && list->capacity - list->length >= added) return list;
    size_t front_bytes = MOCHI_COUNT(list) == 1 ? list_front_bytes(list) : 0;
    mochi_int front = front_bytes ? list_room_kept(list, (mochi_int)(front_bytes / element->size)) : 0;
    if (front_bytes && added < LIST_QUEUE_ROOM) added = LIST_QUEUE_ROOM;
    return list_relocate(element, list, front, list_room_for(list, added));
}

void mochi_list_destroy(const mochi_type *element, mochi_list *list) {
    if (MOCHI_UNLIKELY(MOCHI_COUNT(list) == MOCHI_LIST_VIEW)) {
        mochi_list *whole = ((ListView *)list)->whole;
        mochi_free(list, sizeof(ListView));
        mochi_list_release(whole, element);
        return;
    }
    list_release_items(element, list, 0, list->length);
    mochi_free(list, list_allocated(element, list));
}

mochi_list *mochi_list_new(const mochi_type *element, mochi_int length) {
    return list_allocate(element, 0, length, length);
}

static mochi_list *list_part(const mochi_type *element, mochi_list *list, mochi_bounds bounds, bool is_passing) {
    mochi_int length = bounds.to - bounds.from;
    void *items = mochi_list_item(element, list, bounds.from);
    if ((size_t)length * element->size < LIST_LEAST_VIEW || (!is_passing && length < list->length / LIST_VIEW_SHARE)) {
        mochi_list *copy = mochi_list_new(element, length);
        list_copy_items(element, copy->items, items, length);
        mochi_count_copy(NULL, (size_t)length * element->size);
        return copy;
    }
    ListView *view = mochi_alloc(sizeof *view);
    *view = (ListView){{MOCHI_LIST_VIEW + 1, length, length, items}, mochi_list_whole(list)};
    MOCHI_RETAIN(view->whole);
    return &view->header;
}

mochi_list *mochi_list_slice(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to) {
    return list_part(element, list, mochi_clamp_bounds(from, to, list->length), false);
}

bool mochi_list_contains(const mochi_type *element, mochi_list *list, const void *item) {
    if (element->kind == MOCHI_INT || (element->kind == MOCHI_STRING && *(const mochi_str *)item & 1)) {
        uint64_t word = mochi_load_word(item);
        for (mochi_int i = 0; i < list->length; i++)
            if (MOCHI_ITEMS(uint64_t, list)[i] == word) return true;
        return false;
    }
    if (element->kind == MOCHI_BYTE) return memchr(list->items, *(const uint8_t *)item, (size_t)list->length);
    for (mochi_int i = 0; i < list->length; i++)
        if (mochi_equal(element, mochi_list_item(element, list, i), item)) return true;
    return false;
}

mochi_list *mochi_list_unshare(const mochi_type *element, mochi_list *list) {
    list = list_claimed(element, list);
    return MOCHI_COUNT(list) == 1 ? list : list_relocate(element, list, 0, 0);
}

mochi_list *mochi_list_grow(const mochi_type *element, mochi_list *list) {
    if (list == &mochi_empty_list) return list_allocate(element, 0, 0, LIST_FIRST_CAPACITY);
    return list_reserve(element, list, 1);
}

void *mochi_list_push_hole(const mochi_type *element, mochi_list **list) {
    *list = list_reserve(element, *list, 1);
    return memset(mochi_list_item(element, *list, (*list)->length++), 0, element->size);
}

mochi_list *mochi_list_extend(const mochi_type *element, mochi_list *list, mochi_list *other) {
    bool is_itself = other == list;
    mochi_int added = other->length;
    mochi_count_copy(NULL, (size_t)added * element->size);
    list = list_reserve(element, list, added);
    list_copy_items(element, mochi_list_item(element, list, list->length), (is_itself ? list : other)->items, added);
    list->length += added;
    return list;
}

mochi_list *mochi_list_prepend(const mochi_type *element, mochi_list *list, mochi_list *other) {
    if (other == list) return mochi_list_extend(element, list, other);
    mochi_int added = other->length;
    mochi_count_copy(NULL, (size_t)added * element->size);
    list = list_claimed(element, list);
    if (MOCHI_COUNT(list) != 1 || list_front_bytes(list) < (size_t)added * element->size)
        list = list_relocate(element, list, list_room_for(list, added),
                             list_room_kept(list, list->capacity - list->length));
    list->items = mochi_list_item(element, list, -added);
    list->length += added;
    list->capacity += added;
    list_copy_items(element, list->items, other->items, added);
    return list;
}

mochi_list *mochi_list_narrow_general(const mochi_type *element, mochi_list *list, mochi_int from, mochi_int to,
                                      bool is_passing) {
    mochi_bounds bounds = mochi_clamp_bounds(from, to, list->length);
    list = list_claimed(element, list);
    if (MOCHI_COUNT(list) != 1) {
        mochi_list *slice = list_part(element, list, bounds, is_passing);
        mochi_list_release(list, element);
        return slice;
    }
    list_keep_only(element, list, bounds);

    size_t allocated = list_allocated(element, list);
    if (allocated > LIST_KEPT_SIZE && (size_t)list->length * element->size < allocated / 8)
        return list_relocate(element, list, 0, list->length);
    return list;
}

mochi_list *mochi_list_range(mochi_int from, mochi_int to, mochi_int step, mochi_site site) {
    if (!step) {
        mochi_raise_format(site, MOCHI_ERR_TYPE, "the step of a range cannot be 0");
        return &mochi_empty_list;
    }
    uint64_t length = (uint64_t)mochi_range_length(from, to, step);
    mochi_list *list = mochi_list_new(&mochi_i64__type, (mochi_int)length);
    for (uint64_t i = 0; i < length; i++) MOCHI_ITEMS(uint64_t, list)[i] = (uint64_t)from + i * (uint64_t)step;
    return list;
}
