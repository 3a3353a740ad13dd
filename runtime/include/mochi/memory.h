// Allocation from size-class free lists, and freeing in constant stack.
#ifndef MOCHI_MEMORY_H
#define MOCHI_MEMORY_H

#include "mochi/base.h"

// Running out of memory ends the program.
void *mochi_alloc(size_t size);
void mochi_free(void *object, size_t size);

// The same for an object whose type gives its size: statements that pop and push the free list in open code.
#define MOCHI_NEW(pointer) ((pointer) = mochi_alloc(sizeof *(pointer)))
#define MOCHI_DELETE(pointer) mochi_free(pointer, sizeof *(pointer))

// The destructor of an object that can hold a chain of its own kind stands between these two. Past a depth the first
// returns at once, having queued the object; the outermost destructor then empties the queue.
extern unsigned mochi_destroy_depth;
extern bool mochi_destroy_has_queue;
void mochi_destroy_later(void *object, void (*destroy)(void *));
void mochi_destroy_queued(void);
#define MOCHI_DESTROY_BEGIN(object, destroy)                                                                           \
    if (MOCHI_UNLIKELY(mochi_destroy_depth > 200)) {                                                                   \
        mochi_destroy_later(object, destroy);                                                                          \
        return;                                                                                                        \
    }                                                                                                                  \
    mochi_destroy_depth++
#define MOCHI_DESTROY_END()                                                                                            \
    if (MOCHI_UNLIKELY(!--mochi_destroy_depth && mochi_destroy_has_queue)) mochi_destroy_queued()

#endif
