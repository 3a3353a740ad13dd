// Allocation from size-class free lists, and freeing in constant stack.
#ifndef MOCHI_MEMORY_H
#define MOCHI_MEMORY_H

#include "mochi/base.h"

// Running out of memory ends the program.
MOCHI_INLINE void *mochi_alloc(size_t size);
MOCHI_INLINE void mochi_free(void *object, size_t size);

MOCHI_INLINE void mochi_prefetch(const void *address);

// Objects of up to MOCHI_SMALL_SIZE bytes are recycled in classes 8 bytes apart; larger ones are the system's.
// A free object's first word links it to the next, so allocating is a pop and freeing is a push:
//
//     mochi_free_lists[3] -> | next | 16 more bytes | -> | next | 16 more bytes | -> null
#define MOCHI_SMALL_SIZE 256
#define MOCHI_FREE_LIST(size) mochi_free_lists[((size) + 7) / 8]
extern bool mochi_checks_heap; // then the free lists stay empty
__attribute__((returns_nonnull)) void *mochi_alloc_fresh(size_t size);
void mochi_free_large(void *object, size_t size);

// tcc has no thread-locals, so with tasks its code reaches the free lists and the depth below only through calls.
#if MOCHI_TASKS
#ifdef __TINYC__
#define MOCHI_HEAP_IS_HIDDEN
#endif
#endif

#ifndef MOCHI_HEAP_IS_HIDDEN
extern MOCHI_PER_THREAD void *mochi_free_lists[MOCHI_SMALL_SIZE / 8 + 1];
extern MOCHI_PER_THREAD unsigned mochi_destroy_depth;
extern MOCHI_PER_THREAD bool mochi_destroy_has_queue;
#endif

// The same for an object whose type gives its size: statements that pop and push the free list in open code.
#if defined(__TINYC__) && !defined(MOCHI_HEAP_IS_HIDDEN)
#define MOCHI_NEW(pointer)                                                                                             \
    do {                                                                                                               \
        if (sizeof *(pointer) <= MOCHI_SMALL_SIZE && ((pointer) = MOCHI_FREE_LIST(sizeof *(pointer))))                 \
            MOCHI_FREE_LIST(sizeof *(pointer)) = *(void **)(pointer);                                                  \
        else                                                                                                           \
            (pointer) = mochi_alloc_fresh(sizeof *(pointer));                                                          \
    } while (0)
#define MOCHI_DELETE(pointer)                                                                                          \
    do {                                                                                                               \
        if (sizeof *(pointer) <= MOCHI_SMALL_SIZE && !mochi_checks_heap) {                                             \
            *(void **)(pointer) = MOCHI_FREE_LIST(sizeof *(pointer));                                                  \
            MOCHI_FREE_LIST(sizeof *(pointer)) = (pointer);                                                            \
        } else                                                                                                         \
            mochi_free_large(pointer, sizeof *(pointer));                                                              \
    } while (0)
#else
#define MOCHI_NEW(pointer) ((pointer) = mochi_alloc(sizeof *(pointer)))
#define MOCHI_DELETE(pointer) mochi_free(pointer, sizeof *(pointer))
#endif

// The destructor of an object that can hold a chain of its own kind stands between these two. Past a depth the first
// returns at once, having queued the object; the outermost destructor then empties the queue.
void mochi_destroy_later(void *object, void (*destroy)(void *));
void mochi_destroy_queued(void);
bool mochi_destroy_begin(void *object, void (*destroy)(void *));
void mochi_destroy_end(void);
#ifdef MOCHI_HEAP_IS_HIDDEN
#define MOCHI_DESTROY_BEGIN(object, destroy)                                                                           \
    if (!mochi_destroy_begin(object, destroy)) return
#define MOCHI_DESTROY_END() mochi_destroy_end()
#else
#define MOCHI_DESTROY_BEGIN(object, destroy)                                                                           \
    if (MOCHI_UNLIKELY(mochi_destroy_depth > MOCHI_DEEPEST_DESTRUCTOR)) {                                              \
        mochi_destroy_later(object, destroy);                                                                          \
        return;                                                                                                        \
    }                                                                                                                  \
    mochi_destroy_depth++
#define MOCHI_DESTROY_END()                                                                                            \
    if (MOCHI_UNLIKELY(!--mochi_destroy_depth && mochi_destroy_has_queue)) mochi_destroy_queued()
#endif
#define MOCHI_DEEPEST_DESTRUCTOR 200

#ifndef __TINYC__
#include "mochi/inline/memory.h"
#endif

#endif
