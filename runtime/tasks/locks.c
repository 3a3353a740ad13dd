// Locks, and waiting on a word.
#include "tasks.h"

enum { LOCK_FREE, LOCK_TAKEN, LOCK_WANTED };
// Trying ever more seldom lets the holder come back several times, without the lock changing processors.
enum { LOCK_FEWEST_SPINS = 4, LOCK_MOST_SPINS = 512 };

#define LOCKS_SWAP(a, b)                                                                                               \
    do {                                                                                                               \
        __typeof__(a) first = a;                                                                                       \
        (a) = b;                                                                                                       \
        (b) = first;                                                                                                   \
    } while (0)

void mochi_swap_context(mochi_task_context *context) {
    LOCKS_SWAP(context->errors, mochi_task.errors);
    LOCKS_SWAP(context->events, mochi_task.events);
    LOCKS_SWAP(context->random, mochi_task.random);
    LOCKS_SWAP(context->pending, mochi_pending);
    LOCKS_SWAP(context->output, mochi_task.output);
    LOCKS_SWAP(context->pinned, mochi_task.pinned);
    LOCKS_SWAP(context->callbacks, mochi_task.callbacks);
    LOCKS_SWAP(context->future, mochi_task.future);
}

// Threads that only take turns have one mochi_task among them, so each keeps its part while it waits.
void mochi_wait_on(uint32_t *word, uint32_t value, mochi_dur limit) {
    mochi_task_context context = {0};
    struct mochi_thread *thread = mochi_task.thread;
    mochi_swap_context(&context);
    mochi_os_wait(word, value, limit);
    mochi_swap_context(&context);
    mochi_task.thread = thread;
}

void mochi_pause(mochi_dur duration) {
    mochi_dur start = mochi_os_steady_time();
    for (mochi_dur left = duration; left > 0; left = duration - (mochi_os_steady_time() - start))
        mochi_wait_on(&(uint32_t){0}, 0, left);
}

bool mochi_lock_try(mochi_lock *lock) {
    return __atomic_compare_exchange_n(&lock->state, &(uint32_t){LOCK_FREE}, LOCK_TAKEN, false, __ATOMIC_ACQUIRE,
                                       __ATOMIC_RELAXED);
}

mochi_lock *mochi_lock_take(mochi_lock *lock) {
    if (mochi_lock_try(lock)) return lock;
    for (int spins = LOCK_FEWEST_SPINS; spins <= LOCK_MOST_SPINS; spins *= 2) {
        for (int spin = 0; spin < spins; spin++) mochi_os_relax();
        if (MOCHI_PEEK(lock->state) == LOCK_FREE && mochi_lock_try(lock)) return lock;
    }
    while (__atomic_exchange_n(&lock->state, LOCK_WANTED, __ATOMIC_ACQUIRE) != LOCK_FREE)
        mochi_wait_on(&lock->state, LOCK_WANTED, -1);
    return lock;
}

void mochi_lock_give(mochi_lock *lock) {
    if (__atomic_exchange_n(&lock->state, LOCK_FREE, __ATOMIC_RELEASE) == LOCK_WANTED) mochi_os_wake(&lock->state);
}
