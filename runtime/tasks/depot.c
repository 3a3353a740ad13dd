#include "depot.h"
#include "../core/memory.h"
#include "../core/state.h"

#include <stdlib.h>
#include <string.h>

// A thread takes only so many at a time, or the one that gave a list would soon have all of it back.
enum { DEPOT_BATCH = 256, DEPOT_CLASSES = MOCHI_SMALL_SIZE / 8 + 1 };

typedef struct {
    void **lists; // a stack of whole free lists
    size_t count, capacity;
} DepotShelf;

static struct {
    mochi_lock lock;
    uint32_t hunger; // counts the times that some thread took memory from the system
    DepotShelf shelves[DEPOT_CLASSES];
} depot;

void mochi_depot_note_hunger(void) {
    uint32_t hunger = MOCHI_ADD_TO(depot.hunger, 1);
    if (mochi_task.hunger_seen == hunger - 1) mochi_task.hunger_seen = hunger;
}

void mochi_depot_give(void) {
    MOCHI_HOLD(depot.lock);
    for (int size_class = 0; size_class < DEPOT_CLASSES; size_class++) {
        DepotShelf *shelf = &depot.shelves[size_class];
        if (!mochi_free_lists[size_class]) continue;
        if (shelf->count == shelf->capacity) {
            void **lists = realloc(shelf->lists, (2 * shelf->capacity + 8) * sizeof *lists);
            if (!lists) return;
            shelf->lists = lists;
            shelf->capacity = 2 * shelf->capacity + 8;
        }
        shelf->lists[shelf->count] = mochi_free_lists[size_class];
        MOCHI_POKE(shelf->count, shelf->count + 1);
        mochi_free_lists[size_class] = NULL;
    }
}

void mochi_depot_give_if_wanted(void) {
    uint32_t hunger = MOCHI_PEEK(depot.hunger);
    if (hunger == mochi_task.hunger_seen) return;
    mochi_task.hunger_seen = hunger;
    mochi_depot_give();
}

static void *depot_next(const void *object) {
    void *next;
    memcpy(&next, object, sizeof next);
    return next;
}

bool mochi_depot_refill(size_t size) {
    DepotShelf *shelf = &depot.shelves[(size + 7) / 8];
    if (!MOCHI_PEEK(shelf->count)) return false;
    MOCHI_HOLD(depot.lock);
    if (!shelf->count) return false;
    void **top = &shelf->lists[shelf->count - 1], *last = MOCHI_FREE_LIST(size) = *top;
    for (int taken = 1; taken < DEPOT_BATCH && depot_next(last); taken++) last = depot_next(last);
    *top = depot_next(last);
    memset(last, 0, sizeof(void *));
    if (!*top) MOCHI_POKE(shelf->count, shelf->count - 1);
    return true;
}
