// What the rest of the runtime must know of tasks. In a program without them, all of this is nothing.
#ifndef MOCHI_CORE_THREADS_H
#define MOCHI_CORE_THREADS_H

#include "mochi/base.h"

#if MOCHI_TASKS

// Zeroed, it is free. It is not recursive.
typedef struct {
    uint32_t state;
} mochi_lock;

mochi_lock *mochi_lock_take(mochi_lock *lock);
bool mochi_lock_try(mochi_lock *lock);
void mochi_lock_give(mochi_lock *lock);
MOCHI_HELPER void mochi_lock_give_held(mochi_lock **lock) { mochi_lock_give(*lock); }

bool mochi_blocking_begin(void);
void mochi_blocking_end(const bool *was_blocking);

// Each lasts to the end of its block. Until then the task has the lock; or it may be waiting for the world, and so
// leaves its processor to another.
#define MOCHI_HOLD(lock)                                                                                               \
    __attribute__((cleanup(mochi_lock_give_held), unused)) mochi_lock *held_ = mochi_lock_take(&(lock))
#define MOCHI_MAY_BLOCK() __attribute__((cleanup(mochi_blocking_end), unused)) bool blocking_ = mochi_blocking_begin()

#define MOCHI_ADD_TO(place, amount) __atomic_add_fetch(&(place), amount, __ATOMIC_RELAXED)

// A shared object that has come down to one owner is that owner's again, to change in place.
#define MOCHI_RECLAIM(object) mochi_reclaim(&(object)->count)
void mochi_reclaim(uint32_t *count);

// Whether other tasks may be reading it, so that not even a cache in it may be written.
#define MOCHI_IS_COMMON(object) (!MOCHI_COUNT(object) || MOCHI_COUNT(object) & MOCHI_SHARED)

#else

#define MOCHI_HOLD(lock) (void)0
#define MOCHI_MAY_BLOCK() (void)0
#define MOCHI_ADD_TO(place, amount) ((place) += (amount))
#define MOCHI_RECLAIM(object) (void)0

#endif

#endif
