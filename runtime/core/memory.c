#include "memory.h"
#include "../host/streams.h"
#include "../os/os.h"
#include "buffer.h"
#include "heap_check.h"
#include "mochi/limits.h"
#include "process.h"
#include "state.h"

#if MOCHI_GUEST
#include "../guest/guest.h"
#endif
#if MOCHI_TASKS
#include "../tasks/depot.h"
#endif

#include <stdlib.h>
#include <string.h>

// Small objects are cut from chunks, a page at a time for each class, so that neighbours in time are neighbours in
// memory. Chunks double in size, and are never given back.
enum { MEMORY_PAGE = 4096, MEMORY_FIRST_CHUNK = 64 << 10, MEMORY_LARGEST_CHUNK = 16 << 20 };

typedef struct {
    void *object;
    void (*destroy)(void *);
} MemoryDeferred;

void mochi_out_of_memory(void) {
#if MOCHI_GUEST
    mochi_guest_abandon("out of memory");
#else
    mochi_output_flush();
    mochi_write_error("error: out of memory\n");
    mochi_print_call_chain();
    mochi_fail(MOCHI_STATUS_EXHAUSTED);
#endif
}

static void *memory_obtained(void *object) {
    if (!object) mochi_out_of_memory();
    return object;
}

MOCHI_HELPER bool memory_is_huge(size_t size) { return size >= MOCHI_OS_HUGE_SIZE; }

static void *memory_from_system(size_t size) {
    return memory_obtained(memory_is_huge(size) ? mochi_os_huge_alloc(size) : malloc(size ? size : 1));
}

static void *memory_cut_page(size_t size) {
#if MOCHI_TASKS
    if (mochi_depot_refill(size)) return mochi_alloc(size);
    if (!mochi_task.heap.chunk_left) mochi_depot_note_hunger();
#endif
    if (!mochi_task.heap.chunk_left) {
        mochi_task.heap.chunk_size = mochi_task.heap.chunk_size
                                         ? mochi_smaller(2 * mochi_task.heap.chunk_size, MEMORY_LARGEST_CHUNK)
                                         : MEMORY_FIRST_CHUNK;
        mochi_task.heap.chunk = memory_from_system(mochi_task.heap.chunk_size);
        mochi_task.heap.chunk_left = mochi_task.heap.chunk_size;
    }
    char *page = mochi_task.heap.chunk;
    mochi_task.heap.chunk += MEMORY_PAGE;
    mochi_task.heap.chunk_left -= MEMORY_PAGE;
    mochi_task.heap.in_use += MEMORY_PAGE;

    size_t stride = size ? (size + 7) / 8 * 8 : 8;
    for (size_t index = MEMORY_PAGE / stride - 1; index; index--) mochi_free(page + index * stride, size);
    return page;
}

static void memory_refuse_absurd(size_t size) {
    if (size > PTRDIFF_MAX || (uint64_t)size / MOCHI_LIMIT_OBJECT_SIZE) mochi_out_of_memory();
}

void *mochi_alloc_fresh(size_t size) {
    if (MOCHI_IS_SMALL(size) && !mochi_checks_heap) return memory_cut_page(size);
    mochi_task.heap.in_use += (mochi_int)size;
    memory_refuse_absurd(size);
    return mochi_checks_heap ? memory_obtained(mochi_heap_check_alloc(size)) : memory_from_system(size);
}

void mochi_free_large(void *object, size_t size) {
    mochi_task.heap.in_use -= (mochi_int)size;
    if (mochi_checks_heap)
        mochi_heap_check_free(object, size);
    else if (memory_is_huge(size))
        mochi_os_huge_free(object, size);
    else
        free(object);
}

void *mochi_resize(void *object, size_t old_size, size_t new_size) {
    if (!object) return mochi_alloc(new_size);
    bool is_huge = memory_is_huge(old_size);
    if (!MOCHI_IS_SMALL(old_size) && !MOCHI_IS_SMALL(new_size) && is_huge == memory_is_huge(new_size) &&
        !mochi_checks_heap) {
        mochi_task.heap.in_use += (mochi_int)new_size - (mochi_int)old_size;
        memory_refuse_absurd(new_size);
        return memory_obtained(is_huge ? mochi_os_huge_resize(object, old_size, new_size) : realloc(object, new_size));
    }
    void *resized = memcpy(mochi_alloc(new_size), object, mochi_smaller(old_size, new_size));
    mochi_free(object, old_size);
    return resized;
}

mochi_int mochi_heap_size(void) { return mochi_task.heap.in_use; }

void mochi_destroy_later(void *object, void (*destroy)(void *)) {
    mochi_buffer_add(&mochi_task.heap.deferred, &(MemoryDeferred){object, destroy}, sizeof(MemoryDeferred));
    mochi_destroy_has_queue = true;
}

#if MOCHI_TASKS
bool mochi_destroy_begin(void *object, void (*destroy)(void *)) {
    if (mochi_destroy_depth <= MOCHI_DEEPEST_DESTRUCTOR) return ++mochi_destroy_depth;
    mochi_destroy_later(object, destroy);
    return false;
}

void mochi_destroy_end(void) { MOCHI_DESTROY_END(); }
#endif

void mochi_destroy_queued(void) {
    mochi_destroy_depth++; // so that no destructor below takes itself for the outermost
    while (mochi_task.heap.deferred.size) {
        MemoryDeferred next;
        mochi_task.heap.deferred.size -= sizeof next;
        memcpy(&next, mochi_task.heap.deferred.bytes + mochi_task.heap.deferred.size, sizeof next);
        next.destroy(next.object);
    }
    mochi_destroy_depth--;
    mochi_destroy_has_queue = false;
    mochi_buffer_free(&mochi_task.heap.deferred);
}
