// The fast paths of memory.h.
#ifndef MOCHI_INLINE_MEMORY_H
#define MOCHI_INLINE_MEMORY_H

#include "mochi/memory.h"

#if defined(__SANITIZE_ADDRESS__) && !defined(MOCHI_SANITIZE)
#define MOCHI_SANITIZE
#elif defined(__has_feature) && !defined(MOCHI_SANITIZE)
#if __has_feature(address_sanitizer)
#define MOCHI_SANITIZE
#endif
#endif

// A sanitizer must see every object come and go, and what one library makes, another may free.
#if MOCHI_GUEST
#define MOCHI_IS_SMALL(size) ((void)(size), false)
#else
#ifdef MOCHI_SANITIZE
#define MOCHI_IS_SMALL(size) ((void)(size), false)
#else
#define MOCHI_IS_SMALL(size) ((size) <= MOCHI_SMALL_SIZE)
#endif
#endif

// The link overlays the count of a dead object, so it is moved as bytes, which may alias anything.
MOCHI_INLINE void *mochi_alloc(size_t size) {
    if (!MOCHI_IS_SMALL(size) || MOCHI_UNLIKELY(!MOCHI_FREE_LIST(size))) return mochi_alloc_fresh(size);
    void *object = MOCHI_FREE_LIST(size), *next;
    __builtin_memcpy(&next, object, sizeof next);
    MOCHI_FREE_LIST(size) = next;
    return object;
}

MOCHI_INLINE void mochi_free(void *object, size_t size) {
    if (!MOCHI_IS_SMALL(size) || MOCHI_UNLIKELY(mochi_checks_heap)) {
        mochi_free_large(object, size);
        return;
    }
    void *next = MOCHI_FREE_LIST(size);
    __builtin_memcpy(object, &next, sizeof next);
    MOCHI_FREE_LIST(size) = object;
}

MOCHI_INLINE void mochi_prefetch(const void *address) { __builtin_prefetch(address); }

// A memcpy that stays fast for the usual elements when `size` is not a constant.
MOCHI_HELPER void mochi_move(void *to, const void *from, size_t size) {
    if (size == 8)
        __builtin_memcpy(to, from, 8);
    else if (size == 16)
        __builtin_memcpy(to, from, 16);
    else
        __builtin_memcpy(to, from, size);
}

MOCHI_HELPER uint64_t mochi_load_word(const void *bytes) {
    uint64_t word;
    __builtin_memcpy(&word, bytes, sizeof word);
    return word;
}

#endif
