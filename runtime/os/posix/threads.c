// Waiting on a word. Threads start in stack.c, with their stacks.
#include "../os.h"

#if MOCHI_TASKS
#if MOCHI_OS_POSIX

#include <time.h>

enum { THREADS_SECOND = 1000000000 };

#ifdef __linux__

#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

// From the kernel's interface, whose headers not every C library brings.
enum { THREADS_FUTEX_WAIT = 128, THREADS_FUTEX_WAKE = 129 };

// Those that the process may use, as `taskset` and containers limit them.
int mochi_os_processor_count(void) {
    uint64_t allowed[64] = {0};
    if (syscall(SYS_sched_getaffinity, 0, sizeof allowed, allowed) <= 0) return (int)sysconf(_SC_NPROCESSORS_ONLN);
    int count = 0;
    for (size_t i = 0; i < sizeof allowed / sizeof *allowed; i++) count += __builtin_popcountll(allowed[i]);
    return count;
}

void mochi_os_wait(uint32_t *word, uint32_t value, mochi_dur limit) {
    int error = errno;
    struct timespec time = {(time_t)(limit / THREADS_SECOND), (long)(limit % THREADS_SECOND)};
    syscall(SYS_futex, word, THREADS_FUTEX_WAIT, value, limit < 0 ? NULL : &time);
    errno = error;
}

void mochi_os_wake(uint32_t *word) {
    int error = errno;
    syscall(SYS_futex, word, THREADS_FUTEX_WAKE, 1);
    errno = error;
}

#elif !MOCHI_OS_WASI

#include <pthread.h>
#include <unistd.h>

// Without a futex, words share a few condition variables.
enum { THREADS_ROOMS = 64 };

static struct threads_room {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
} threads_rooms[THREADS_ROOMS];

static void threads_make_rooms(void) {
    for (int i = 0; i < THREADS_ROOMS; i++) {
        pthread_mutex_init(&threads_rooms[i].mutex, NULL);
        pthread_cond_init(&threads_rooms[i].changed, NULL);
    }
}

static struct threads_room *threads_enter_room(const uint32_t *word) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, threads_make_rooms);
    struct threads_room *room = &threads_rooms[(uintptr_t)word / 16 % THREADS_ROOMS];
    pthread_mutex_lock(&room->mutex);
    return room;
}

int mochi_os_processor_count(void) { return (int)sysconf(_SC_NPROCESSORS_ONLN); }

void mochi_os_wait(uint32_t *word, uint32_t value, mochi_dur limit) {
    const mochi_dur longest = (mochi_dur)3600 * THREADS_SECOND;
    mochi_time end = mochi_os_now() + (limit < 0 || limit > longest ? longest : limit);
    struct timespec time = {(time_t)(end / THREADS_SECOND), (long)(end % THREADS_SECOND)};
    struct threads_room *room = threads_enter_room(word);
    if (MOCHI_PEEK(*word) == value) pthread_cond_timedwait(&room->changed, &room->mutex, &time);
    pthread_mutex_unlock(&room->mutex);
}

void mochi_os_wake(uint32_t *word) {
    struct threads_room *room = threads_enter_room(word);
    pthread_cond_broadcast(&room->changed);
    pthread_mutex_unlock(&room->mutex);
}

#endif
#endif
#endif
